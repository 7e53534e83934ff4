"""Exact reachable sets of a mass-spring chain with 100 states: x[k+1] = A x[k] + w[k].

The chain starts with its inner or its outer half displaced, and a load may pull on any of the last
four masses. Can the free end go too far?

Usage: python reach.py [picture.png]. The picture needs Matplotlib.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray

import mrep
from mrep import Polytope

MASSES, STEPS = 50, 1000
DT, SPRING, DAMPER, LOAD, SAFE_POSITION = 0.05, 4.0, 0.4, 0.02, 0.6
# The positions come first, and then the velocities.
FREE_END = np.arange(2 * MASSES) == MASSES - 1


def dynamics() -> NDArray[np.float64]:
    """Semi-implicit Euler: v += dt * force, and then x += dt * v."""
    coupling = np.eye(MASSES, k=1) + np.eye(MASSES, k=-1) - 2 * np.eye(MASSES)
    coupling[-1, -1] = -1
    velocity = np.hstack([SPRING * DT * coupling, np.eye(MASSES) + DAMPER * DT * coupling])
    return np.vstack([np.eye(MASSES, 2 * MASSES) + DT * velocity, velocity])


def displaced(first: int, by: float) -> Polytope:
    """A small box around the state in which half the chain, from mass `first` on, is displaced."""
    state = np.zeros(2 * MASSES)
    state[first : first + MASSES // 2] = by
    return Polytope.from_box(state - 0.002, state + 0.002)


def disturbance() -> Polytope:
    """The load is shared out in any way, or absent: a simplex, which no zonotope represents."""
    forces = LOAD * np.vstack([np.zeros(MASSES), np.eye(MASSES)[-4:]])
    return Polytope.from_vertices(np.hstack([DT**2 * forces, DT * forces]))


def reachable_sets(X: Polytope, W: Polytope) -> list[Polytope]:
    """The sets share the images of W, so a step costs the same however long the loop has run."""
    A, sets = dynamics(), [X]
    for _ in range(STEPS):
        sets.append(A @ sets[-1] + W)
    return sets


def farthest(sets: list[Polytope]) -> float:
    return float(mrep.support_many(sets, FREE_END).max())


def draw(path: str, exact: list[Polytope], loose: list[Polytope]) -> None:
    import matplotlib.pyplot as plt

    for sets, color, label in ((loose, "grey", "from boxed sets"), (exact, "C0", "exact")):
        for k in range(0, STEPS + 1, 100):
            sets[k].plot([MASSES - 1, -1], color=color, label=None if k else label)
    plt.axvline(SAFE_POSITION, color="red", label="safety bound")
    plt.title("Reachable sets of a 100-state chain, every 100th step")
    plt.xlabel("position of the free end (m)")
    plt.ylabel("velocity of the free end (m/s)")
    plt.legend()
    plt.savefig(path, bbox_inches="tight")


def main() -> None:
    X, W = displaced(0, 0.1).convex_hull(displaced(MASSES // 2, 0.1)), disturbance()
    start = time.perf_counter()
    exact = reachable_sets(X, W)
    reach, elapsed = farthest(exact), time.perf_counter() - start
    loose = reachable_sets(Polytope.from_box(*X.bounds()), Polytope.from_box(*W.bounds()))
    boxed = farthest(loose)

    verdict = "SAFE" if reach <= SAFE_POSITION else "VIOLATED"
    print(f"{exact[-1].basis_count} basis vectors in the last set, {1e3 * elapsed:.0f} ms")
    print(
        f"exact: the free end reaches {reach:.4f} m, so the bound of {SAFE_POSITION} m is {verdict}"
    )
    print(f"boxed: {boxed:.4f} m, {boxed / reach:.1f} times looser")
    if len(sys.argv) > 1:
        draw(sys.argv[1], exact, loose)


if __name__ == "__main__":
    main()
