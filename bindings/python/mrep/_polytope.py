"""The public class: the groups of methods, with Python's operators and protocols."""

from __future__ import annotations

from typing import final

from ._approximate import Approximations
from ._arguments import Numbers, doubles, real, vector
from ._construct import Constructors
from ._extras import Extras
from ._handle import RowsHandle


@final
class Polytope(Constructors, Approximations, Extras):
    """A bounded convex polytope that is not empty, and never changes.

    The `from_*` class methods make one. A point, a direction or a generator is a row.

    ==================  ==================================================================
    `P + Q`, `P + v`    The Minkowski sum, and the set moved by a vector
    `A @ P`, `2 * P`    The image under a matrix, and the scaled set
    `P & Q`             The intersection, or None if it is empty
    `x in P`            Whether the set holds a point
    `P <= Q`, `P == Q`  Whether Q holds all of P, and whether each holds the other
    ==================  ==================================================================

    Many methods take two keywords. `tolerance` is relative to the set's width along each
    coordinate, and is 1e-9 by default. `progress` is True for a progress bar, or a function. That
    gets a growing count of steps at least every 100 ms, and cancels the call by returning False.

    >>> triangle = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]])
    >>> X = np.diag([1, 2]) @ (triangle + Polytope.from_box([-1, -1], [1, 1])) + [0, 1]
    >>> X.support([0, 1]), [3, 0] in X, triangle <= X
    (7.0, True, True)
    """

    __slots__ = ()
    # An array on the left of an operator then leaves the whole operation to this class.
    __array_ufunc__ = None
    # So does a Series of pandas, whose own priority is 3,000.
    __pandas_priority__ = 5000

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise TypeError(
            "make a Polytope with Polytope.from_vertices, from_box, from_zonotope, "
            "from_constraints or another from_* method"
        )

    def __repr__(self) -> str:
        cuts = f" constraint_count={self.constraint_count}" if self.constraint_count else ""
        return f"<Polytope dim={self.dim} basis_count={self.basis_count}{cuts}>"

    def __add__(self, other: Polytope | Numbers) -> Polytope:
        if other is None or isinstance(other, Polytope):
            return self.minkowski_sum(other)
        return self.translate(other)

    def __radd__(self, other: Numbers) -> Polytope:
        # The built-in `sum` starts from 0.
        return self if type(other) is int and other == 0 else self + other

    def __neg__(self) -> Polytope:
        return self.scale(-1.0)

    def __sub__(self, offset: Numbers) -> Polytope:
        if isinstance(offset, Polytope):
            raise TypeError("P - Q is ambiguous: write P.minkowski_difference(Q) or P + (-Q)")
        return self.translate(-vector("offset", offset))

    def __rsub__(self, offset: Numbers) -> Polytope:
        return -self + offset

    def __mul__(self, factor: float) -> Polytope:
        if isinstance(factor, Polytope) or doubles("factor", factor).ndim:
            raise TypeError("* scales a set by a number: write A @ P for a matrix")
        return self.scale(factor)

    def __rmul__(self, factor: float) -> Polytope:
        return self * factor

    def __truediv__(self, divisor: float) -> Polytope:
        return self.scale(1 / real("divisor", divisor))

    def __rmatmul__(self, matrix: Numbers) -> Polytope:
        return self.linear_map(matrix)

    def __and__(self, other: Polytope) -> Polytope | None:
        return NotImplemented if isinstance(other, RowsHandle) else self.intersection(other)

    def __contains__(self, point: Numbers) -> bool:
        if isinstance(point, Polytope):
            raise TypeError("`in` asks about a point: write P <= Q for a subset")
        return bool(self.contains(vector("point", point, self.dim)))

    def __le__(self, other: Polytope) -> bool:
        return self.is_subset(other) if isinstance(other, Polytope) else NotImplemented

    def __ge__(self, other: Polytope) -> bool:
        return other.is_subset(self) if isinstance(other, Polytope) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polytope):
            return NotImplemented
        return self is other or (self.dim == other.dim and self <= other <= self)

    # Sets that are equal within a tolerance can't be given the same hash.
    __hash__ = None  # type: ignore[assignment]

    def __getstate__(self) -> bytes:
        return self.serialize()

    def __setstate__(self, stored: bytes) -> None:
        self._handle = self.deserialize(stored)._handle

    def __copy__(self) -> Polytope:
        return self

    def __deepcopy__(self, memo: object) -> Polytope:
        return self
