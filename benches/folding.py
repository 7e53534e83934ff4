"""The speed of enclosures: beside the same folding in NumPy with HiGHS, in bulk, and in a long loop."""

import ctypes
import gc
from collections.abc import Iterator
from functools import partial

import highspy
import numpy as np

import mrep
from cuts import METHODS, Program
from library import Array, gaussian, zonotope
from measure import Row, race, timer
from mrep import Polytope
from processes import printed_by
from tightness import PUSH, box, enclosing, perturbation, rotation, switch


def folded(generators: Array, budget: int) -> Array:
    """One model serves all drops of a step, so that each program starts from the last basis."""
    count, dim = generators.shape
    if count <= budget:
        return generators
    left, singular, _ = np.linalg.svd(generators / np.linalg.norm(generators, axis=0), False)
    images = left * np.sqrt(singular)
    lengths = np.linalg.norm(images, axis=1)
    units, sizes, zeros = images / lengths[:, None], lengths.copy(), np.zeros(dim)
    cosines = np.abs(units @ units.T) - np.eye(count)
    free = np.zeros(2 * count), np.full(2 * count, np.inf)
    program = Program(np.hstack([units.T, -units.T]), (zeros, zeros), free, METHODS[1])
    highs, rows, is_kept = program.highs, program.indices[:dim], np.ones(count, dtype=bool)
    highs.changeColsCost(2 * count, program.indices, -np.ones(2 * count))
    for _ in range(count - budget):
        harms = sizes * np.sqrt(np.maximum(1 - cosines.max(1) ** 2, 0))
        dropped = int(np.where(is_kept, harms, np.inf).argmin())
        is_kept[dropped], cosines[:, dropped] = False, 0
        highs.changeColBounds(dropped, 0, 0)
        highs.changeColBounds(count + dropped, 0, 0)
        target = units[dropped]
        highs.changeRowsBounds(dim, rows, target, target)  # type: ignore[attr-defined]
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        weights = np.array(highs.getSolution().col_value)
        sizes += sizes[dropped] * (weights[:count] + weights[count:])
    return np.asarray((generators * (sizes / lengths)[:, None])[is_kept])


def linear_row(dim: int) -> Row:
    matrix, enclose = (
        rotation(np.random.default_rng(dim), dim),
        enclosing("overapproximate", 5 * dim),
    )
    pushes, directions = PUSH * np.eye(dim), gaussian(200, dim)

    def ours() -> float:
        state, push = box(dim, 1), box(dim, PUSH)
        for _ in range(300):
            state = enclose(matrix.T @ state + push)
        return float(state.support(directions).mean())

    def peer() -> float:
        generators = np.eye(dim)
        for _ in range(300):
            generators = folded(np.vstack([generators @ matrix, pushes]), 5 * dim)
        return float(np.abs(directions @ generators.T).sum(1).mean())

    # The two break ties differently, so their results are only about as wide.
    assert ours() <= 1.05 * peer()
    work = f"`X = A·X + U`, enclosed at each of 300 steps, d = {dim}"
    return Row(work, "NumPy with HiGHS", *race(timer(ours), timer(peer)), least=10, goal=100)


def enclosed_loop() -> Iterator[Row]:
    yield from map(linear_row, (5, 12))


def enclosed_bulk() -> Iterator[Row]:
    large, matrix = zonotope(np.zeros(100), gaussian(10_000, 100)), gaussian(100, 100)
    enclose, directions = enclosing("overapproximate", 500), gaussian(200, 100)
    exact = large.support(directions)
    ours, boxed = (each.support(directions) for each in (enclose(large), large.reduce(500)))
    assert (exact <= ours).all() and ours.mean() < boxed.mean()
    widths = f"{ours.mean() / exact.mean():.2f} times as wide, `reduce` {boxed.mean() / exact.mean():.2f}"
    times = race(timer(lambda: enclose(large)), timer(lambda: matrix.T @ large))
    work = f"10,000 generators to 500, d = 100 ({widths})"
    yield Row(work, "our map of that set", *times, most=1000, goal=100)


class HeapFigures(ctypes.Structure):
    """The result of glibc's `mallinfo2`."""

    _fields_ = (("figures", ctypes.c_size_t * 10),)


def heap_in_use() -> int:
    # Python's own garbage would otherwise be freed in the middle of one count or the other.
    gc.collect()
    function = ctypes.CDLL(None).mallinfo2
    function.restype = HeapFigures
    figures = function().figures
    return int(figures[4] + figures[7])


def switched_steps() -> list[float]:
    """The seconds of steps 100 and 1,000, and the bytes that the set holds on to after each."""
    dim, rng = 16, np.random.default_rng(16)
    middle, spread = rotation(rng, dim, 0.9), perturbation(rng, dim)
    matrices, push = [middle + spread, middle - spread], box(dim, PUSH)
    enclose = enclosing("overapproximate", 5 * dim)

    def after(steps: int, state: Polytope) -> Polytope:
        for _ in range(steps):
            state = enclose(switch(state, matrices) + push)
        return state

    def held_after(steps: int) -> int:
        before = heap_in_use()
        state = after(steps, box(dim, 1))
        held = heap_in_use() - before
        del state
        return held

    # Each side is the mean of the ten steps that end there.
    early, late = (partial(after, 10, after(steps - 10, box(dim, 1))) for steps in (100, 1000))
    times = [seconds / 10 for seconds in race(timer(early), timer(late))]
    held_after(1)
    return [*times, held_after(100), held_after(1000)]


def enclosed_for_ever() -> Iterator[Row]:
    # Without its cache of freed blocks, the allocator counts only what is in use.
    early, late, first, last = printed_by(__file__, GLIBC_TUNABLES="glibc.malloc.tcache_count=0")
    work = "Step 1,000 of the hull loop, d = 16"
    yield Row(work, "step 100", late, early, most=1.2, goal=1)
    work = "The same: the heap that the loop has kept"
    yield Row(work, "step 100", last, first, most=1.2, goal=1, unit="B")


if __name__ == "__main__":
    mrep.set_threads(1)
    print(*switched_steps())
