"""The loop X = A·X + U as people write it, beside the same loop arranged by hand and beside NumPy."""

import sys
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.linalg import expm

import mrep
from library import Array, gaussian, hull, loop, zonotope
from measure import Row, Timer, agree, race, timer
from mrep import Polytope
from processes import printed_by, reset_peak, status

DIM, STEPS = 100, 1000
Loop = Callable[[Array, Polytope, Polytope, list[Polytope]], list[Polytope]]


def plain(matrix: Array, state: Polytope, push: Polytope, shifts: list[Polytope]) -> list[Polytope]:
    sets = []
    for k in range(STEPS):
        state = matrix.copy().T @ state + push
        if shifts:
            state = state + shifts[k]
        sets.append(state)
    return sets


def arranged(
    matrix: Array, state: Polytope, push: Polytope, shifts: list[Polytope]
) -> list[Polytope]:
    sets, pushes = [], push
    for k in range(STEPS):
        state = matrix.T @ state
        if shifts:
            state = state + shifts[k]
        sets.append(state + pushes)
        push = matrix.T @ push
        pushes = pushes + push
    return sets


LOOPS: dict[str, Loop] = {"plain": plain, "arranged": arranged}
# The generators of the first set, and whether each step has a translation of its own.
CASES = {"from a box": (DIM, False), "from a point, translated each step": (0, True)}


def prepared(way: str, case: str) -> Callable[[], Array]:
    """A run that keeps every set, and then asks them all in 32 directions."""
    generators, moves = CASES[case]
    matrix = np.ascontiguousarray(0.999 * np.linalg.qr(gaussian(DIM, DIM))[0])
    start, push = zonotope(gaussian(DIM), np.eye(generators, DIM)), hull(gaussian(5, DIM))
    shifts = [hull(shift) for shift in gaussian(STEPS, 1, DIM)] if moves else []
    run, directions = partial(LOOPS[way], matrix, start, push, shifts), gaussian(32, DIM)
    return lambda: mrep.support_many(run(), directions)


def plain_loop() -> Iterator[Row]:
    for case in CASES:
        ours, peer = (prepared(way, case) for way in LOOPS)
        agree(ours(), peer())
        work = f"`X = A·X + U` {case}, d = {DIM}, {STEPS:,} sets kept and asked"
        yield Row(work, "ours, arranged", *race(timer(ours), timer(peer)), most=3, goal=1.2)
        own, other = (printed_by(__file__, way, case)[0] for way in LOOPS)
        yield Row("The same: peak memory", "ours, arranged", own, other, most=3, goal=1.2, unit="B")


def zonotope_loop() -> Iterator[Row]:
    """x ← A·x + u on zonotopes. NumPy gets its buffers ahead, and maps only what is filled."""
    dim, steps, first = 48, 2000, 11
    matrix = np.ascontiguousarray(0.999 * np.linalg.qr(gaussian(dim, dim))[0])
    start, push, direction = gaussian(first + 1, dim), gaussian(2, dim), gaussian(1, dim)

    def ours() -> list[float]:
        state, step, values = zonotope(start[0], start[1:]), zonotope(push[0], push[1:]), []
        for _ in range(steps):
            state = matrix.T @ state + step
            values.append(state.support(direction[0]))
        return values

    def peer() -> list[float]:
        old, new = np.empty((2, first + 1 + steps, dim))
        old[: first + 1], values = start, []
        for used in range(first + 1, first + 1 + steps):
            np.matmul(old[:used], matrix, out=new[:used])
            new[0] += push[0]
            new[used] = push[1]
            products = new[: used + 1] @ direction[0]
            values.append(products[0] + np.abs(products[1:]).sum())
            old, new = new, old
        return values

    agree(ours(), peer())
    work = "`X = A·X + U` and a query, d = 48, 2,000 steps"
    yield Row(work, "NumPy", *race(timer(ours), timer(peer)), least=4, goal=20)

    sets, found = [zonotope(each[0], each[1:]) for each in (start, push)], np.empty(steps)
    times = race(
        lambda: steps * loop("reach", steps, sets[0], matrix, sets[1], direction, found),
        timer(peer),
    )
    agree(found, peer())
    yield Row("The same, with our calls made from C", "NumPy", *times, least=4, goal=20)


def oscillator_loop() -> Iterator[Row]:
    """Positions and speeds are up to 90 times apart, so each map has to measure the set."""
    half, window = 24, 500
    stiffness, damping = np.diag(np.linspace(5, 90, half) ** 2), 0.5 * np.eye(half)
    matrix = expm(0.002 * np.block([[0 * damping, np.eye(half)], [-stiffness, -damping]]))
    push = Polytope.from_box(-np.ones(2 * half), np.ones(2 * half))

    def advanced(state: Polytope, steps: int) -> Polytope:
        for _ in range(steps):
            state = matrix @ state + push
        return state

    def mean_step(state: Polytope) -> Timer:
        """Steps differ with the phase, so this takes the mean of those that follow a state."""
        whole = timer(partial(advanced, state, window))
        return lambda: whole() / window

    early = advanced(push, 1000 - window)
    times = race(mean_step(advanced(early, 9000)), mean_step(early))
    work = "`X = A·X + U`, 24 oscillators in mixed units: a step near step 10,000"
    yield Row(work, "ours, near step 1,000", *times, most=1.5)


if __name__ == "__main__":
    mrep.set_threads(1)
    work = prepared(sys.argv[1], sys.argv[2])
    before = reset_peak()
    work()
    print(status("VmHWM") - before)
