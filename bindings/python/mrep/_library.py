"""Finds and loads the shared library. Its header gives cffi the signatures."""

import copyreg
import ctypes
import os
import re
import sys
from pathlib import Path
from typing import Any

from cffi import FFI

NAME = {"win32": "mrep.dll", "darwin": "libmrep.dylib"}.get(sys.platform, "libmrep.so")

# Every C type that the package names.
TYPES = (
    *("bool *", "bool[]", "double *", "double[]", "double[2]", "int32_t[]", "size_t *", "size_t[]"),
    *("uint8_t[]", "mrep_matrix *[]", "mrep_polytope *[]", "bool(*)(void *, size_t)"),
    *(f"mrep_{kind} **" for kind in ("map", "polyhedron", "polytope", "system")),
)


def locations() -> tuple[Path, Path]:
    """The header and the library, which a wheel has inside and a checkout in their usual places."""
    package = Path(__file__).resolve().parent
    header, library = package / "mrep.h", package / NAME
    if not header.exists():
        root = package.parent.parent.parent
        target = Path(os.environ.get("CARGO_TARGET_DIR") or root / "target")
        header, library = root / "include" / "mrep.h", target / "release" / NAME
    return header, Path(os.environ.get("MREP_LIBRARY") or library)


def declarations(header: str) -> str:
    """The opaque types and the functions, as cffi has no preprocessor to read the rest with."""
    code = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    types = re.findall(r"^typedef struct [^;]*;", code, re.MULTILINE)
    functions = re.findall(r"^\w[\w *]*\bmrep_\w+\([^;]*;", code, re.MULTILINE)
    return "\n".join(["typedef int32_t mrep_status;", *types, *functions])


def load() -> tuple[Any, Any]:
    header, library = locations()
    interface = FFI()
    declared = declarations(header.read_text(encoding="utf-8"))
    interface.cdef(declared)
    try:
        # cffi closes a library when the interpreter ends, which can be before the last set is
        # freed. ctypes never does, so this keeps the code in memory.
        ctypes.CDLL(str(library))
        opened = interface.dlopen(str(library))
        # cffi's first look-up of a name takes a lock, which a Ctrl-C at that moment can leave held.
        for name in re.findall(r"\b(mrep_\w+)\(", declared):
            getattr(opened, name)
        for name in TYPES:
            interface.typeof(name)
        return interface, opened
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"mrep could not load its library ({error}). Run `cargo build --release` in the "
            f"checkout, or set MREP_LIBRARY to the path of {NAME}."
        ) from error


ffi, lib = load()
NULL = ffi.NULL


def loaded() -> Any:
    return lib


# Dask and joblib send a class method such as `Polytope.from_box` by value, along with the globals
# that it names. The process that receives it must use its own library.
copyreg.pickle(type(lib), lambda _: (loaded, ()))


def text(characters: Any) -> str:
    """A copy of a string that the library owns."""
    return str(ffi.string(characters), "utf-8")
