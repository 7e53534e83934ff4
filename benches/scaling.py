"""Time and peak memory at ten times the usual sizes. Each size runs in a process of its own."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from library import Array, Set, call, gaussian, sum_of_hulls
from measure import Row, timer
from solvers import toward_a_vertex

Work = Callable[[Set, Array], Callable[[], object]]


def support(count: int) -> Work:
    return lambda ours, _: partial(ours.support, gaussian(count, ours.dim))


def mapping(ours: Set, _: Array) -> Callable[[], object]:
    matrix = gaussian(ours.dim, ours.dim)
    return lambda: ours.times(matrix)


def containment(ours: Set, clouds: Array) -> Callable[[], object]:
    point = toward_a_vertex(clouds, 0.99)
    return lambda: ours.contains(point)


def listing(ours: Set, _: Array) -> Callable[[], object]:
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


def status(field: str) -> float:
    found = re.search(field + r":\s+(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return 1024 * float(found[1])


def reset_peak() -> float:
    """Returns the resident set, from which the peak starts again."""
    Path("/proc/self/clear_refs").write_text("5")
    return status("VmRSS")


def child(name: str, count: int) -> None:
    """Prints the best time, and the peak memory of the set and the call together."""
    _, size, dim, work = CASES[name]
    call("set_threads", 1)
    clouds = gaussian(count, size, dim)
    work(sum_of_hulls(clouds[:2]), clouds[:2])()
    before = reset_peak()
    run = timer(work(sum_of_hulls(clouds), clouds))
    first = run()
    peak = status("VmHWM") - before
    print(min(first, *(run() for _ in range(4))), peak)


def measured(name: str, count: int) -> list[float]:
    command = [sys.executable, "-B", __file__, name, str(count)]
    return [float(word) for word in subprocess.check_output(command).split()]


def memory() -> Iterator[Row]:
    count, size, dim, _ = CASES["One direction"]
    peak, basis = measured("One direction", count)[1], 8 * dim * count * (size - 1)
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
            large, usual = measured(name, larger), measured(name, count)
            peer = f"ours, {count:,} sets"
            yield Row(f"{name}, {larger:,} sets: time", peer, large[0], usual[0], cost=True)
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
