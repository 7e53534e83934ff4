"""Sets that err on a known side: around the exact one, or inside it."""

from typing import Self, SupportsIndex

from ._arguments import natural
from ._calls import Progress
from ._handle import Handle, handle_of
from ._library import lib


class Approximations(Handle):
    __slots__ = ()

    def overapproximate(
        self, h: SupportsIndex, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self:
        """A set that holds this one and has at most h basis vectors, for an h of at least d.

        It errs outward, and is tight enough for a loop to call it at every step. A set that is
        small enough comes back as it is.

        >>> octagon = Polytope.from_zonotope([0, 0], [[1, 0], [0, 1], [1, 1], [1, -1]])
        >>> outer = octagon.overapproximate(3)
        >>> outer.basis_count, octagon <= outer
        (3, True)
        """
        inputs = self._handle, natural("h", h)
        return self._derive(lib.mrep_overapproximate, inputs, tolerance, progress)

    def enclosing_zonotope(
        self, h: SupportsIndex, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self:
        """`overapproximate` with a zonotope as its result, which `get_zonotope` gives at once.

        It errs outward.

        >>> triangle = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]])
        >>> triangle.enclosing_zonotope(2).get_zonotope().generators.shape
        (2, 2)
        """
        inputs = self._handle, natural("h", h)
        return self._derive(lib.mrep_enclosing_zonotope, inputs, tolerance, progress)

    def reduce(self, h: SupportsIndex, *, progress: Progress = None) -> Self:
        """A set that holds this one and has at most h basis vectors, by Girard's method.

        It keeps the summands that matter most and boxes the others. That errs outward, and is
        faster and far looser than `overapproximate`.

        >>> round(Polytope.from_zonotope([0, 0], [[1, 0], [0, 1], [1, 1]]).reduce(2).volume(), 9)
        16.0
        """
        return self._derive(lib.mrep_reduce_with, (self._handle, natural("h", h)), None, progress)

    def underapproximate(
        self, h: SupportsIndex, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self:
        """A set inside this one that has at most h basis vectors and no constraints.

        It errs inward. With h = 0 it is a point. A set without cuts that is small enough comes
        back as it is.

        >>> octagon = Polytope.from_zonotope([0, 0], [[1, 0], [0, 1], [1, 1], [1, -1]])
        >>> inner = octagon.underapproximate(3)
        >>> inner.basis_count, inner <= octagon
        (3, True)
        """
        inputs = self._handle, natural("h", h)
        return self._derive(lib.mrep_underapproximate, inputs, tolerance, progress)

    def inner_difference(
        self, other: Self, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self | None:
        """A set inside `minkowski_difference`, found without facets, so that it suits any dimension.

        It errs inward: the result plus `other` lies in this set. It is exact if this set is given
        by rows. It is None only on proof that the exact difference is empty, and a `LimitError` if
        it finds neither a point nor that proof.

        >>> octagon = Polytope.from_zonotope([0, 0], [[1, 0], [0, 1], [1, 1], [1, -1]])
        >>> W = Polytope.from_vertices([[0, 0], [1, 0], [0, 1]])
        >>> octagon.inner_difference(W) + W <= octagon
        True
        >>> W.inner_difference(octagon) is None
        True
        """
        inputs = self._handle, handle_of("other", other)
        return self._find(lib.mrep_inner_difference, inputs, tolerance, progress)
