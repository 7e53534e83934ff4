"""Programs outside the checkout build against what is installed, packed or cloned."""

import re
import shutil

import pytest

from conftest import ROOT, TARGET, run

VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]


@pytest.fixture(scope="module")
def from_clone(clone, sharing, tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run(f"make install DESTDIR={stage} PREFIX=/opt/m", cwd=clone, **sharing)
    return stage / "opt/m"


@pytest.fixture(params=["prefix", "from_clone"])
def installed(request, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("static", [False, True])
def test_the_main_example_builds_through_pkg_config(installed, tmp_path, static):
    flags = "-static $(pkg-config --static" if static else "$(pkg-config"
    build = f"cc reach.c {flags} --cflags --libs mrep) -o reach && pkg-config --modversion mrep"
    assert run(build, tmp_path, PKG_CONFIG_PATH=installed / "lib/pkgconfig").strip() == VERSION
    assert ("[libmrep.so.0]" in run("readelf -d reach", tmp_path)) != static
    assert "is SAFE" in run("./reach", tmp_path, LD_LIBRARY_PATH=installed / "lib")


def test_the_main_example_builds_through_cmake(installed, tmp_path):
    (tmp_path / "version.cpp").write_text(
        "#include <mrep.hpp>\nint main() { puts(mrep::version().c_str()); }"
    )
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.13)
        project(user C CXX)
        find_package(mrep {VERSION} REQUIRED)
        add_executable(reach reach.c)
        target_link_libraries(reach mrep::mrep)
        add_executable(version version.cpp)
        target_link_libraries(version mrep::mrep_static)
    """)
    run(f"cmake -B build -DCMAKE_PREFIX_PATH={installed} && cmake --build build", tmp_path)
    assert "is SAFE" in run("build/reach", tmp_path)
    assert run("build/version", tmp_path).strip() == VERSION


def test_the_libraries_export_the_header_and_nothing_else(prefix):
    declared = set(re.findall(r"\b(mrep_\w+)\(", (prefix / "include/mrep.h").read_text()))
    for listing in ("nm -D lib/libmrep.so", "nm -g lib/libmrep.a"):
        assert (
            set(
                re.findall(
                    r"^\w+ \w (\S+)$", run(f"{listing} --defined-only", prefix), re.MULTILINE
                )
            )
            == declared
        )


def test_uninstall_removes_all_that_install_put(tmp_path):
    run(f"make install PREFIX='{tmp_path}/a b'")
    assert (tmp_path / "a b/lib/libmrep.so").resolve().name == f"libmrep.so.{VERSION}"
    run(f"make uninstall PREFIX='{tmp_path}/a b'")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def test_a_rust_project_takes_the_crate_from_git(clone, tmp_path):
    run("cargo init -q --name user --vcs none", tmp_path)
    with (tmp_path / "Cargo.toml").open("a") as manifest:
        manifest.write(f'mrep = {{ git = "file://{clone}" }}\n')
    sample = re.search(r"```rust\n(.*?)```", (ROOT / "docs/rust.md").read_text(), re.DOTALL)[1]
    (tmp_path / "src/main.rs").write_text(f"fn main() -> mrep::Result<()> {{ {sample} Ok(()) }}")
    run("cargo run -q", tmp_path, CARGO_TARGET_DIR=TARGET / "clone")


def test_the_crate_can_be_packaged(clone):
    run("cargo package -q", clone, CARGO_TARGET_DIR=TARGET / "clone", CARGO_PROFILE_DEV_OPT_LEVEL=0)
