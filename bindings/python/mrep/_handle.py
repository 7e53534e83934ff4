"""Who owns the library's sets and matrices, and when they are freed."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np

from ._arguments import Array
from ._calls import Arguments, Function, Progress, call, run
from ._library import NULL, ffi, lib

SET_OUT = ffi.typeof("mrep_polytope **")


class Handle:
    """Owns one set of the library. Each group of `Polytope`'s methods is a class on top of this."""

    __slots__ = ("__weakref__", "_handle")
    _handle: Any

    @classmethod
    def _adopt(cls, out: Any) -> Self:
        made = object.__new__(cls)
        address, out[0] = out[0], NULL
        # A `__del__` would run Python code, and swallow a Ctrl-C that arrived in it.
        made._handle = ffi.gc(address, lib.mrep_free)
        return made

    @classmethod
    def _make(cls, function: Function, *inputs: Any) -> Self:
        out = ffi.new(SET_OUT)
        try:
            call(function, *inputs, out)
            return cls._adopt(out)
        except BaseException:
            # A Ctrl-C during the call is raised right after it, when the set already exists.
            lib.mrep_free(out[0])
            raise

    @classmethod
    def _find(
        cls,
        function: Function,
        inputs: Arguments,
        tolerance: float | None,
        progress: Progress,
        may_be_empty: bool = True,
    ) -> Self | None:
        out = ffi.new(SET_OUT)
        try:
            found = run(function, inputs, (out,), tolerance, progress, may_be_empty)
            return cls._adopt(out) if found else None
        except BaseException:
            lib.mrep_free(out[0])
            raise

    @classmethod
    def _derive(
        cls, function: Function, inputs: Arguments, tolerance: float | None, progress: Progress
    ) -> Self:
        made = cls._find(function, inputs, tolerance, progress, may_be_empty=False)
        assert made is not None
        return made

    @property
    def dim(self) -> int:
        """The dimension d of the space. A flat set has a smaller `affine_dim`.

        >>> Polytope.from_vertices([[0, 0, 0], [1, 1, 1]]).dim
        3
        """
        return int(lib.mrep_dim(self._handle))

    @property
    def basis_count(self) -> int:
        """The number h of basis vectors, which is what the cost of a question grows with.

        Like the other counts, it stops at the largest `size_t`.

        >>> Polytope.from_box([0, 0, 0], [1, 1, 0]).basis_count
        2
        """
        return int(lib.mrep_basis_count(self._handle))

    @property
    def factor_count(self) -> int:
        """The number p of factors, which `evaluate` takes and `locate` gives.

        >>> Polytope.from_box([0, 0], [1, 1]).factor_count
        2
        """
        return int(lib.mrep_factor_count(self._handle))

    @property
    def constraint_count(self) -> int:
        """The number k of constraints that cuts have added. It is 0 for a set without cuts.

        >>> Polytope.from_box([0, 0], [1, 1]).cut([1, 1], 1).constraint_count
        1
        """
        return int(lib.mrep_constraint_count(self._handle))

    @property
    def is_chain(self) -> bool:
        """Whether the set is held as a plain list of points, which `get_chain` needs.

        >>> Polytope.from_box([0, 0], [1, 1]).is_chain
        False
        """
        return bool(lib.mrep_is_chain(self._handle))


def handle_of(name: str, value: object) -> Any:
    if isinstance(value, Handle):
        return value._handle
    hint = ", which is what an empty result is" if value is None else ""
    raise TypeError(f"{name} must be a Polytope, not {type(value).__name__}{hint}")


def owned(kind: str, free: Function, fill: Callable[[Any], object]) -> Any:
    """The handle that `fill` writes, which is freed with its last reference."""
    out = ffi.new(f"{kind} **")
    try:
        fill(out)
        address, out[0] = out[0], NULL
        return ffi.gc(address, free)
    except BaseException:
        free(out[0])
        raise


class RowsHandle:
    """Owns one polyhedron of the library. `Polyhedron` has the methods."""

    __slots__ = ("__weakref__", "_handle")
    _handle: Any

    @classmethod
    def _make(cls, fill: Callable[[Any], object]) -> Self:
        made = object.__new__(cls)
        made._handle = owned("mrep_polyhedron", lib.mrep_polyhedron_free, fill)
        return made


def rows_handle_of(name: str, value: object, tolerance: float | None, progress: Progress) -> Any:
    """The handle of a polyhedron. A polytope counts as its rows."""
    if isinstance(value, RowsHandle):
        return value._handle
    if not isinstance(value, Handle):
        raise TypeError(f"{name} must be a Polyhedron or a Polytope, not {type(value).__name__}")
    inputs = (value._handle,)
    made = RowsHandle._make(
        lambda out: run(lib.mrep_polyhedron_of, inputs, (out,), tolerance, progress)
    )
    return made._handle


class Matrices:
    """The out-parameters for some matrices, which are freed at the end of a `with` block."""

    def __init__(self, count: int) -> None:
        self.slots = ffi.new("mrep_matrix *[]", count)
        self.outs = tuple(self.slots + i for i in range(count))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for matrix in self.slots:
            lib.mrep_matrix_free(matrix)

    def view(self, index: int) -> Array:
        matrix = self.slots[index]
        rows, cols = lib.mrep_matrix_rows(matrix), lib.mrep_matrix_cols(matrix)
        if not rows * cols:
            return np.empty((cols, rows))
        memory = ffi.buffer(lib.mrep_matrix_data(matrix), 8 * rows * cols)
        return np.frombuffer(memory).reshape(cols, rows)

    def vectors(self, index: int) -> Array:
        """The matrix's columns as rows."""
        return self.view(index).copy()

    def vector(self, index: int) -> Array:
        return self.view(index).flatten()

    def matrix(self, index: int) -> Array:
        """The matrix in the shape that it has in C."""
        return self.view(index).T.copy()
