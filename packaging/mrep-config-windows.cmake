# Defines mrep::mrep, the DLL. A program needs it beside itself or on PATH.
if(NOT TARGET mrep::mrep)
  get_filename_component(_mrep_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." REALPATH)
  add_library(mrep::mrep SHARED IMPORTED)
  set_target_properties(mrep::mrep PROPERTIES
    IMPORTED_LOCATION "${_mrep_prefix}/bin/mrep.dll"
    IMPORTED_IMPLIB "${_mrep_prefix}/lib/libmrep.dll.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_mrep_prefix}/include")
  if(CMAKE_CXX_COMPILER_LOADED)
    set_target_properties(mrep::mrep PROPERTIES INTERFACE_COMPILE_FEATURES cxx_std_17)
  endif()
  unset(_mrep_prefix)
endif()
