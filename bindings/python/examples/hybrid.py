"""A bouncing ball, followed through its guard and its reset: how high can it get after each bounce?

The state is the height, the speed and a clock. The ball has drag, and gusts add to its weight in any
way over time. Where it meets the ground, it loses a quarter of its speed.

Usage: python hybrid.py [picture.png]. The picture needs Matplotlib.
"""

import sys
from functools import reduce

import numpy as np

import mrep
from mrep import Polytope

DRAG, PULLS, RESTITUTION, BOUNCES = 0.1, (-9.9, -9.7), 0.75, 4
# No flight lasts longer.
FLIGHT, STEPS = 1.5, 150
HEIGHT, SPEED, CLOCK = np.eye(3)

BALL = mrep.LinearSystem(
    np.array([[0, 1, 0], [0, -DRAG, 0], [0, 0, 0]]),
    inputs=Polytope.from_box([0, PULLS[0], 1], [0, PULLS[1], 1]),
)


def flight(start: Polytope) -> list[Polytope]:
    """The sets of each step, until every ball is below the ground."""
    during = BALL.reach(start, FLIGHT, STEPS).during
    assert during
    landed = np.flatnonzero(mrep.support_many(during, HEIGHT) < 0)
    return during[: landed[0]]


def bounce(sets: list[Polytope]) -> Polytope:
    """The guard is the ground, on the way down. One zonotope holds all that meets it."""
    falling = (each.cut(SPEED, 0, HEIGHT, 0) for each in sets)
    hits = reduce(Polytope.convex_hull, (each for each in falling if each is not None))
    return hits.enclosing_zonotope(12).linear_map(np.diag([0, -RESTITUTION, 1]))


def draw(path: str, flights: list[list[Polytope]]) -> None:
    import matplotlib.pyplot as plt

    for index, sets in enumerate(flights):
        for corners in mrep.outlines(sets, (2, 0), 16):
            plt.fill(*corners.T, color=f"C{index}")
    plt.ylim(bottom=0)
    plt.xlabel("time (s)")
    plt.ylabel("height (m)")
    plt.savefig(path, bbox_inches="tight")


def main() -> None:
    flights = [flight(Polytope.from_box([2, -0.1, 0], [2.1, 0.1, 0]))]
    for count in range(1, BOUNCES + 1):
        start = bounce(flights[-1])
        flights.append(flight(start))
        earliest, latest = -start.support(-CLOCK), start.support(CLOCK)
        highest = mrep.support_many(flights[-1], HEIGHT).max()
        print(
            f"bounce {count}: from {earliest:.4f} to {latest:.4f} s, then at most {highest:.4f} m"
        )
    if len(sys.argv) > 1:
        draw(sys.argv[1], flights)


if __name__ == "__main__":
    main()
