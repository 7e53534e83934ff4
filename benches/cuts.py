"""Cut sets beside HiGHS, which gets the reduced problem and keeps its basis, and beside ZonoOpt."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce

import highspy
import numpy as np
import zonoopt
from scipy import sparse

from library import Array, constrained, gaussian, nonempty, sum_of_hulls, zonotope
from measure import Row, Timer, agree, race, timer
from mrep import Polytope
from processes import printed_by, reset_peak, status

Limits = tuple[Array, Array]
METHODS = (
    {"solver": "simplex"},
    {"solver": "simplex", "presolve": "off"},
    {"solver": "ipm", "presolve": "off", "run_crossover": "off"},
)
FAILED = highspy.HighsStatus.kError


class Program:
    """max cost·x for rows and columns within their limits. A solve starts from the last basis."""

    def __init__(
        self, matrix: Array, rows: Limits, columns: Limits, method: dict[str, str]
    ) -> None:
        entries, model = sparse.csc_matrix(matrix), highspy.HighsLp()
        model.num_row_, model.num_col_ = entries.shape
        model.row_lower_, model.row_upper_ = rows
        model.col_lower_, model.col_upper_ = columns
        model.col_cost_, model.sense_ = np.zeros(model.num_col_), highspy.ObjSense.kMaximize
        stored = model.a_matrix_
        stored.start_, stored.index_, stored.value_ = entries.indptr, entries.indices, entries.data
        self.indices = np.arange(model.num_col_, dtype=np.int32)
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options: dict[str, str | int] = {"output_flag": False, "threads": 1, **method}
        for name, value in options.items():
            self.highs.setOptionValue(name, value)
        self.highs.passModel(model)

    def maximum(self, cost: Array) -> float:
        self.highs.changeColsCost(len(cost), self.indices, cost)
        # A solve from the last basis can fail, and the objective then reads as 0.
        if self.highs.run() == FAILED:
            self.highs.clearSolver()
            status = self.highs.run()
            assert status != FAILED, "HiGHS failed from a cold start too"
        return float(self.highs.getObjectiveValue())

    def is_feasible(self) -> bool:
        self.highs.clearSolver()
        self.highs.run()
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def best_of(peer: Callable[[dict[str, str]], Callable[[], object]]) -> Timer:
    """The timer of the quickest method."""
    return min((timer(peer(method)) for method in METHODS), key=lambda run: min(run(), run()))


def near(ours: Array, peer: Sequence[float]) -> None:
    """HiGHS works to 1e-7."""
    np.testing.assert_allclose(ours, peer, rtol=1e-6)


def per_direction(times: tuple[float, float], count: int) -> tuple[float, float]:
    return times[0] / count, times[1] / count


def cut_sum_rows(count: int, least: float, goal: float) -> Iterator[Row]:
    clouds, normals, others = gaussian(1000, 10, 100), gaussian(count, 100), gaussian(8, 100)
    points = clouds.reshape(-1, 100)
    limits = normals @ clouds.mean(1).sum(0)
    # Each direction leans on every row, so they all bind.
    directions = others + normals.sum(0)
    ours = nonempty(sum_of_hulls(clouds).cut(normals, limits))
    matrix = sparse.vstack([normals @ points.T, sparse.kron(sparse.eye(1000), np.ones(10))])
    rows = np.r_[np.full(count, -np.inf), np.ones(1000)], np.r_[limits, np.ones(1000)]
    costs = directions @ points.T

    def peer(method: dict[str, str]) -> Callable[[], list[float]]:
        program = Program(matrix, rows, (np.zeros(10_000), np.full(10_000, np.inf)), method)
        return lambda: [program.maximum(cost) for cost in costs]

    def one_by_one() -> Array:
        return np.array([ours.support(direction) for direction in directions])

    near(one_by_one(), peer(METHODS[0])())
    assert np.allclose(ours.support_points(directions).points @ normals.T, limits, atol=1e-6)
    rival = best_of(peer)
    times = per_direction(race(timer(lambda: ours.support(directions)), rival), len(directions))
    work = f"Support of 1,000 ten-point sets summed, d = 100, rows that cut it: {count}"
    yield Row(work, "HiGHS", *times, least=least, goal=goal)
    if count == 1:
        times = per_direction(race(timer(one_by_one), rival), len(directions))
        yield Row("The same, one direction a call", "HiGHS", *times)


def cut_sums() -> Iterator[Row]:
    for count, least, goal in ((1, 50, 200), (5, 20, 100), (20, 5, 30)):
        yield from cut_sum_rows(count, least, goal)


def given_rows() -> Iterator[Row]:
    normals, directions = gaussian(200, 25), gaussian(1000, 25)
    ours, free = constrained(normals, np.ones(200)), np.full(25, np.inf)

    def peer(method: dict[str, str]) -> Callable[[], list[float]]:
        program = Program(normals, (np.full(200, -np.inf), np.ones(200)), (-free, free), method)
        return lambda: [program.maximum(direction) for direction in directions]

    near(ours.support(directions), peer(METHODS[0])())
    times = race(timer(lambda: ours.support(directions)), best_of(peer))
    yield Row("Support of 200 rows, d = 25, 1,000 directions", "HiGHS", *times, least=3, goal=20)


def batteries(periods: int) -> list[tuple[Limits, Limits]]:
    """The limits on the energy and on the power of each of 100."""
    sizes, ones = np.random.default_rng(0).uniform(0.5, 1.5, (100, 3)), np.ones(periods)
    return [((-2 * a * ones, 4 * b * ones), (-c * ones, c * ones)) for a, b, c in sizes]


def fleet(periods: int) -> Polytope:
    sums, eye = np.tri(periods), np.eye(periods)
    return reduce(
        Polytope.minkowski_sum,
        (
            constrained(np.vstack([-sums, sums, -eye, eye]), np.r_[-low, high, -least, most])
            for (low, high), (least, most) in batteries(periods)
        ),
    )


def stored_energy(periods: int) -> Array:
    """A battery in the sparse form that suits HiGHS: eₜ − eₜ₋₁ − uₜ = 0, with bounds on u and e."""
    eye = np.eye(periods)
    return np.hstack([-eye, eye - np.eye(periods, k=-1)])


def schedule_limits(energy: Limits, power: Limits) -> Limits:
    return np.r_[power[0], energy[0]], np.r_[power[1], energy[1]]


def fleet_memory() -> float:
    """The peak of building and asking the fleet, for a process of its own."""
    before = reset_peak()
    fleet(96).support(gaussian(4, 96))
    return status("VmHWM") - before


def fleets() -> Iterator[Row]:
    ours, prices, zeros = fleet(96), gaussian(4, 96), np.zeros(96)

    def peer(method: dict[str, str]) -> Callable[[], list[float]]:
        programs = [
            Program(stored_energy(96), (zeros, zeros), schedule_limits(*battery), method)
            for battery in batteries(96)
        ]
        costs = [np.r_[price, zeros] for price in prices]
        return lambda: [sum(program.maximum(cost) for program in programs) for cost in costs]

    near(ours.support(prices), peer(METHODS[0])())
    times = per_direction(race(timer(lambda: ours.support(prices)), best_of(peer)), len(prices))
    work = "Support of 100 batteries summed, 96 periods"
    yield Row(work, "HiGHS, one by one", *times, least=1, goal=5)
    peak = printed_by(__file__)[0]
    yield Row("The same: peak memory", "the limit", peak, 200e6, most=1, unit="B")

    small = fleet(24)
    vertex = small.support_points(gaussian(1, 24)).points[0]

    def holds(method: dict[str, str], share: float = 0.99) -> Callable[[], bool]:
        matrix = sparse.vstack(
            [
                sparse.kron(sparse.eye(100), stored_energy(24)),
                sparse.kron(np.ones(100), sparse.eye(24, 48)),
            ]
        )
        lower, upper = np.hstack([schedule_limits(*battery) for battery in batteries(24)])
        limits = np.r_[np.zeros(2400), share * vertex]
        return Program(matrix, (limits, limits), (lower, upper), method).is_feasible

    for share in (0.99, 1.01):
        assert small.contains(share * vertex) == holds(METHODS[0], share)() == (share < 1)
    times = race(timer(lambda: small.contains(0.99 * vertex)), best_of(holds))
    work = "Containment in 100 batteries summed, 24 periods"
    yield Row(work, "HiGHS", *times, least=1.5, goal=10)
    whole = best_of(lambda method: lambda: holds(method)())
    times = race(timer(lambda: fleet(24).contains(0.99 * vertex)), whole)
    yield Row("The same, with making the sets and the model", "HiGHS", *times, least=1.5, goal=10)


def intersected_zonotopes() -> Iterator[Row]:
    generators, directions = gaussian(2, 500, 50), gaussian(4, 50)
    first = zonotope(np.zeros(50), generators[0])
    reach = np.sign(generators @ gaussian(50)).reshape(-1) @ generators.reshape(-1, 50)
    center, ones = 0.5 * reach, np.ones(1000)
    second = zonotope(center, generators[1])
    ours, matrix = nonempty(first & second), np.vstack([generators[0], -generators[1]]).T
    costs = np.hstack([directions @ generators[0].T, np.zeros((4, 500))])
    theirs = [
        zonoopt.Zono(sparse.csc_matrix(each.T), middle)
        for each, middle in zip(generators, (np.zeros(50), center), strict=True)
    ]
    both = zonoopt.intersection(*theirs)

    def support(method: dict[str, str]) -> Callable[[], list[float]]:
        program = Program(matrix, (center, center), (-ones, ones), method)
        return lambda: [program.maximum(cost) for cost in costs]

    def meets(method: dict[str, str]) -> Callable[[], bool]:
        return Program(matrix, (center, center), (-ones, ones), method).is_feasible

    near(ours.support(directions), support(METHODS[0])())
    # ZonoOpt's default settings stop at about two digits.
    agree(np.round([both.support(d) for d in directions] / ours.support(directions), 1), np.ones(4))
    assert meets(METHODS[0])() and not both.is_empty()
    ask, make = timer(lambda: ours.support(directions)), timer(lambda: first & second)
    for question, name, mine, peer, count in (
        ("Support", "HiGHS", ask, best_of(support), 4),
        ("Support", "ZonoOpt", ask, timer(lambda: [both.support(d) for d in directions]), 4),
        ("Emptiness", "HiGHS", make, best_of(meets), 1),
        ("Emptiness", "ZonoOpt", make, timer(lambda: zonoopt.intersection(*theirs).is_empty()), 1),
    ):
        work = f"{question} of two intersected zonotopes, d = 50, h = 500"
        yield Row(work, name, *per_direction(race(mine, peer, 2), count), least=1, goal=10)


if __name__ == "__main__":
    print(fleet_memory())
