"""An exact estimator as a whole job, beside one HiGHS model that grows with each step."""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
from scipy import sparse

from cuts import METHODS, Program, near
from library import Array, nonempty
from measure import Row, race, timer
from mrep import Polytope
from processes import printed_by, reset_peak, status

STEPS = 100
# The radii of the first cube, of the disturbances' cube and of a sensor's error.
START, PUSH, ERROR = 1.0, 0.1, 0.1
# A job that takes more seconds than this is run once.
LONG = 1.0
# Each way of using HiGHS gets this many seconds, and as many as mrep took. The one that is then
# furthest goes on until it ends, or until mrep has reached its goal.
PATIENCE = 10.0
# HiGHS's numbers for its simplex methods.
DUAL, PRIMAL = 1, 4


@dataclass
class Job:
    """x ← a·x + w, measured through `sensors`. Each step asks the support in one direction."""

    a: Array
    sensors: Array
    readings: Array
    direction: Array
    strategy: int = DUAL

    @staticmethod
    def of(d: int, count: int, steps: int = STEPS) -> "Job":
        rng = np.random.default_rng([d, count])
        a = 0.99 * np.linalg.qr(rng.standard_normal((d, d)))[0]
        rows = rng.standard_normal((count + 1, d))
        rows /= np.linalg.norm(rows, axis=1)[:, None]
        state, readings = rng.uniform(-START, START, d), []
        for _ in range(steps):
            state = a @ state + rng.uniform(-PUSH, PUSH, d)
            readings.append(rows[1:] @ state + rng.uniform(-ERROR, ERROR, count))
        return Job(a, rows[1:], np.array(readings), rows[0])

    def steps(self, in_halves: bool = False) -> Iterator[tuple[Polytope, float, float]]:
        """Each set with its support and the seconds that its cut took."""
        ones, rows = np.ones(len(self.a)), np.vstack([self.sensors, -self.sensors])
        current, push = (Polytope.from_box(-r * ones, r * ones) for r in (START, PUSH))
        for y in self.readings:
            current, start = self.a @ current + push, time.perf_counter()
            if in_halves:
                current = nonempty(current.cut(self.sensors, ERROR + y))
                current = nonempty(current.cut(-self.sensors, ERROR - y))
            else:
                current = nonempty(current.cut(rows, np.concatenate([y, -y]) + ERROR))
            seconds = time.perf_counter() - start
            yield current, current.support(self.direction), seconds

    def ours(self, in_halves: bool = False) -> list[float]:
        return [value for _, value, _ in self.steps(in_halves)]

    def first_model(self) -> Program:
        radii = np.full(len(self.a), START)
        empty = np.zeros(0)
        program = Program(np.zeros((0, len(radii))), (empty, empty), (-radii, radii), METHODS[1])
        program.highs.setOptionValue("simplex_strategy", self.strategy)
        return program

    def by_states(self) -> Iterator[float]:
        """The variables are the states of all steps, so the rows are sparse."""
        d, program = len(self.a), self.first_model()
        block = np.block([[-self.a, np.eye(d)], [0 * self.sensors, self.sensors]])
        radii = np.r_[np.full(d, PUSH), np.full(len(self.sensors), ERROR)]
        for k, y in enumerate(self.readings):
            add_step(program, np.full(d, np.inf), (k * d, block), np.r_[np.zeros(d), y], radii)
            yield program.maximum(np.r_[np.zeros(k * d + d), self.direction])

    def by_disturbances(self) -> Iterator[float]:
        """The variables are the first state and the disturbances, so only the sensors are rows."""
        d, program = len(self.a), self.first_model()
        state = np.eye(d)
        for y in self.readings:
            state = np.hstack([self.a @ state, np.eye(d)])
            add_step(program, np.full(d, PUSH), (0, self.sensors @ state), y, np.array(ERROR))
            yield program.maximum(self.direction @ state)


def add_step(
    program: Program, bounds: Array, rows: tuple[int, Array], middles: Array, radii: Array
) -> None:
    """Adds variables within ± their bounds, and rows that start at some variable."""
    program.highs.addVars(len(bounds), -bounds, bounds)
    program.indices = np.arange(len(program.indices) + len(bounds), dtype=np.int32)
    new = sparse.csr_matrix(rows[1])
    entries = new.nnz, new.indptr[:-1], new.indices + rows[0], new.data
    program.highs.addRows(len(middles), middles - radii, middles + radii, *entries)


def quickest_peer(
    job: Job, ours: float, goal: float
) -> tuple[float, list[float], Callable[[], Iterator[float]]]:
    """The time and the values of the best formulation and simplex method, and a call that runs it.

    Which is best changes as the model grows, so the one that has taken least time does the next step.
    """
    choices = product((Job.by_disturbances, Job.by_states), (PRIMAL, DUAL))
    ways = [partial(way, replace(job, strategy=strategy)) for way, strategy in choices]
    runs, seconds = [way() for way in ways], np.zeros(len(ways))
    values: list[list[float]] = [[] for _ in ways]

    def step(way: int) -> None:
        seconds[way] += timer(lambda: values[way].append(next(runs[way])))()

    while len(values[i := int(seconds.argmin())]) < STEPS and seconds[i] < max(PATIENCE, ours):
        step(i)
    i = max(range(len(ways)), key=lambda way: (len(values[way]), -seconds[way]))
    while len(values[i]) < STEPS and seconds[i] < goal * ours:
        step(i)
    return seconds[i], values[i], ways[i]


def estimator_row(d: int, count: int, least: float, goal: float) -> Row:
    job, work = Job.of(d, count), f"An exact estimator of {STEPS} steps, d = {d}, sensors: {count}"
    found: list[float] = []
    ours = timer(lambda: found.extend(job.ours()))()
    seconds, expected, peer = quickest_peer(job, ours, goal)
    near(np.array(found[: len(expected)]), expected)
    if seconds < LONG:
        ours, seconds = race(timer(job.ours), timer(lambda: list(peer())))
    name = "HiGHS" if len(expected) == STEPS else f"HiGHS, stopped after {len(expected)} steps"
    return Row(work, name, ours, seconds, least=least, goal=goal)


def estimators() -> Iterator[Row]:
    for case in ((3, 1, 3, 10), (4, 2, 3, 10), (12, 4, 10, 30), (48, 6, 1, 5)):
        yield estimator_row(*case)


def kept_memory(count: int) -> float:
    """The peak of 300 steps that keep their last so many sets, for a process of its own."""
    job = Job.of(12, 4, 300)
    before = reset_peak()
    deque(job.steps(), count)
    return status("VmHWM") - before


def long_estimators() -> Iterator[Row]:
    job = Job.of(12, 4, 300)
    cuts = np.min([[seconds for *_, seconds in job.steps()] for _ in range(5)], axis=0)
    work = "The cut at step 300 of an exact estimator, d = 12, sensors: 4"
    yield Row(work, "step 100", cuts[290:].mean(), cuts[90:100].mean(), most=4, goal=1)
    every, last = (printed_by(__file__, count)[0] for count in (300, 1))
    work = "The same: peak memory with all 300 sets kept"
    yield Row(work, "with the last alone", every, last, most=6, goal=2, unit="B")
    job = Job.of(10, 4, 80)
    near(np.array(job.ours(in_halves=True)), job.ours())
    times = race(timer(lambda: job.ours(in_halves=True)), timer(job.ours))
    work = "An exact estimator of 80 steps, d = 10, whose four strips come as two cuts"
    yield Row(work, "as one cut", *times, most=5, goal=1.5)


if __name__ == "__main__":
    print(kept_memory(int(sys.argv[1])))
