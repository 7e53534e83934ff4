"""The Python, MATLAB and Julia packages install as the manual says, and run their main examples."""

import os
import platform
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from conftest import ROOT, offline_depot, run

SAFE = "the free end reaches 0.4873 m, so the bound of 0.6 m is SAFE"
OCTAVE = "octave --no-window-system --norc --no-history --quiet"


def sample(kind, holding=""):
    page = (ROOT / "docs/install.md").read_text()
    found = re.findall(f"^```{kind}\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
    (code,) = (code for code in found if holding in code)
    return code


def one(packages, ending):
    (path,) = (path for path in packages if path.name.endswith(ending))
    return path


@pytest.fixture(scope="module")
def without_rust(tmp_path_factory):
    """Variables under which no Rust can be found, and nothing leads to the checkout."""
    programs = tmp_path_factory.mktemp("programs")
    folders = [Path(folder) for folder in os.environ["PATH"].split(os.pathsep)]
    path = []
    for index, folder in enumerate(folders):
        # Debian's Rust lies among the other programs, so those are linked into a folder without it.
        if any((folder / name).exists() for name in ("cargo", "rustc")):
            others = [each for each in folder.iterdir() if not re.match("cargo|rust", each.name)]
            folder = programs / str(index)
            folder.mkdir()
            for each in others:
                (folder / each.name).symlink_to(each)
        path.append(str(folder))
    variables = dict.fromkeys(["MREP_LIBRARY", "CARGO", "CARGO_TARGET_DIR", "PYTHONPATH"], "")
    variables["PATH"] = os.pathsep.join(path)
    assert run("command -v cargo rustc || true", **variables) == ""
    return variables


def pip_installs(code, folder, **variables):
    """Runs the commands in a new virtual environment, and the main example after them."""
    shutil.copy(ROOT / "bindings/python/examples/reach.py", folder)
    run(f"{sys.executable} -m venv venv\n. venv/bin/activate\n{code}", folder, **variables)
    assert SAFE in run("venv/bin/python -I reach.py", folder, MREP_LIBRARY="")
    mapped = "import mrep; print(open('/proc/self/maps').read())"
    (library,) = set(re.findall(r"/\S*libmrep\S*", run(f'venv/bin/python -Ic "{mapped}"', folder)))
    assert Path(library).is_relative_to(folder / "venv")


def test_pip_builds_the_package_from_a_git_url(clone, sharing, tmp_path):
    code = sample("sh pip", "git+")
    pip_installs(code, tmp_path, REPOSITORY=f"file://{clone}", **sharing)


def test_the_wheel_needs_no_rust_and_only_numpy_and_cffi(packages, without_rust, tmp_path):
    shutil.copy(one(packages, ".whl"), tmp_path)
    pip_installs(sample("sh pip", ".whl"), tmp_path, **without_rust)
    installed = set(re.findall(r"^[\w-]+", run("venv/bin/pip freeze", tmp_path), re.MULTILINE))
    assert {name.replace("_", "-") for name in installed} == {
        "cffi",
        "mrep-polytopes",
        "numpy",
        "pycparser",
    }


def test_the_wheel_is_typed_and_tagged_for_the_glibc_that_it_needs(packages, tmp_path):
    wheel = one(packages, ".whl")
    zipfile.ZipFile(wheel).extractall(tmp_path)
    assert {path.name.split("-")[0] for path in tmp_path.iterdir()} == {"mrep", "mrep_polytopes"}
    assert (tmp_path / "mrep/py.typed").exists()
    needs = run("readelf --dynamic --version-info mrep/libmrep.so", tmp_path)
    newest = max(map(int, re.findall(r"GLIBC_2\.(\d+)", needs)))
    assert f"-py3-none-manylinux_2_{newest}_" in wheel.name
    if platform.libc_ver() == ("glibc", "2.36"):
        assert f"is 2.{newest} for Debian 12" in (ROOT / "docs/install.md").read_text()
    libraries = re.findall(r"Shared library: \[(\w+)", needs)
    assert set(libraries) <= {"libc", "libm", "libdl", "libpthread", "librt", "libgcc_s", "ld"}


def test_building_from_source_without_rust_names_what_is_missing(without_rust, tmp_path):
    build = f"{sys.executable} -B -m hatchling build -t wheel -d {tmp_path} 2>&1 || true"
    assert "needs Rust's cargo" in run(build, **without_rust)


def unpacked(archive, folder):
    """The package under the name that the manual uses, in a folder with a space in its name."""
    kind = re.search(r"(matlab|julia)\.tar\.gz", archive.name)[1]
    package = folder / f"my work/mrep-{kind}"
    package.mkdir(parents=True)
    run(f"tar -xzf {archive} --strip-components=1", package)
    return package.parent


def test_the_matlab_folder_needs_only_a_c_compiler(packages, without_rust, tmp_path):
    folder = unpacked(one(packages, "matlab.tar.gz"), tmp_path)
    # The second build replaces a gateway that is loaded, and the sets of the first go on working.
    again = """P = mrep.Polytope([0 3]); pause(1.1); mrep.build(); Q = mrep.Polytope([0 5]);
        assert([volume(P), volume(Q)], [3, 5]);"""
    (folder / "first.m").write_text(sample("matlab package") + again)
    assert SAFE in run(f"{OCTAVE} first.m", folder, **without_rust)
    assert [path.name for path in folder.glob("*/mrep_mex*")] == ["mrep_mex.mex"]
    later = "addpath('mrep-matlab'); disp(volume(mrep.Polytope([0 3])))"
    assert run(f'{OCTAVE} --eval "{later}"', folder, **without_rust) == "3\n"


@pytest.mark.parametrize(
    ("arch", "triple"), [("maci64", "x86_64-apple-darwin"), ("maca64", "aarch64-apple-darwin")]
)
def test_on_a_mac_the_library_follows_matlab_and_not_the_machine(packages, tmp_path, arch, triple):
    folder = unpacked(one(packages, "matlab.tar.gz"), tmp_path)
    (folder / "ismac.m").write_text("function res = ismac()\nres = true;\nend\n")
    (folder / "computer.m").write_text(f"function res = computer(~)\nres = '{arch}';\nend\n")
    code = "addpath('mrep-matlab'); try, mrep.build(); catch failure, disp(failure.message); end"
    assert f"it has no lib/{triple}/release/libmrep.a" in run(f'{OCTAVE} --eval "{code}"', folder)


def test_mingw_gets_its_libraries_through_linklibs():
    code = """addpath('bindings/matlab');
        [~, libraries, forMex] = mrep.internal.windowsTarget('MinGW64 Compiler (C)');
        libraries{1} = 'C:\\my work\\libmrep.a';
        given = forMex(libraries);
        fprintf('%s|', given{:})"""
    given = run(f'{OCTAVE} --eval "$CODE"', CODE=code)
    assert re.fullmatch(r'LINKLIBS=\$LINKLIBS "C:\\my work\\libmrep\.a"( -l\w+)+\|', given)


def test_the_julia_package_has_the_library_inside(packages, without_rust, tmp_path):
    folder = unpacked(one(packages, "julia.tar.gz"), tmp_path)
    loaded = 'using Libdl; println(filter(name -> occursin("libmrep", name), dllist()))'
    (folder / "first.jl").write_text(sample("julia package") + loaded)
    julia = f"$({ROOT}/scripts/julia-path) --startup-file=no"
    printed = run(
        f"{julia} first.jl", folder, JULIA_DEPOT_PATH=offline_depot(tmp_path), **without_rust
    )
    assert SAFE in printed and f'["{folder}/mrep-julia/lib/libmrep.so"]' in printed


def test_coras_own_functions_are_reached_if_a_handle_follows_the_path(tmp_path):
    """A stand-in for corasOwn gives handles to ours, as such a host would."""
    files = {
        "getMembers.m": "function m = getMembers(~)\nm = {'zonotope'};\nend\n",
        "validateOptions.m": "function p = validateOptions(~, p, ~, varargin)\np.by = varargin{end};\nend\n",
        "+mrep/+internal/corasOwn.m": "function own = corasOwn(name)\nown = str2func(name);\nend\n",
        "algorithm.m": "function p = algorithm()\np = validateOptions([], struct(), []);\nend\n",
    }
    for name, code in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(code)
    code = f"""addpath('bindings/matlab'); addpath('{tmp_path}'); addpath('bindings/matlab/cora/members');
        for i = 1:2, fprintf('%s ', getMembers('R0'){{:}}, algorithm().by); end"""
    assert run(f'{OCTAVE} --eval "$CODE"', CODE=code) == 2 * "zonotope mPolytope algorithm "
