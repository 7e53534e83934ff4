"""The questions that suit any dimension. A vector asks one, and a matrix one for each row."""

from collections.abc import Iterable
from typing import Any, Self, SupportsIndex

import numpy as np

from ._arguments import (
    Array,
    Numbers,
    Seed,
    batch,
    column_major,
    natural,
    output,
    pointer,
    rows,
    seed_of,
    vector,
)
from ._calls import Function, Progress, run
from ._errors import failure
from ._handle import Handle, RowsHandle, handle_of, rows_handle_of
from ._library import NULL, ffi, lib
from ._results import Bounds, Location, Nearest, SupportPoints

ONE_DOUBLE = ffi.typeof("double *")


def is_brief(directions: int, dim: int, vectors: int) -> bool:
    """Whether the support of a set without cuts takes well under a second.

    A vector costs about 8 multiply-adds besides its own. Translations take time but have no basis
    vector, which is why the directions have a limit of their own.
    """
    return directions <= 1024 and directions * (dim + 8) * vectors <= 10**9


class Questions(Handle):
    __slots__ = ()

    def support(self, directions: Numbers, *, progress: Progress = None) -> Any:
        """The largest `direction @ x` in the set: a float, or an array (m,) for directions (m, d).

        Many directions in one call are much faster than one a call. The values of a cut set err
        upward.

        >>> square = Polytope.from_box([0, 0], [1, 2])
        >>> square.support([1, 1])
        3.0
        >>> square.support(np.eye(2))
        array([1., 2.])
        """
        array, dim, count = batch("directions", directions)
        values = None if array.ndim == 1 else np.empty(count)
        out, handle = ffi.new(ONE_DOUBLE) if values is None else pointer(values), self._handle
        # A call that can be interrupted works in small batches, and calls back. A brief one needn't.
        if (
            progress is None
            and not lib.mrep_constraint_count(handle)
            and (count == 1 or is_brief(count, dim, self.basis_count))
        ):
            if status := lib.mrep_support(handle, dim, count, pointer(array), out, NULL):
                raise failure(status)
        else:
            inputs = handle, dim, count, pointer(array)
            run(lib.mrep_support_with, inputs, (out, NULL), None, progress)
        return out[0] if values is None else values

    def support_points(self, directions: Numbers, *, progress: Progress = None) -> SupportPoints:
        """The values of `support`, and for each direction a point of the set that attains it.

        >>> Polytope.from_box([0, 0], [1, 2]).support_points([1, -1])
        SupportPoints(values=1.0, points=array([1., 0.]))
        """
        array, dim, count = batch("directions", directions)
        values, points = np.empty(count), np.empty(array.shape)
        inputs = self._handle, dim, count, pointer(array)
        run(lib.mrep_support_with, inputs, (pointer(values), pointer(points)), None, progress)
        return SupportPoints(values.item() if array.ndim == 1 else values, points)

    def bounds(self, *, progress: Progress = None) -> Bounds:
        """The corners of the smallest axis-aligned box around the set.

        >>> Polytope.from_vertices([[0, 1], [2, 0]]).bounds()
        Bounds(lower=array([0., 0.]), upper=array([2., 1.]))
        """
        lower, upper = np.empty(self.dim), np.empty(self.dim)
        outputs = pointer(lower), pointer(upper)
        run(lib.mrep_bounds_with, (self._handle, self.dim), outputs, None, progress)
        return Bounds(lower, upper)

    def erode_halfspaces(self, A: Numbers, b: Numbers, *, progress: Progress = None) -> Array:
        """The limits for which `A @ x <= limits` holds exactly if all of `x + P` has `A @ y <= b`.

        This tightens constraints by a disturbance. The tightened ones may have no solution.

        >>> Polytope.from_box([-1], [2]).erode_halfspaces([[1], [-1]], [10, 10])
        array([8., 9.])
        """
        normals = rows("A", A, self.dim, "K")
        limits, eroded = vector("b", b, len(normals)), np.empty(len(normals))
        inputs = self._handle, *normals.shape, column_major(normals), pointer(limits)
        run(lib.mrep_erode_halfspaces_with, inputs, (pointer(eroded),), None, progress)
        return eroded

    def contains(
        self, points: Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Any:
        """Whether the set holds a point: a bool, or an array (n,) for points (n, d).

        For one point it is also `point in P`.

        >>> Polytope.from_box([0, 0], [1, 1]).contains([[1, 1], [2, 0]])
        array([ True, False])
        """
        array, dim, count = batch("points", points)
        inside = np.empty(count, dtype=np.bool_)
        inputs = self._handle, dim, count, pointer(array)
        run(lib.mrep_contains, inputs, (ffi.from_buffer("bool[]", inside),), tolerance, progress)
        return inside.item() if array.ndim == 1 else inside

    def locate(
        self, point: Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Location:
        """Whether the set holds a point, with evidence that can be checked.

        Inside, `evaluate` takes the `factors` to the point. Outside, the `separator` is a unit
        vector with `separator @ point > support(separator)`. The other of the two is None.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> square.evaluate(square.locate([1, 0.5]).factors)
        array([1. , 0.5])
        >>> square.locate([3, 0.5]).inside
        False
        """
        place, inside = vector("point", point), ffi.new("bool *")
        factors, separator = output(self.factor_count), np.empty(self.dim)
        outputs = inside, pointer(factors), pointer(separator)
        inputs = self._handle, len(place), pointer(place)
        run(lib.mrep_locate, inputs, outputs, tolerance, progress)
        return Location(True, factors, None) if inside[0] else Location(False, None, separator)

    def evaluate(self, factors: Numbers, *, progress: Progress = None) -> Array:
        """The point that p factors in [0, 1] stand for, or the points (n, d) for factors (n, p).

        For a cut set these are the first d coordinates of the points of `uncut`, which lie in the
        set only if the other coordinates are 0.

        >>> Polytope.from_box([0, 0], [2, 4]).evaluate([0.5, 1])
        array([1., 4.])
        """
        array, length, count = batch("factors", factors)
        points = output(*array.shape[:-1], self.dim)
        inputs = self._handle, length, count, pointer(array)
        run(lib.mrep_evaluate_with, inputs, (pointer(points),), None, progress)
        return points

    def _verdict(
        self, function: Function, other: object, tolerance: float | None, progress: Progress
    ) -> bool:
        answer = ffi.new("bool *")
        run(function, (self._handle, handle_of("other", other)), (answer,), tolerance, progress)
        return bool(answer[0])

    def is_subset(
        self, other: Self, *, tolerance: float | None = None, progress: Progress = None
    ) -> bool:
        """Whether `other` holds all of this set, within other's tolerance. It is also `P <= Q`.

        Where no short proof settles it, it lists this set's corners or other's facets. If neither
        can be listed, it raises `LimitError`, and never guesses.

        >>> square = Polytope.from_box([-1, -1], [1, 1])
        >>> square.is_subset(2 * square), square.is_subset(square + [1, 0])
        (True, False)
        """
        return self._verdict(lib.mrep_is_subset, other, tolerance, progress)

    def lies_in(
        self,
        region: RowsHandle | Self,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> bool:
        """Whether this set meets every row of a `Polyhedron`. It is also `P <= H`.

        It takes a support value for each row, and lists nothing of this set.

        >>> square = Polytope.from_box([-1, -1], [1, 1])
        >>> square.lies_in(mrep.Polyhedron([1, 1], 2)), square.lies_in(mrep.Polyhedron([1, 1], 1))
        (True, False)
        """
        answer, outer = ffi.new("bool *"), rows_handle_of("region", region, tolerance, progress)
        run(lib.mrep_lies_in, (self._handle, outer), (answer,), tolerance, progress)
        return bool(answer[0])

    def intersects(
        self, other: Self, *, tolerance: float | None = None, progress: Progress = None
    ) -> bool:
        """Whether the two sets share a point, within the larger of their tolerances.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> square.intersects(square + [1, 1]), square.intersects(square + [2, 0])
        (True, False)
        """
        return self._verdict(lib.mrep_intersects, other, tolerance, progress)

    def nearest(
        self, other: Self | Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Nearest:
        """The `distance` to a set or a point, with a point of each that attains it.

        >>> Polytope.from_box([0, 0], [1, 1]).nearest([4, 5])
        Nearest(distance=5.0, first=array([1., 1.]), second=array([4., 5.]))
        """
        if other is not None and not isinstance(other, Handle):
            point = vector("other", other, self.dim)
            other = self._make(lib.mrep_from_vertices, len(point), 1, pointer(point))
        distance, first, second = ffi.new(ONE_DOUBLE), np.empty(self.dim), np.empty(self.dim)
        inputs = self._handle, handle_of("other", other)
        outputs = distance, pointer(first), pointer(second)
        run(lib.mrep_distance, inputs, outputs, tolerance, progress)
        return Nearest(distance[0], first, second)

    def distance(
        self, other: Self | Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> float:
        """The Euclidean distance to a set or a point. It is 0 exactly when the two intersect.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> square.distance(square + [4, 5])
        5.0
        """
        return self.nearest(other, tolerance=tolerance, progress=progress).distance

    def ray(
        self,
        origin: Numbers,
        directions: Numbers,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Any:
        """The largest t with `origin + t * direction` in the set, or an array (m,) for (m, d).

        An origin outside the set, or a direction of zeros, is a ValueError.

        >>> round(Polytope.from_box([-1, -1], [1, 1]).ray([0, 0], [4, 1]), 9)
        0.25
        """
        start = vector("origin", origin, self.dim)
        array, dim, count = batch("directions", directions)
        if dim != len(start):
            raise ValueError(f"directions has {dim} columns, but needs {len(start)}")
        lengths, inputs = (
            np.empty(count),
            (self._handle, dim, pointer(start), count, pointer(array)),
        )
        run(lib.mrep_ray, inputs, (pointer(lengths),), tolerance, progress)
        return lengths.item() if array.ndim == 1 else lengths

    def scaling_to_hold(
        self,
        other: Self,
        origin: Numbers,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> float:
        """The least t for which `origin + t * (self - origin)` holds `other`, or infinity.

        An origin outside this set is a ValueError. If `other` has more than three dimensions, t
        errs upward by up to 1e-6 t.

        >>> square = Polytope.from_box([-1, -1], [1, 1])
        >>> round(square.scaling_to_hold(square + [2, 0], [0, 0]), 9)
        3.0
        """
        start, answer = vector("origin", origin, self.dim), ffi.new(ONE_DOUBLE)
        inputs = (self._handle, handle_of("other", other), len(start), pointer(start))
        run(lib.mrep_scaling_to_hold, inputs, (answer,), tolerance, progress)
        return float(answer[0])

    def affine_dim(self, *, tolerance: float | None = None, progress: Progress = None) -> int:
        """The dimension of the set's affine hull, which is below `dim` for a flat set.

        >>> Polytope.from_vertices([[0, 0, 0], [1, 1, 1]]).affine_dim()
        1
        """
        answer = ffi.new("size_t *")
        run(lib.mrep_affine_dim, (self._handle,), (answer,), tolerance, progress)
        return int(answer[0])

    def _draw(
        self,
        function: Function,
        n: SupportsIndex,
        seed: Seed,
        tolerance: float | None,
        progress: Progress,
    ) -> Array:
        points = output(natural("n", n), self.dim)
        inputs = self._handle, len(points), seed_of(seed)
        run(function, inputs, (pointer(points),), tolerance, progress)
        return points

    def sample(
        self,
        n: SupportsIndex,
        seed: Seed = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Array:
        """Random points (n, d) that spread over the whole set, but not uniformly.

        `seed` is an integer, a NumPy `Generator`, or None for new points each time.

        >>> square = Polytope.from_box([0, 0], [1, 1])
        >>> bool(square.contains(square.sample(100, seed=1)).all())
        True
        """
        return self._draw(lib.mrep_sample_with, n, seed, tolerance, progress)

    def sample_uniform(
        self,
        n: SupportsIndex,
        seed: Seed = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Array:
        """Uniform random points (n, d) of the set, with a `seed` as for `sample`.

        They are independent and exactly uniform for rows that make a simplex or a box, and as a
        rule where the set's faces take at most 16 MiB. Otherwise they come from a billiard walk.

        >>> triangle = Polytope.from_vertices([[0, 0], [3, 0], [0, 3]])
        >>> triangle.sample_uniform(10_000, seed=1).mean(axis=0).round(1)
        array([1., 1.])
        """
        return self._draw(lib.mrep_sample_uniform, n, seed, tolerance, progress)


def support_many(
    sets: Iterable[Handle], directions: Numbers, *, progress: Progress = None
) -> Array:
    """The support of each of n sets: an array (n,) for one direction, or (n, m) for (m, d).

    What the sets share is computed once, so all the sets of a loop cost as much as the last.

    >>> square = Polytope.from_box([0, 0], [1, 1])
    >>> mrep.support_many([square, square + square], [1, 2])
    array([3., 6.])
    """
    # The list keeps the sets alive, as an array of addresses doesn't.
    handles = [handle_of(f"sets[{i}]", each) for i, each in enumerate(sets)]
    array, dim, count = batch("directions", directions)
    values = output(len(handles), *array.shape[:-1])
    inputs = len(handles), ffi.new("mrep_polytope *[]", handles), dim, count, pointer(array)
    run(lib.mrep_support_many_with, inputs, (pointer(values),), None, progress)
    return values


def outlines(
    sets: Iterable[Handle],
    coordinates: tuple[SupportsIndex, SupportsIndex] = (0, 1),
    sides: SupportsIndex = 64,
    *,
    progress: Progress = None,
) -> Array:
    """The corners (n, sides, 2) of a polygon around each set's projection on two coordinates.

    Each side touches its set. What the sets share is computed once, so a tube of n steps takes O(n).

    >>> mrep.outlines([Polytope.from_box([0, 0], [2, 1])], sides=4).round(9) + 0
    array([[[2., 1.],
            [0., 1.],
            [0., 0.],
            [2., 0.]]])
    """
    handles = [handle_of(f"sets[{i}]", each) for i, each in enumerate(sets)]
    first, second = (natural("a coordinate", each) for each in coordinates)
    corners = output(len(handles), natural("sides", sides), 2)
    inputs = len(handles), ffi.new("mrep_polytope *[]", handles), first, second, corners.shape[1]
    run(lib.mrep_outlines, inputs, (pointer(corners),), None, progress)
    return corners
