"""Matrices as the library's maps. One of SciPy's sparse matrices stays sparse."""

from typing import Any

import numpy as np

from ._arguments import Numbers, column_major, doubles, pointer, rows
from ._calls import call
from ._handle import owned
from ._library import ffi, lib


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocsc")


def sizes(indices: Any) -> Any:
    return ffi.from_buffer("size_t[]", np.ascontiguousarray(indices, np.uintp))


def map_of(name: str, matrix: Numbers) -> Any:
    """The handle of a matrix. A vector is one row."""
    if not is_sparse(matrix):
        entries = rows(name, matrix, order="K")
        function, inputs = lib.mrep_map_dense, [*entries.shape, column_major(entries)]
    else:
        given: Any = matrix
        columns = (given.reshape(1, -1) if given.ndim == 1 else given).tocsc()
        values = doubles(name, columns.data)
        lengths = len(columns.indptr) - 1, len(columns.indices), len(values)
        if lengths[0] != columns.shape[1] or min(lengths[1:]) < columns.indptr[-1]:
            raise ValueError(f"{name} is a broken sparse matrix: its arrays are too short")
        function = lib.mrep_map_sparse
        inputs = [*columns.shape, sizes(columns.indptr), sizes(columns.indices), pointer(values)]
    try:
        return owned("mrep_map", lib.mrep_map_free, lambda out: call(function, *inputs, out))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
