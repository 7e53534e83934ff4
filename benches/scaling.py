"""Time and peak memory at ten times the usual sizes. Each size runs in a process of its own."""

import sys
from collections.abc import Callable, Iterator
from functools import partial

import mrep
from library import Array, gaussian, sum_of_hulls
from measure import Row, timer
from mrep import Polytope
from processes import printed_by, reset_peak, status
from solvers import toward_a_vertex

Work = Callable[[Polytope, Array], Callable[[], object]]


def support(count: int) -> Work:
    return lambda ours, _: partial(ours.support, gaussian(count, ours.dim))


def mapping(ours: Polytope, _: Array) -> Callable[[], object]:
    matrix = gaussian(ours.dim, ours.dim)
    return lambda: matrix.T @ ours


def containment(ours: Polytope, clouds: Array) -> Callable[[], object]:
    point = toward_a_vertex(clouds, 0.99)
    return lambda: ours.contains(point)


def listing(ours: Polytope, _: Array) -> Callable[[], object]:
    return ours.vertices


# The usual number of summands, their points, the dimension, and the work.
CASES: dict[str, tuple[int, int, int, Work]] = {
    "Support, d = 100": (1000, 10, 100, support(1000)),
    "Support, d = 3": (1000, 10, 3, support(1000)),
    "Map, d = 100": (1000, 10, 100, mapping),
    "Containment, d = 10": (1000, 10, 10, containment),
    "Containment, d = 50": (200, 10, 50, containment),
    "Vertices, d = 2": (1000, 10, 2, listing),
    "Vertices, d = 3": (50, 10, 3, listing),
    "Vertices, d = 4": (10, 8, 4, listing),
    "One direction": (100_000, 10, 10, support(1)),
}
# Vertices grow with the power d − 1 of the summands, so these give ten times the vertices.
GROWTH = {"Vertices, d = 3": 3.2, "Vertices, d = 4": 2.2}
# The most that ten times the size may cost, and the goal.
TARGETS = {"Map, d = 100": (13, 10)}


def child(name: str, count: int) -> None:
    """Prints the best time, and the peak memory of the set and the call together."""
    _, size, dim, work = CASES[name]
    mrep.set_threads(1)
    clouds = gaussian(count, size, dim)
    work(sum_of_hulls(clouds[:2]), clouds[:2])()
    before = reset_peak()
    run = timer(work(sum_of_hulls(clouds), clouds))
    first = run()
    peak = status("VmHWM") - before
    print(min(first, *(run() for _ in range(4))), peak)


def memory() -> Iterator[Row]:
    count, size, dim, _ = CASES["One direction"]
    peak, basis = printed_by(__file__, "One direction", count)[1], 8 * dim * count * (size - 1)
    yield Row(
        "Memory of a queried sum, d = 10, ten points a leaf",
        "8·d·h",
        peak,
        basis,
        most=2.5,
        unit="B",
    )


def ten_times() -> Iterator[Row]:
    for name, (count, _, _, _) in CASES.items():
        if name != "One direction":
            larger = round(count * GROWTH.get(name, 10))
            large, usual = printed_by(__file__, name, larger), printed_by(__file__, name, count)
            peer = f"ours, {count:,} sets"
            most, goal = TARGETS.get(name, (None, None))
            work = f"{name}, {larger:,} sets: time"
            yield Row(work, peer, large[0], usual[0], most=most, goal=goal, cost=True)
            yield Row(
                f"{name}, {larger:,} sets: peak memory",
                peer,
                large[1],
                usual[1],
                unit="B",
                cost=True,
            )


if __name__ == "__main__":
    child(sys.argv[1], int(sys.argv[2]))
