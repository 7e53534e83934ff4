"""Linear systems, and what their trajectories can do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeAlias, final

import numpy as np

from ._arguments import Array, Numbers, doubles, natural, output, pointer, real, vector, wrong_shape
from ._calls import Progress, call, run
from ._errors import LimitError
from ._handle import Matrices, handle_of, owned, rows_handle_of
from ._library import NULL, ffi, lib
from ._maps import is_sparse, map_of
from ._polyhedron import Polyhedron
from ._polytope import Polytope
from ._results import Peak, Trajectory, Verdict
from ._tube import Coordinates, Tube, draw_trajectory

Horizon: TypeAlias = float | Sequence[float] | Array

DISCRETE, CONSTANT_INPUTS = 1, 2
# A picture of a trajectory has about this many points, besides those at which its input switches.
POINTS = 500


def window(horizon: Horizon) -> tuple[float, float]:
    times = doubles("horizon", horizon)
    if times.shape not in ((), (2,)):
        raise wrong_shape("horizon", times, "a time, or two")
    return (float(times[0]), float(times[1])) if times.ndim else (0.0, float(times))


def trajectory_in(found: Matrices) -> Trajectory:
    return Trajectory(found.vector(0), found.vector(1), found.vectors(2))


def kept(name: str, matrix: Any) -> Any:
    """A copy that later changes don't reach."""
    return matrix.copy() if is_sparse(matrix) else doubles(name, matrix, "K").copy("K")


@final
class LinearSystem:
    """The system `x' = A @ x + B @ u`, or `x = A @ x + B @ u` if it is `discrete`. It never changes.

    u is any point of `inputs`, and may change at any time unless `constant_inputs` is true. Without
    `B` it is added as it is, and a vector `B` is one column. SciPy's sparse matrices stay sparse. Time
    starts at 0, and a discrete system counts it in steps. A `horizon` is the last time, or the first
    and the last.

    >>> spring = mrep.LinearSystem([[0, 1], [-1, 0]], [0, 1], Polytope.from_box([-1], [1]))
    >>> rest = Polytope.from_vertices([[0, 0]])
    >>> round(spring.peak(rest, [1, 0], 2 * np.pi).upper, 6)
    4.0
    """

    __slots__ = ("__weakref__", "_given", "_handle")

    def __init__(
        self,
        A: Numbers,
        B: Numbers | None = None,
        inputs: Polytope | None = None,
        discrete: bool = False,
        constant_inputs: bool = False,
    ) -> None:
        a, b = kept("A", A), None if B is None else kept("B", B)
        if a.ndim == 0:
            a = a.reshape(1, 1)
        if b is not None and b.ndim < 2:
            b = b.reshape((1, -1) if a.shape == (1, 1) else (-1, 1))
        parts = (
            map_of("A", a),
            NULL if b is None else map_of("B", b),
            NULL if inputs is None else handle_of("inputs", inputs),
            DISCRETE * bool(discrete) + CONSTANT_INPUTS * bool(constant_inputs),
        )
        self._given = a, b, inputs, bool(discrete), bool(constant_inputs)
        self._handle = owned(
            "mrep_system", lib.mrep_system_free, lambda out: call(lib.mrep_system_new, *parts, out)
        )

    @property
    def dim(self) -> int:
        """The number d of states.

        >>> mrep.LinearSystem(np.eye(3)).dim
        3
        """
        return int(lib.mrep_system_dim(self._handle))

    @property
    def input_dim(self) -> int:
        """The length m of an input, which is 0 if there is none.

        >>> mrep.LinearSystem(np.eye(3), [1, 0, 0], Polytope.from_box([0], [1])).input_dim
        1
        """
        return int(lib.mrep_system_input_dim(self._handle))

    @property
    def is_discrete(self) -> bool:
        """Whether it counts its time in steps.

        >>> mrep.LinearSystem(np.eye(3), discrete=True).is_discrete
        True
        """
        return bool(lib.mrep_system_is_discrete(self._handle))

    def peak(
        self,
        start: Polytope,
        direction: Numbers,
        horizon: Horizon,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Peak:
        """Brackets the largest `direction @ x` from any point of `start`, at any time of the horizon.

        Both ends hold but for rounding. They differ by at most `tolerance` times the range of that
        largest value over the horizon, plus the rounding of its terms. If the system amplifies rounding
        beyond that, it raises `NumericalError`. There is no step size to choose.

        >>> turn = mrep.LinearSystem([[0, 1], [-1, 0]])
        >>> lower, upper, trajectory = turn.peak(Polytope.from_vertices([[0, 1]]), [1, 0], 3)
        >>> round(lower, 8), round(upper, 8), round(float(trajectory.times[-1]), 3)
        (1.0, 1.0, 1.571)
        """
        along, ends = vector("direction", direction), ffi.new("double[2]")
        inputs = self._handle, handle_of("start", start), len(along), pointer(along)
        with Matrices(3) as found:
            outputs = ends, ends + 1, *found.outs
            run(lib.mrep_system_peak, (*inputs, *window(horizon)), outputs, tolerance, progress)
            return Peak(ends[0], ends[1], trajectory_in(found))

    def verify(
        self,
        start: Polytope,
        horizon: Horizon,
        safe: Polyhedron | Polytope | None = None,
        avoid: Polyhedron | Polytope | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Verdict:
        """Whether all trajectories from `start` stay in `safe`, or out of `avoid`. Give one of the two.

        Within the region's slack a trajectory counts as being in it, and a graze that can't be settled
        raises `NumericalError`. The verdict is true only if the system is safe, and otherwise has a
        trajectory that fails at its last time.

        >>> turn, start = mrep.LinearSystem([[0, 1], [-1, 0]]), Polytope.from_vertices([[0, 1]])
        >>> bool(turn.verify(start, 10, avoid=mrep.Polyhedron(-np.eye(2), [-0.8, -0.8])))
        True
        >>> verdict = turn.verify(start, 10, safe=mrep.Polyhedron([1, 0], 0.99))
        >>> verdict.is_safe, bool(turn.simulate(*verdict.trajectory)[-1, 0] > 0.99)
        (False, True)
        """
        if (safe is None) == (avoid is None):
            raise TypeError("give one region, as safe or as avoid")
        name, region = ("safe", safe) if avoid is None else ("avoid", avoid)
        rows, answer = rows_handle_of(name, region, tolerance, progress), ffi.new("bool *")
        inputs = self._handle, handle_of("start", start), rows, safe is None, *window(horizon)
        with Matrices(3) as found:
            run(lib.mrep_system_verify, inputs, (answer, *found.outs), tolerance, progress)
            return Verdict(bool(answer[0]), None if answer[0] else trajectory_in(found))

    def reach(
        self,
        start: Polytope,
        horizon: float,
        steps: SupportsIndex,
        output: Numbers | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Tube:
        """Sets that hold `output @ x` `at` equal steps from 0 to `horizon`, and `during` each step.

        They share their parts, so n steps take O(n). Those at the times are exact if the system is
        discrete, or has no input that can change. A step that is too long is split inside. For a
        discrete system `steps` equals `horizon`, and `during` is None.

        >>> decay = mrep.LinearSystem([[-1]])
        >>> at, during = decay.reach(Polytope.from_box([1], [2]), np.log(4), 2)
        >>> mrep.support_many(at, [1]).round(9), len(during)
        (array([2. , 1. , 0.5]), 2)
        """
        count, last = natural("steps", steps), real("horizon", horizon)
        shown = NULL if output is None else map_of("output", output)
        inputs = self._handle, handle_of("start", start), last, count, shown
        slots = room_for_sets(count + 1 + (0 if self.is_discrete else count))
        try:
            outputs = slots, NULL if self.is_discrete else slots + count + 1
            run(lib.mrep_system_reach, inputs, outputs, tolerance, progress)
            sets = [Polytope._adopt(slots + i) for i in range(len(slots))]
        except BaseException:
            for index in np.flatnonzero(np.frombuffer(ffi.buffer(slots), np.uintp)):
                lib.mrep_free(slots[int(index)])
            raise
        during = None if self.is_discrete else sets[count + 1 :]
        return Tube(
            sets[: count + 1],
            during,
            last,
            self,
            None if output is None else kept("output", output),
        )

    def simulate(
        self,
        start: Numbers,
        times: Numbers,
        inputs: Numbers | None = None,
        *,
        tolerance: float | None = None,
        progress: Progress = None,
    ) -> Array:
        """The state at each of n + 1 `times` that rise from 0, as rows.

        Each of the n rows of `inputs` acts from one time to the next, and need not lie in the system's
        set. Each entry is within `tolerance` of itself, or within the rounding of the state's largest.

        >>> mass = mrep.LinearSystem([[0, 1], [0, 0]], [0, 1], Polytope.from_box([-1], [1]))
        >>> mass.simulate([0, 0], [0, 1, 2], [[1], [-1]])
        array([[0. , 0. ],
               [0.5, 1. ],
               [1. , 0. ]])
        """
        first, instants = vector("start", start), vector("times", times)
        if not len(instants):
            raise ValueError("times is empty, but must begin with 0")
        shape = len(instants) - 1, self.input_dim
        held = doubles("inputs", () if inputs is None else inputs)
        if held.shape != shape and (
            held.ndim > 1 or held.size != shape[0] * shape[1] or min(shape) > 1
        ):
            raise wrong_shape("inputs", held, str(shape))
        states = output(len(instants), len(first))
        arguments = len(first), pointer(first), shape[0], pointer(instants), shape[1], pointer(held)
        run(
            lib.mrep_system_simulate,
            (self._handle, *arguments),
            (pointer(states),),
            tolerance,
            progress,
        )
        return states

    def plot(
        self,
        trajectory: Trajectory,
        coordinates: Coordinates = 0,
        output: Numbers | None = None,
        *,
        ax: Any = None,
        **style: Any,
    ) -> Any:
        """Draws one coordinate of a trajectory over time, or two against each other, and returns the line.

        They are coordinates of `output @ x`, or of the state. A dot marks the end. Other keywords go
        to Matplotlib's `plot`. `Tube.plot` draws a tube and a trajectory in one call.

        >>> turn = mrep.LinearSystem([[0, 1], [-1, 0]])
        >>> line = turn.plot(turn.peak(Polytope.from_vertices([[0, 1]]), [1, 0], 3).trajectory)
        >>> round(float(line.get_ydata()[-1]), 8)
        1.0
        """
        start, times, inputs = (np.asarray(each, float) for each in trajectory)
        even = np.linspace(0, times[-1], POINTS)
        dense = np.union1d(times, even.round() if self.is_discrete else even)
        states = self.simulate(start, dense, inputs[np.searchsorted(times, dense[1:]) - 1])
        shown: Any = (
            output
            if output is None or is_sparse(output)
            else np.atleast_2d(doubles("output", output))
        )
        values = states if shown is None else (shown @ states.T).T
        return draw_trajectory(dense, values, coordinates, ax, style)

    def __repr__(self) -> str:
        kind = " discrete" if self.is_discrete else ""
        return f"<LinearSystem dim={self.dim} input_dim={self.input_dim}{kind}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return LinearSystem, self._given

    def __copy__(self) -> LinearSystem:
        return self

    def __deepcopy__(self, memo: object) -> LinearSystem:
        return self


def room_for_sets(count: int) -> Any:
    try:
        return ffi.new("mrep_polytope *[]", count)
    except (MemoryError, OverflowError):
        raise LimitError(f"there is no memory for {count} sets") from None
