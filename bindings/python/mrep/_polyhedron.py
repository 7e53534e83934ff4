"""Sets that are held as their rows, and may be empty or unbounded."""

from __future__ import annotations

from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from ._arguments import Numbers, batch, column_major, constraints, pointer, rows, vector
from ._calls import Arguments, Function, Progress, call, run
from ._handle import Matrices, RowsHandle, handle_of, rows_handle_of
from ._library import NULL, ffi, lib
from ._polytope import Polytope
from ._results import Halfspaces


@final
class Polyhedron(RowsHandle):
    """The set of x with `A @ x <= b` and `Ae @ x == be`. It may be empty or unbounded.

    It keeps its rows as they are given, and never changes. An `inf` in `b` is no bound.

    ==================  ==================================================================
    `H & G`             The intersection, which has the rows of both
    `P & H`             A `Polytope` cut by the rows, or None if nothing is left
    `H + v`, `H - v`    The set moved by a vector
    `x in H`            Whether the set holds a point
    `P <= H`, `G <= H`  Whether it holds all of a `Polytope` or of another `Polyhedron`
    ==================  ==================================================================

    Each row has a slack of its own: `tolerance` times the range of that row over the set that is
    tested against it, plus rounding. A point or an unbounded set gets the rounding alone.

    >>> strip = mrep.Polyhedron([[1, 0], [-1, 0]], [1, 1])
    >>> strip.support([[2, 0], [0, 1]]), [0, 1e9] in strip
    (array([ 2., inf]), True)
    """

    __slots__ = ()
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    def __init__(
        self,
        A: Numbers | None = None,
        b: Numbers | None = None,
        Ae: Numbers | None = None,
        be: Numbers | None = None,
    ) -> None:
        given = constraints(A, b, Ae, be, None)
        self._handle = self._make(lambda out: call(lib.mrep_polyhedron_new, *given, out))._handle

    @classmethod
    def of(
        cls, polytope: Polytope, *, tolerance: float | None = None, progress: Progress = None
    ) -> Polyhedron:
        """The rows of a polytope that is given by rows, such as a box, and else its `halfspaces`.

        >>> mrep.Polyhedron.of(Polytope.from_box([0], [2])).rows().b
        array([2., 0.])
        """
        inputs = (handle_of("polytope", polytope),)
        return cls._derive(lib.mrep_polyhedron_of, inputs, tolerance, progress)

    @classmethod
    def _derive(
        cls, function: Function, inputs: Arguments, tolerance: float | None, progress: Progress
    ) -> Polyhedron:
        return cls._make(lambda out: run(function, inputs, (out,), tolerance, progress))

    def _combine(self, function: Function, *inputs: Any) -> Polyhedron:
        return self._make(lambda out: call(function, self._handle, *inputs, out))

    def _verdict(
        self, function: Function, inputs: Arguments, tolerance: float | None, progress: Progress
    ) -> bool:
        answer = ffi.new("bool *")
        run(function, (self._handle, *inputs), (answer,), tolerance, progress)
        return bool(answer[0])

    @property
    def dim(self) -> int:
        """The dimension d of the space.

        >>> mrep.Polyhedron([1, 0, 0], 1).dim
        3
        """
        return int(lib.mrep_polyhedron_dim(self._handle))

    @property
    def inequality_count(self) -> int:
        """The number of rows in `A`.

        >>> mrep.Polyhedron(np.eye(2), [1, 1]).inequality_count
        2
        """
        return int(lib.mrep_polyhedron_inequality_count(self._handle))

    @property
    def equality_count(self) -> int:
        """The number of rows in `Ae`.

        >>> mrep.Polyhedron(Ae=[1, 1], be=1).equality_count
        1
        """
        return int(lib.mrep_polyhedron_equality_count(self._handle))

    def rows(self) -> Halfspaces:
        """`A`, `b`, `Ae` and `be`, as they were given and in their order.

        >>> mrep.Polyhedron([2, 0], 3).rows().A
        array([[2., 0.]])
        """
        with Matrices(4) as found:
            call(lib.mrep_polyhedron_rows, self._handle, *found.outs)
            return Halfspaces(found.matrix(0), found.vector(1), found.matrix(2), found.vector(3))

    def is_empty(self, *, tolerance: float | None = None, progress: Progress = None) -> bool:
        """Whether the rows conflict by more than their rounding.

        >>> mrep.Polyhedron([[1], [-1]], [0, -1]).is_empty()
        True
        """
        return self._verdict(lib.mrep_polyhedron_is_empty, (), tolerance, progress)

    def is_bounded(self, *, tolerance: float | None = None, progress: Progress = None) -> bool:
        """Whether the set holds no ray. An empty set is bounded.

        >>> mrep.Polyhedron(np.eye(2), [1, 1]).is_bounded()
        False
        """
        return self._verdict(lib.mrep_polyhedron_is_bounded, (), tolerance, progress)

    def support(
        self, directions: Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Any:
        """The largest `direction @ x` in the set: a float, or an array (m,) for directions (m, d).

        It is `inf` if there is none, and `-inf` if the set is empty.

        >>> mrep.Polyhedron(np.eye(2), [1, 2]).support([1, 1])
        3.0
        """
        array, dim, count = batch("directions", directions)
        values, inputs = np.empty(count), (self._handle, dim, count, pointer(array))
        run(lib.mrep_polyhedron_support, inputs, (pointer(values),), tolerance, progress)
        return values.item() if array.ndim == 1 else values

    def contains(
        self, points: Numbers, *, tolerance: float | None = None, progress: Progress = None
    ) -> Any:
        """Whether a point meets every row but for rounding: a bool, or an array for points (n, d).

        >>> mrep.Polyhedron([1, 1], 1).contains([[0, 1], [1, 1]])
        array([ True, False])
        """
        array, dim, count = batch("points", points)
        inside = np.empty(count, dtype=np.bool_)
        inputs, out = (self._handle, dim, count, pointer(array)), ffi.from_buffer("bool[]", inside)
        run(lib.mrep_polyhedron_contains, inputs, (out,), tolerance, progress)
        return inside.item() if array.ndim == 1 else inside

    def is_subset(
        self,
        other: Polyhedron | Polytope,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> bool:
        """Whether this set meets every row of `other`. It is also `H <= G`. An empty set does.

        >>> mrep.Polyhedron(np.eye(2), [1, 1]).is_subset(mrep.Polyhedron([1, 1], 2))
        True
        """
        outer = rows_handle_of("other", other, tolerance, progress)
        return self._verdict(lib.mrep_polyhedron_is_subset, (outer,), tolerance, progress)

    def row_roles(
        self, *, tolerance: float | None = None, progress: Progress = None
    ) -> NDArray[np.int32]:
        """For each row of `A`: 0 if it is redundant, 1 for a facet, and 2 for an implicit equality.

        Of rows that repeat each other, the first is the facet. An empty set is a ValueError.

        >>> mrep.Polyhedron([[1, 0], [2, 0], [0, 1], [0, -1]], [1, 2, 0, 0]).row_roles().tolist()
        [1, 0, 2, 2]
        """
        roles = np.empty(self.inequality_count, dtype=np.int32)
        out = ffi.from_buffer("int32_t[]", roles)
        run(lib.mrep_polyhedron_row_roles, (self._handle,), (out,), tolerance, progress)
        return roles

    def minimal(self, *, tolerance: float | None = None, progress: Progress = None) -> Polyhedron:
        """The same set by its facets and independent equalities. An empty one has the row 0 <= -1.

        >>> mrep.Polyhedron([[1, 0], [2, 0], [0, 1], [0, -1]], [1, 2, 0, 0]).minimal()
        <Polyhedron dim=2 inequality_count=1 equality_count=1>
        """
        return self._derive(lib.mrep_polyhedron_minimal, (self._handle,), tolerance, progress)

    def intersection(self, other: Polyhedron | Polytope) -> Polyhedron:
        """The points that both hold, by this set's rows and then the other's. It is also `H & G`.

        >>> mrep.Polyhedron([1], 1).intersection(mrep.Polyhedron([-1], 0)).is_bounded()
        True
        """
        second = rows_handle_of("other", other, None, None)
        return self._combine(lib.mrep_polyhedron_intersection, second)

    def translate(self, offset: Numbers) -> Polyhedron:
        """The set moved by a vector. It is also `H + offset` and `offset + H`.

        >>> mrep.Polyhedron([1, 1], 1).translate([2, 3]).rows().b
        array([6.])
        """
        shift = vector("offset", offset)
        return self._combine(lib.mrep_polyhedron_translate, len(shift), pointer(shift))

    def preimage(self, matrix: Numbers) -> Polyhedron:
        """The set of x with `matrix @ x` in this set, for a matrix (d, n) of any rank.

        >>> mrep.Polyhedron([2], 1).preimage([[1, 3]]).rows().A
        array([[2., 6.]])
        """
        entries = rows("matrix", matrix, order="K")
        return self._combine(lib.mrep_polyhedron_preimage, *entries.shape, column_major(entries))

    def minkowski_difference(
        self, other: Polytope, *, tolerance: float | None = None, progress: Progress = None
    ) -> Polyhedron:
        """The set of x for which `x + other` lies in this set. It may be empty.

        >>> square = Polytope.from_box([-1, -1], [1, 1])
        >>> mrep.Polyhedron([1, 1], 5).minkowski_difference(square).rows().b
        array([3.])
        """
        inputs = self._handle, handle_of("other", other)
        return self._derive(lib.mrep_polyhedron_difference, inputs, tolerance, progress)

    def to_polytope(
        self,
        M: Numbers | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Polytope | None:
        """The set, or its image under a matrix, as a `Polytope`. It is None if the set is empty.

        It is an `UnboundedError` unless the image is bounded. The set itself need not be.

        >>> mrep.Polyhedron([[1, 0], [-1, 0]], [1, 1]).to_polytope([[3, 0]]).bounds()
        Bounds(lower=array([-3.]), upper=array([3.]))
        """
        matrix: Arguments = 0, 0, NULL
        if M is not None:
            entries = rows("M", M, order="K")
            matrix = *entries.shape, column_major(entries)
        inputs = self._handle, *matrix
        return Polytope._find(lib.mrep_polyhedron_to_polytope, inputs, tolerance, progress)

    def __repr__(self) -> str:
        equalities = f" equality_count={self.equality_count}" if self.equality_count else ""
        return f"<Polyhedron dim={self.dim} inequality_count={self.inequality_count}{equalities}>"

    def __add__(self, offset: Numbers) -> Polyhedron:
        return self.translate(offset)

    def __radd__(self, offset: Numbers) -> Polyhedron:
        return self.translate(offset)

    def __sub__(self, offset: Numbers) -> Polyhedron:
        if isinstance(offset, Polytope):
            raise TypeError("H - P is ambiguous: write H.minkowski_difference(P)")
        return self.translate(-vector("offset", offset))

    def __and__(self, other: Polyhedron | Polytope) -> Any:
        return other.cut(*self.rows()) if isinstance(other, Polytope) else self.intersection(other)

    def __rand__(self, other: Polytope) -> Any:
        return self & other

    def __contains__(self, point: Numbers) -> bool:
        if isinstance(point, Polytope | Polyhedron):
            raise TypeError("`in` asks about a point: write P <= H for a subset")
        return bool(self.contains(vector("point", point, self.dim)))

    def __le__(self, other: Polyhedron | Polytope) -> bool:
        return self.is_subset(other) if isinstance(other, Polyhedron | Polytope) else NotImplemented

    def __ge__(self, other: Polyhedron | Polytope) -> bool:
        if isinstance(other, Polytope):
            return other.lies_in(self)
        return other.is_subset(self) if isinstance(other, Polyhedron) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polyhedron | Polytope):
            return NotImplemented
        return self is other or (self.dim == other.dim and self >= other and self <= other)

    __hash__ = None  # type: ignore[assignment]

    def __reduce__(self) -> tuple[Any, ...]:
        return Polyhedron, tuple(self.rows())

    def __copy__(self) -> Polyhedron:
        return self

    def __deepcopy__(self, memo: object) -> Polyhedron:
        return self
