"""Smaller descriptions that err on a known side."""

from typing import Self, SupportsIndex

from ._arguments import natural
from ._calls import Progress
from ._handle import Handle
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
