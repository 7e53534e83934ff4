"""The part of the C interface that the benchmarks use. Here a point is a row."""

import ctypes
import os
from collections.abc import Sequence
from functools import cache, reduce
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("MREP_TARGET_DIR", ROOT / "target"))
LIB = ctypes.CDLL(str(TARGET / "release" / "libmrep.so"))
LOOPS = ctypes.CDLL(str(TARGET / "bench-loops.so"))
LIB.mrep_last_error.restype = ctypes.c_char_p
LIB.mrep_matrix_rows.restype = LIB.mrep_matrix_cols.restype = ctypes.c_size_t
LIB.mrep_basis_count.restype = ctypes.c_size_t
LIB.mrep_matrix_data.restype = ctypes.POINTER(ctypes.c_double)


def address(array: Array) -> Any:
    """NumPy's own `ctypes.data` takes longer than a short call does."""
    if array.size and array.flags.writeable:
        return ctypes.byref(ctypes.c_char.from_buffer(array.data))
    assert array.flags.c_contiguous
    return ctypes.c_void_p(array.ctypes.data)


def argument(value: Any) -> Any:
    if isinstance(value, int):
        return ctypes.c_size_t(value)
    if isinstance(value, Set):
        return value.handle
    return address(value) if isinstance(value, np.ndarray) else value


@cache
def function_named(name: str) -> Any:
    return getattr(LIB, "mrep_" + name)


def call(name: str, *arguments: Any) -> None:
    if function_named(name)(*map(argument, arguments)) != 0:
        raise RuntimeError(LIB.mrep_last_error().decode())


def loop(name: str, count: int, *arguments: Any) -> float:
    """The seconds that one of `count` calls takes, timed in C."""
    function = getattr(LOOPS, "loop_" + name)
    function.restype = ctypes.c_double
    seconds: float = function(*map(argument, (count, *arguments)))
    if seconds < 0:
        raise RuntimeError(LIB.mrep_last_error().decode())
    return seconds


class Set:
    def __init__(self, constructor: str, *arguments: Any) -> None:
        self.handle = ctypes.c_void_p()
        call(constructor, *arguments, ctypes.byref(self.handle))

    @property
    def dim(self) -> int:
        return int(LIB.mrep_dim(self.handle))

    def __del__(self) -> None:
        LIB.mrep_free(self.handle)

    def __add__(self, other: "Set") -> "Set":
        return Set("minkowski_sum", self, other)

    def __and__(self, other: "Set") -> "Set":
        return Set("intersection", self, other, None)

    def __le__(self, outer: "Set") -> bool:
        inside = ctypes.c_bool()
        call("is_subset", self, outer, None, ctypes.byref(inside))
        return inside.value

    def cut(self, normals: Array, limits: Array) -> "Set":
        return Set("cut", self, *row_arguments(normals, limits))

    def basis_count(self) -> int:
        return int(LIB.mrep_basis_count(self.handle))

    def times(self, transposed: Array) -> "Set":
        """Each point, as a row, times the matrix."""
        cols, rows = transposed.shape
        return Set("linear_map", self, rows, cols, np.ascontiguousarray(transposed))

    def support(self, directions: Array) -> Array:
        count, dim = directions.shape
        values = np.empty(count)
        call("support", self, dim, count, directions, values, None)
        return values

    def support_points(self, directions: Array) -> Array:
        values, points = np.empty(len(directions)), np.empty_like(directions)
        call("support", self, self.dim, len(directions), directions, values, points)
        return points

    def contains(self, point: Array) -> bool:
        inside = ctypes.c_bool()
        call("contains", self, self.dim, 1, point, None, ctypes.byref(inside))
        return inside.value

    def vertices(self) -> Array:
        matrix = ctypes.c_void_p()
        call("vertices", self, None, ctypes.byref(matrix))
        return taken(matrix)

    def facets(self) -> Array:
        """A row (a, b) for each inequality a·x ≤ b."""
        results = [ctypes.c_void_p() for _ in range(4)]
        call("halfspaces", self, None, *map(ctypes.byref, results))
        normals, offsets, _, _ = map(taken, results)
        return np.vstack([normals, offsets]).T

    def to_bytes(self) -> bytes:
        size = ctypes.c_size_t()
        call("serialize", self, None, 0, ctypes.byref(size))
        buffer = ctypes.create_string_buffer(size.value)
        call("serialize", self, buffer, size, ctypes.byref(size))
        return buffer.raw


def taken(matrix: ctypes.c_void_p) -> Array:
    """The columns of a result as rows. It frees the result."""
    shape = (LIB.mrep_matrix_cols(matrix), LIB.mrep_matrix_rows(matrix))
    columns = np.empty(shape)
    ctypes.memmove(columns.ctypes.data, LIB.mrep_matrix_data(matrix), columns.nbytes)
    LIB.mrep_matrix_free(matrix)
    return columns


def row_arguments(normals: Array, limits: Array) -> tuple[Any, ...]:
    count, dim = normals.shape
    return count, 0, dim, np.ascontiguousarray(normals.T), limits, None, None, None


def constrained(normals: Array, limits: Array) -> Set:
    return Set("from_constraints", *row_arguments(normals, limits))


def hull(points: Array) -> Set:
    return Set("from_vertices", points.shape[1], len(points), points)


def zonotope(center: Array, generators: Array) -> Set:
    return Set("from_zonotope", len(center), len(generators), center, generators)


def sum_of_hulls(clouds: Array) -> Set:
    return reduce(Set.__add__, map(hull, clouds))


def handles(sets: Sequence[Set]) -> Any:
    return (ctypes.c_void_p * len(sets))(*(each.handle for each in sets))


def gaussian(*shape: int) -> Array:
    """The same numbers on every run."""
    return np.random.default_rng(shape).standard_normal(shape)
