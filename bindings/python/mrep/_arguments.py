"""Turns what the caller gave into the numbers and arrays that the library reads.

A C-ordered array with a vector in each row has the bytes of C's column-major matrix with a vector
in each column, so such an array is passed without a copy.
"""

import operator
import secrets
import sys
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import LimitError
from ._library import ffi


class Sparse(Protocol):
    """A sparse matrix or array of SciPy."""

    def toarray(self) -> Any: ...


Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = ArrayLike | Sparse
# "K" keeps the order of a matrix that `column_major` will lay out.
Order: TypeAlias = Literal["C", "K"]
Seed: TypeAlias = SupportsIndex | np.random.Generator | None

DOUBLE = np.dtype(np.float64)
DOUBLES = ffi.typeof("double[]")
LARGEST_SIZE = 2 * sys.maxsize + 1


def pointer(array: Array) -> Any:
    """The address of a C-ordered array, which keeps the array alive."""
    return ffi.from_buffer(DOUBLES, array)


def doubles(name: str, value: Any, order: Order = "C") -> Array:
    """An aligned array of any shape. Nothing is dropped from a value to make it one."""
    if type(value) is np.ndarray and value.dtype is DOUBLE and value.flags.carray:
        return value
    if hasattr(value, "toarray"):
        value = value.toarray()
    elif hasattr(value, "mask") and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = np.array([entry_of(each) for each in array.flat]).reshape(array.shape)
        if array.dtype.kind not in "biuf":
            raise TypeError(f"its dtype is {array.dtype}")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} is not an array of real numbers: {error}") from None
    array = np.asarray(array, DOUBLE, order=order)
    return array if array.flags.aligned else array.copy()


def entry_of(value: Any) -> float:
    if isinstance(value, str | bytes | np.complexfloating) or not hasattr(value, "__float__"):
        raise TypeError(f"it holds a {type(value).__name__}")
    return float(value)


def wrong_shape(name: str, array: Array, wanted: str) -> ValueError:
    return ValueError(f"{name} has the shape {array.shape}, but must be {wanted}")


def real(name: str, value: Any) -> float:
    if type(value) is float:
        return value
    array = doubles(name, value)
    if array.ndim:
        raise wrong_shape(name, array, "one number")
    return float(array)


def natural(name: str, value: SupportsIndex, most: int = LARGEST_SIZE) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not 0 <= number <= most:
        raise ValueError(f"{name} is {number}, but must be from 0 to {most}")
    return number


def seed_of(seed: Seed) -> int:
    if seed is None:
        return secrets.randbits(64)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**64, dtype=np.uint64))
    return natural("seed", seed, 2**64 - 1)


def vector(name: str, value: Numbers, length: int | None = None) -> Array:
    """One vector, which may come as a row, as a column or, with one entry, as a number."""
    array = doubles(name, value)
    if array.ndim != 1:
        if array.ndim > 2 or (array.ndim == 2 and 1 not in array.shape):
            raise wrong_shape(name, array, "a vector")
        array = array.reshape(-1)
    if length is not None and len(array) != length:
        raise ValueError(f"{name} has {len(array)} entries, but needs {length}")
    return array


def rows(name: str, value: Numbers, columns: int | None = None, order: Order = "C") -> Array:
    """A matrix. A vector is one row, and `[]` is none if the number of columns is known."""
    array = doubles(name, value, order)
    if array.ndim == 1:
        array = array.reshape(0, columns) if columns and not array.size else array[None]
    if array.ndim != 2:
        raise wrong_shape(name, array, "a matrix")
    if columns is not None and array.shape[1] != columns:
        raise ValueError(f"{name} has {array.shape[1]} columns, but needs {columns}")
    return array


def column_major(matrix: Array) -> Any:
    """The address of a matrix that acts on vectors, and so has the same shape in C."""
    return pointer(np.ascontiguousarray(matrix.T))


def batch(name: str, value: Numbers) -> tuple[Array, int, int]:
    """One vector or a matrix with one in each row, with their length and their number."""
    array = doubles(name, value)
    if array.ndim == 1:
        return array, len(array), 1
    if array.ndim != 2:
        raise wrong_shape(name, array, "a vector, or a matrix with one in each row")
    return array, array.shape[1], len(array)


def constraints(
    A: Numbers | None, b: Numbers | None, Ae: Numbers | None, be: Numbers | None, dim: int | None
) -> tuple[Any, ...]:
    """The arguments m, me, d, A, b, Ae and be of the library."""
    for name, matrix, limits in (("A and b", A, b), ("Ae and be", Ae, be)):
        if (matrix is None) != (limits is None):
            raise ValueError(f"{name} must be given together")
    named = {"A": A, "Ae": Ae}
    arrays = {name: doubles(name, each, "K") for name, each in named.items() if each is not None}
    if dim is None:
        given = [rows(name, each, order="K") for name, each in arrays.items()]
        if not given:
            raise ValueError("there are no rows: give A and b, or Ae and be")
        dim = given[0].shape[1] or given[-1].shape[1]
    left, left_e = (rows(name, arrays.get(name, np.empty((0, dim))), dim, "K") for name in named)
    right = vector("b", () if b is None else b, len(left))
    right_e = vector("be", () if be is None else be, len(left_e))
    sides = column_major(left), pointer(right), column_major(left_e), pointer(right_e)
    return len(left), len(left_e), dim, *sides


def output(*shape: int) -> Array:
    """Room for a result whose size comes from a count, and may be too large for any machine."""
    try:
        return np.empty(shape)
    except (MemoryError, ValueError, OverflowError):
        raise LimitError(f"there is no memory for a result of the shape {shape}") from None
