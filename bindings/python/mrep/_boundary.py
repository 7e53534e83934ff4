"""Vertices, facets and measures. Most of these cost what the number of faces demands."""

import numpy as np

from ._arguments import Array, pointer
from ._calls import Progress, run
from ._handle import Handle, Matrices
from ._library import ffi, lib
from ._results import Ball, Faces, Halfspaces


class Boundary(Handle):
    __slots__ = ()

    def vertices(self, *, tolerance: float | None = None, progress: Progress = None) -> Array:
        """The extreme points as rows, each once, and counter-clockwise in the plane.

        Their number can grow exponentially with the dimension.

        >>> Polytope.from_vertices([[0, 0], [2, 0], [0.5, 0.5], [0, 2]]).vertices().shape
        (3, 2)
        """
        with Matrices(1) as found:
            run(lib.mrep_vertices, (self._handle,), found.outs, tolerance, progress)
            return found.vectors(0)

    def halfspaces(
        self, *, tolerance: float | None = None, progress: Progress = None
    ) -> Halfspaces:
        """The set as `A @ x <= b` and `Ae @ x == be`.

        `A` has a unit row for each facet, which holds for every point in exact arithmetic. `Ae` has
        orthonormal rows, one for each dimension that a flat set lacks. A needle may get further
        rows in `A` that cap its tips.

        >>> A, b, Ae, be = Polytope.from_box([0, 0, 5], [1, 1, 5]).halfspaces()
        >>> A.shape, Ae.shape
        ((4, 3), (1, 3))
        """
        with Matrices(4) as found:
            run(lib.mrep_halfspaces, (self._handle,), found.outs, tolerance, progress)
            return Halfspaces(found.matrix(0), found.vector(1), found.matrix(2), found.vector(3))

    def faces(self, *, tolerance: float | None = None, progress: Progress = None) -> Faces:
        """The `vertices`, and for each row of `halfspaces` the indices of those on that facet.

        In three dimensions a facet's vertices go round it, counter-clockwise from outside. A row
        that is a cap has just one vertex that it touches.

        >>> vertices, facets = Polytope.from_box([0, 0, 0], [1, 1, 1]).faces()
        >>> [len(facet) for facet in facets]
        [4, 4, 4, 4, 4, 4]
        """
        with Matrices(2) as found:
            run(lib.mrep_faces, (self._handle,), found.outs, tolerance, progress)
            facets, members = found.vectors(1).astype(np.intp)
            ends = np.cumsum(np.bincount(facets))
            return Faces(found.vectors(0), np.split(members, ends)[:-1])

    def volume(self, *, tolerance: float | None = None, progress: Progress = None) -> float:
        """The d-dimensional volume, which is 0 for a flat set.

        >>> round(Polytope.from_box([0, 0, 0], [1, 2, 3]).volume(), 9)
        6.0
        """
        volume = ffi.new("double *")
        run(lib.mrep_volume, (self._handle,), (volume,), tolerance, progress)
        return float(volume[0])

    def centroid(self, *, tolerance: float | None = None, progress: Progress = None) -> Array:
        """The centre of mass within the affine hull. Except for a zonotope, it costs a volume.

        >>> Polytope.from_vertices([[0, 0], [3, 0], [0, 3]]).centroid()
        array([1., 1.])
        """
        point = np.empty(self.dim)
        run(lib.mrep_centroid, (self._handle, self.dim), (pointer(point),), tolerance, progress)
        return point

    def center(self, *, tolerance: float | None = None, progress: Progress = None) -> Array:
        """A point well inside the set, at a cost that suits any dimension.

        It is the centre of a symmetric set. For another, it is that of `inscribed_ball` where that
        is cheap, and else a mean of support points.

        >>> Polytope.from_box([0, 0], [2, 4]).center()
        array([1., 2.])
        """
        point = np.empty(self.dim)
        run(lib.mrep_center, (self._handle, self.dim), (pointer(point),), tolerance, progress)
        return point

    def inscribed_ball(self, *, tolerance: float | None = None, progress: Progress = None) -> Ball:
        """A largest ball in the set, within its affine hull.

        A set that is given by rows takes one linear program. Of any other, the facets are listed.

        >>> round(Polytope.from_vertices([[0, 0], [4, 0], [0, 3]]).inscribed_ball().radius, 9)
        1.0
        """
        center, radius = np.empty(self.dim), ffi.new("double *")
        outputs = pointer(center), radius
        run(lib.mrep_inscribed_ball, (self._handle, self.dim), outputs, tolerance, progress)
        return Ball(center, radius[0])
