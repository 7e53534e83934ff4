"""Sets from arrays."""

from typing import Any, Self

from ._arguments import Numbers, constraints, doubles, pointer, rows, vector, wrong_shape
from ._calls import Progress
from ._handle import Handle
from ._library import lib


def anchored(names: tuple[str, str], point: Numbers, vectors: Numbers) -> tuple[Any, ...]:
    """The arguments d, h, a point and h vectors."""
    start = vector(names[0], point)
    steps = rows(names[1], vectors, len(start))
    return len(start), len(steps), pointer(start), pointer(steps)


def multilinear(
    names: tuple[str, str], point: Numbers, vectors: Numbers, E: Numbers
) -> tuple[Any, ...]:
    dim, count, *arrays = anchored(names, point, vectors)
    exponents = rows("E", E)
    if len(exponents) != count and (count or exponents.size):
        raise ValueError(f"E has {len(exponents)} rows, but needs {count}, as {names[1]} has")
    return dim, count, exponents.shape[1], *arrays, pointer(exponents)


class Constructors(Handle):
    __slots__ = ()

    @classmethod
    def from_vertices(cls, vertices: Numbers) -> Self:
        """The convex hull of the rows of `vertices` (n, d). It keeps every point, extreme or not.

        >>> round(Polytope.from_vertices([[0, 0], [2, 0], [0, 2]]).volume(), 9)
        2.0
        """
        points = doubles("vertices", vertices)
        if points.ndim != 2:
            raise wrong_shape("vertices", points, "a matrix with a point in each row")
        return cls._make(lib.mrep_from_vertices, points.shape[1], len(points), pointer(points))

    @classmethod
    def from_box(cls, lower: Numbers, upper: Numbers) -> Self:
        """The box between two corners. A lower end above its upper end is a ValueError.

        >>> round(Polytope.from_box([0, 0], [2, 3]).volume(), 9)
        6.0
        """
        least = vector("lower", lower)
        most = vector("upper", upper, len(least))
        return cls._make(lib.mrep_from_box, len(least), pointer(least), pointer(most))

    @classmethod
    def from_zonotope(cls, center: Numbers, generators: Numbers) -> Self:
        """The set of `center + y @ generators` for y in [-1, 1]^h.

        A generator is a row, like a point, so `generators` is (h, d). For the G of the formula
        c + G y, pass `G.T`.

        >>> Polytope.from_zonotope([0, 0], [[1, 0], [1, 1]]).bounds().upper
        array([2., 1.])
        """
        inputs = anchored(("center", "generators"), center, generators)
        return cls._make(lib.mrep_from_zonotope, *inputs)

    @classmethod
    def from_segments(cls, starts: Numbers, ends: Numbers) -> Self:
        """The Minkowski sum of the segments from the rows of `starts` to those of `ends` (h, d).

        >>> round(Polytope.from_segments([[0, 0], [0, 0]], [[2, 0], [1, 1]]).volume(), 9)
        2.0
        """
        first, last = rows("starts", starts), rows("ends", ends)
        if first.shape != last.shape:
            raise wrong_shape("ends", last, f"{first.shape}, as starts is")
        count, dim = first.shape
        return cls._make(lib.mrep_from_segments, dim, count, pointer(first), pointer(last))

    @classmethod
    def from_chain(cls, s: Numbers, B: Numbers) -> Self:
        """The hull of the walk that starts at `s` and takes the rows of `B` (h, d), last to first.

        >>> Polytope.from_chain([0, 0], [[0, 1], [2, 0]]).bounds().upper
        array([2., 1.])
        """
        return cls._make(lib.mrep_from_chain, *anchored(("s", "B"), s, B))

    @classmethod
    def from_constraints(
        cls,
        A: Numbers | None = None,
        b: Numbers | None = None,
        Ae: Numbers | None = None,
        be: Numbers | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Self | None:
        """The set of x with `A @ x <= b` and `Ae @ x == be`, or None if it is empty.

        It lists no vertices, so it suits any dimension. An `inf` in `b` is no bound, and a set
        that is not bounded is an `UnboundedError`.

        >>> simplex = Polytope.from_constraints(-np.eye(30), np.zeros(30), np.ones(30), 1)
        >>> round(simplex.support(np.arange(30)), 9)
        29.0
        """
        inputs = constraints(A, b, Ae, be, None)
        return cls._find(lib.mrep_from_constraints, inputs, tolerance, progress)

    @classmethod
    def from_halfspaces(
        cls, A: Numbers, b: Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Self | None:
        """The set of x with `A @ x <= b`, or None if it is empty.

        It reads the rows as exact data and lists the vertices, so it suits few dimensions;
        `from_constraints` suits any. An `inf` in `b` is no bound, and a set that is not bounded is
        an `UnboundedError`.

        >>> round(Polytope.from_halfspaces([[-1, 0], [0, -1], [1, 1]], [0, 0, 2]).volume(), 9)
        2.0
        """
        count, _, dim, normals, limits, _, _ = constraints(A, b, None, None, None)
        inputs = count, dim, normals, limits
        return cls._find(lib.mrep_from_halfspaces, inputs, tolerance, progress)

    @classmethod
    def from_m(
        cls,
        s: Numbers,
        B: Numbers,
        E: Numbers,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Self:
        """The convex hull of `s + np.prod(alpha ** E, axis=1) @ B` for alpha in [0, 1]^p.

        `B` (h, d) and `E` (h, p, zeros and ones) have a row for each basis vector. An `E` without
        the structure of sums and hulls can take time exponential in p.

        >>> round(Polytope.from_m([0, 0], [[2, 0], [0, 2]], [[1, 0], [1, 1]]).volume(), 9)
        2.0
        """
        return cls._derive(lib.mrep_from_m, multilinear(("s", "B"), s, B, E), tolerance, progress)

    @classmethod
    def from_z(
        cls,
        c: Numbers,
        G: Numbers,
        E: Numbers,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Self:
        """`from_m` for the Z-representation, whose factors range over [-1, 1].

        >>> round(Polytope.from_z([0, 0], [[1, 0], [0, 2]], np.eye(2)).volume(), 9)
        8.0
        """
        return cls._derive(lib.mrep_from_z, multilinear(("c", "G"), c, G, E), tolerance, progress)
