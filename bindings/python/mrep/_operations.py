"""Sets from sets, exactly."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Numbers, column_major, constraints, pointer, real, rows, vector
from ._calls import Progress
from ._handle import Handle, handle_of
from ._library import NULL, lib
from ._maps import is_sparse, map_of, sizes


class Operations(Handle):
    __slots__ = ()

    def minkowski_sum(self, other: Self) -> Self:
        """The set of all sums of a point of each, in O(1). It is also `P + Q`.

        >>> segment = Polytope.from_box([0], [1])
        >>> round(segment.minkowski_sum(segment).volume(), 9)
        2.0
        """
        return self._make(lib.mrep_minkowski_sum, self._handle, handle_of("other", other))

    def convex_hull(self, other: Self) -> Self:
        """The convex hull of the union of the two, in O(1).

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> round(square.convex_hull(square + [2, 0]).volume(), 9)
        3.0
        """
        return self._make(lib.mrep_convex_hull, self._handle, handle_of("other", other))

    def cartesian_product(self, other: Self) -> Self:
        """The set of all pairs of a point of this set and one of `other`.

        >>> round(Polytope.from_box([0], [2]).cartesian_product(Polytope.from_box([0], [3])).volume(), 9)
        6.0
        """
        return self._make(lib.mrep_cartesian_product, self._handle, handle_of("other", other))

    def linear_map(self, matrix: Numbers) -> Self:
        """The set of `matrix @ x`, for a matrix (m, d) of any rank. It is also `matrix @ P`.

        A sparse matrix of SciPy stays sparse.

        >>> Polytope.from_box([0, 0], [1, 1]).linear_map([[1, 2]]).bounds()
        Bounds(lower=array([0.]), upper=array([3.]))
        """
        if is_sparse(matrix):
            return self._make(lib.mrep_apply, map_of("matrix", matrix), self._handle)
        entries = rows("matrix", matrix, order="K")
        return self._make(lib.mrep_linear_map, self._handle, *entries.shape, column_major(entries))

    def preimage(
        self,
        matrix: Numbers,
        domain: Self | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Self | None:
        """The set of x in `domain` with `matrix @ x` in this set, or None if there is no such x.

        It is exact, and errs on neither side, for a matrix (d, n) of any rank. A set that is given
        by rows stays one, unless it is very thin. A `domain` of None is all of space, so check one
        that may be an empty result before passing it. Without a domain, a matrix with a null space
        is an `UnboundedError`, unless the result is empty.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> round(square.preimage([[2, 0], [0, 4]]).volume(), 9)
        0.125
        >>> round(Polytope.from_box([0], [1]).preimage([1, 1], domain=square).volume(), 9)
        0.5
        """
        entries = rows("matrix", matrix, order="K")
        within = NULL if domain is None else handle_of("domain", domain)
        inputs = self._handle, *entries.shape, column_major(entries), within
        return self._find(lib.mrep_preimage, inputs, tolerance, progress)

    def translate(self, offset: Numbers) -> Self:
        """The set moved by a vector. It is also `P + offset` and `offset + P`.

        >>> Polytope.from_box([0, 0], [1, 1]).translate([5, 0]).bounds().lower
        array([5., 0.])
        """
        shift = vector("offset", offset)
        return self._make(lib.mrep_translate, self._handle, len(shift), pointer(shift))

    def scale(self, factor: float) -> Self:
        """The set scaled about the origin, by any real factor. It is also `factor * P`.

        >>> Polytope.from_box([1], [2]).scale(-3).bounds()
        Bounds(lower=array([-6.]), upper=array([-3.]))
        """
        return self._make(lib.mrep_scale, self._handle, real("factor", factor))

    def project(self, coordinates: ArrayLike | slice) -> Self:
        """The set of `x[coordinates]`, for indices, a mask or a slice as in NumPy.

        >>> Polytope.from_box([0, 0, 0], [1, 2, 3]).project([-1, 0]).bounds().upper
        array([3., 1.])
        """
        index = coordinates if isinstance(coordinates, slice) else np.atleast_1d(coordinates)
        try:
            chosen = np.arange(self.dim)[index]
        except IndexError as error:
            raise ValueError(f"the coordinates don't fit {self.dim} dimensions: {error}") from None
        if chosen.ndim != 1:
            raise ValueError(f"coordinates has the shape {chosen.shape}, but must be a vector")
        return self._make(lib.mrep_project, self._handle, len(chosen), sizes(chosen))

    def cut(
        self,
        A: Numbers | None = None,
        b: Numbers | None = None,
        Ae: Numbers | None = None,
        be: Numbers | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Self | None:
        """The points of the set with `A @ x <= b` and `Ae @ x == be`, or None if there are none.

        It lists nothing. An `inf` in `b` is no bound. A question to the result takes a linear
        program for each direction.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> round(square.cut([1, 1], 1).volume(), 9)
        0.5
        >>> square.cut(Ae=[1, 1], be=3) is None
        True
        """
        inputs = self._handle, *constraints(A, b, Ae, be, self.dim)
        return self._find(lib.mrep_cut, inputs, tolerance, progress)

    def intersection(
        self, other: Self, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self | None:
        """The points that both sets hold, or None if there are none. It is also `P & Q`.

        Sets that only touch meet in their common face.

        >>> square = Polytope.from_box([0, 0], [2, 2])
        >>> round(square.intersection(square + [1, 1]).volume(), 9)
        1.0
        """
        inputs = self._handle, handle_of("other", other)
        return self._find(lib.mrep_intersection, inputs, tolerance, progress)

    def minkowski_difference(
        self, other: Self, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self | None:
        """The set of x for which `x + other` lies in this set, or None if there is no such x.

        It erodes the rows of a set that is given by rows, and lists the facets of any other.
        `inner_difference` needs no facets.

        >>> square = Polytope.from_box([0, 0], [3, 3])
        >>> round(square.minkowski_difference(Polytope.from_box([0, 0], [1, 1])).volume(), 9)
        4.0
        """
        inputs = self._handle, handle_of("other", other)
        return self._find(lib.mrep_minkowski_difference, inputs, tolerance, progress)

    def uncut(self) -> Self:
        """The set Q without cuts, in d + k dimensions, that holds (x, 0) exactly if this holds x.

        It has the same factors, so it checks all of the evidence of `locate`.

        >>> Polytope.from_box([0, 0], [1, 1]).cut([1, 1], 1).uncut().dim
        3
        """
        return self._make(lib.mrep_uncut, self._handle)

    def compact(self, *, tolerance: float | None = None, progress: Progress = None) -> Self:
        """The same set within the tolerance, with no more basis vectors and usually fewer.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> (square + square).compact().basis_count
        2
        """
        return self._derive(lib.mrep_compact, (self._handle,), tolerance, progress)

    def to_chain(self, *, tolerance: float | None = None, progress: Progress = None) -> Self:
        """The same set as the list of its vertices.

        >>> Polytope.from_box([0, 0], [1, 1]).to_chain().basis_count
        3
        """
        return self._derive(lib.mrep_to_chain, (self._handle,), tolerance, progress)
