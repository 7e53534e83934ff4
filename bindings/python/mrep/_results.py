"""The results that have several parts. Each unpacks as a tuple."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array

Indices = NDArray[np.intp]


class Bounds(NamedTuple):
    """The corners of an axis-aligned box."""

    lower: Array
    upper: Array


class SupportPoints(NamedTuple):
    """The support value in each direction, and a point of the set that attains it."""

    values: Any
    points: Array


class Location(NamedTuple):
    """Whether a set holds a point, with `factors` if it does and a `separator` if it doesn't.

    In a condition it counts as `inside`.
    """

    inside: bool
    factors: Array | None
    separator: Array | None

    def __bool__(self) -> bool:
        return self.inside


class Nearest(NamedTuple):
    """The distance between two sets, and a point of each that attains it."""

    distance: float
    first: Array
    second: Array


class Ball(NamedTuple):
    """A Euclidean ball."""

    center: Array
    radius: float


class Halfspaces(NamedTuple):
    """The set of x with `A @ x <= b` and `Ae @ x == be`."""

    A: Array
    b: Array
    Ae: Array
    be: Array


class Faces(NamedTuple):
    """The vertices as rows, and for each facet the indices of those that lie on it."""

    vertices: Array
    facets: list[Indices]


class Zonotope(NamedTuple):
    """The set of `center + y @ generators` for y in [-1, 1]^h."""

    center: Array
    generators: Array


class Chain(NamedTuple):
    """The C-representation: the start `s`, the steps in the rows of `B`, and the end `e`."""

    s: Array
    B: Array
    e: Array


class MRepresentation(NamedTuple):
    """The set of `s + np.prod(alpha ** E, axis=1) @ B` for alpha in [0, 1]^p."""

    s: Array
    B: Array
    E: Array | None


class ZRepresentation(NamedTuple):
    """The set of `c + np.prod(alpha ** E, axis=1) @ G` for alpha in [-1, 1]^p."""

    c: Array
    G: Array
    E: Array | None


class Lifted(NamedTuple):
    """The set of `c + y @ G` for y in [0, 1]^n with `A @ y == b`.

    `A` is sparse, and comes as `(values, (rows, columns))`. That is what SciPy's constructors
    take, as in `scipy.sparse.csr_array(A, shape=(len(b), len(G)))`.
    """

    c: Array
    G: Array
    A: tuple[Array, tuple[Indices, Indices]]
    b: Array


class Trajectory(NamedTuple):
    """A `start`, n + 1 `times` from 0, and n rows of `inputs` that each act from one time to the next.

    `system.simulate(*trajectory)` gives its states.
    """

    start: Array
    times: Array
    inputs: Array


class Peak(NamedTuple):
    """No trajectory exceeds `upper`, and `trajectory` attains `lower` at its last time."""

    lower: float
    upper: float
    trajectory: Trajectory


class Verdict(NamedTuple):
    """Whether a system is safe, and else a `trajectory` that fails at its last time.

    In a condition it counts as `is_safe`.
    """

    is_safe: bool
    trajectory: Trajectory | None

    def __bool__(self) -> bool:
        return self.is_safe
