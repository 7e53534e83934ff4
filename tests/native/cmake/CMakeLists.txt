# The main example, built from an unpacked archive.
cmake_minimum_required(VERSION 3.13)
project(user C)
find_package(mrep REQUIRED)
add_executable(reach ../../../examples/reach.c)
target_compile_options(reach PRIVATE -Wall -Wextra -Werror)
target_link_libraries(reach mrep::mrep)
