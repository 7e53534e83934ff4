"""A set in other representations, and as bytes."""

from typing import Self

import numpy as np

from ._arguments import Array
from ._calls import Function, Progress, call, run
from ._handle import Handle, Matrices
from ._library import NULL, ffi, lib
from ._results import Chain, Lifted, MRepresentation, Zonotope, ZRepresentation


class Exports(Handle):
    __slots__ = ()

    def _multilinear(
        self, function: Function, exponents: bool, tolerance: float | None, progress: Progress
    ) -> tuple[Array, Array, Array | None]:
        with Matrices(3) as found:
            outputs = *found.outs[:2], found.outs[2] if exponents else NULL
            run(function, (self._handle,), outputs, tolerance, progress)
            return found.vector(0), found.vectors(1), found.vectors(2) if exponents else None

    def get_m(
        self, *, exponents: bool = True, tolerance: float | None = None, progress: Progress = None
    ) -> MRepresentation:
        """The M-representation, as `from_m` takes it. A cut set has its vertices listed.

        `E` is dense, so leave it out of a large set with `exponents=False`.

        >>> s, B, E = Polytope.from_box([1, 1], [3, 4]).get_m()
        >>> s + B.sum(axis=0)
        array([3., 4.])
        """
        parts = self._multilinear(lib.mrep_get_m_with, exponents, tolerance, progress)
        return MRepresentation(*parts)

    def get_z(
        self, *, exponents: bool = True, tolerance: float | None = None, progress: Progress = None
    ) -> ZRepresentation:
        """The Z-representation, as `from_z` takes it, with the keywords of `get_m`.

        A list of n points has O(n²) generators.

        >>> Polytope.from_box([0, 0], [2, 4]).get_z().c
        array([1., 2.])
        """
        parts = self._multilinear(lib.mrep_get_z_with, exponents, tolerance, progress)
        return ZRepresentation(*parts)

    def get_chain(self) -> Chain:
        """The C-representation. Unless the set `is_chain`, as after `to_chain`, it is a ValueError.

        >>> s, B, e = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]]).get_chain()
        >>> bool((s + B.sum(axis=0) == e).all())
        True
        """
        with Matrices(3) as found:
            call(lib.mrep_get_chain, self._handle, *found.outs)
            return Chain(found.vector(0), found.vectors(1), found.vector(2))

    def get_zonotope(
        self, *, tolerance: float | None = None, progress: Progress = None
    ) -> Zonotope:
        """The centre, and the generators as rows. A set that is no zonotope is a ValueError.

        No two of the generators are parallel.

        >>> Polytope.from_vertices([[0, 0], [2, 0], [2, 2], [0, 2]]).get_zonotope().center
        array([1., 1.])
        """
        with Matrices(2) as found:
            run(lib.mrep_get_zonotope, (self._handle,), found.outs, tolerance, progress)
            return Zonotope(found.vector(0), found.vectors(1))

    def get_lifted(self) -> Lifted:
        """The set as `c + y @ G` for y in [0, 1]^n with `A @ y == b`, for an LP or QP solver.

        Its size is linear in what is stored, and nothing is listed. `A` comes as
        `(values, (rows, columns))`, which SciPy's sparse arrays take.

        >>> from scipy.sparse import csr_array
        >>> c, G, A, b = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]]).get_lifted()
        >>> csr_array(A, shape=(len(b), len(G))).toarray()
        array([[1., 1., 1.]])
        """
        with Matrices(4) as found:
            call(lib.mrep_get_lifted, self._handle, *found.outs)
            rows, columns, values = found.vectors(2)
            entries = values, (rows.astype(np.intp), columns.astype(np.intp))
            return Lifted(found.vector(0), found.vectors(1), entries, found.vector(3))

    def serialize(self) -> bytes:
        """The set in a portable format, which every language and every later version reads.

        >>> stored = Polytope.from_box([0, 0], [2, 3]).serialize()
        >>> round(Polytope.deserialize(stored).volume(), 9)
        6.0
        """
        size = ffi.new("size_t *")
        call(lib.mrep_serialize, self._handle, NULL, 0, size)
        buffer = ffi.new("uint8_t[]", size[0])
        call(lib.mrep_serialize, self._handle, buffer, size[0], size)
        return bytes(ffi.buffer(buffer))

    @classmethod
    def deserialize(
        cls, data: bytes | bytearray | memoryview, *, progress: Progress = None
    ) -> Self:
        """The set that `serialize` stored, which gives the same answers bit for bit.

        Bytes that are cut short, damaged or of a newer version are a ValueError.

        >>> Polytope.deserialize(Polytope.from_box([0], [2]).serialize())
        <Polytope dim=1 basis_count=1>
        """
        stored = data if isinstance(data, bytes) else memoryview(data).tobytes()
        return cls._derive(lib.mrep_deserialize_with, (stored, len(stored)), None, progress)
