"""What the benchmarks share: short names for making sets, and the loops that are timed in C."""

import ctypes
import os
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mrep import Polytope
from mrep._library import ffi, lib, text

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
LOOPS = ctypes.CDLL(str(TARGET / "bench-loops.so"))


def argument(value: int | Polytope | Array) -> Any:
    if isinstance(value, int):
        return ctypes.c_size_t(value)
    if isinstance(value, Polytope):
        return ctypes.c_void_p(int(ffi.cast("uintptr_t", value._handle)))
    assert value.flags.c_contiguous
    return ctypes.c_void_p(value.ctypes.data)


def loop(name: str, count: int, *arguments: int | Polytope | Array) -> float:
    """The seconds that one of `count` calls takes, timed in C. C reads a matrix transposed."""
    function = getattr(LOOPS, "loop_" + name)
    function.restype = ctypes.c_double
    seconds: float = function(*map(argument, (count, *arguments)))
    if seconds < 0:
        raise RuntimeError(text(lib.mrep_last_error()))
    return seconds


hull, zonotope = Polytope.from_vertices, Polytope.from_zonotope


def nonempty(result: Polytope | None) -> Polytope:
    assert result is not None
    return result


def constrained(normals: Array, limits: Array) -> Polytope:
    return nonempty(Polytope.from_constraints(normals, limits))


def sum_of_hulls(clouds: Array) -> Polytope:
    return reduce(Polytope.minkowski_sum, map(hull, clouds))


def gaussian(*shape: int) -> Array:
    """The same numbers on every run."""
    return np.random.default_rng(shape).standard_normal(shape)
