"""Backward analysis beside pycvxset, and beside scripts around HiGHS."""

import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import highspy
import numpy as np
from scipy import linalg, sparse

from cuts import METHODS, Program, best_of, near
from library import Array, gaussian, nonempty
from measure import Row, race, timer
from mrep import Polytope

# The radii of the cubes of the target, the states, the motors' forces and the disturbing forces.
TARGET, ROOM, FORCE, GUST = 0.5, 3.0, 1.0, 0.1
# HiGHS's tolerance, as a share of a width: below it, no row cuts and no set is smaller.
TOLERANCE = 1e-7


@dataclass
class Chain:
    """x ← a·x + b·force for d/2 masses between springs, with the positions first."""

    a: Array
    b: Array

    @staticmethod
    def of(d: int, step: float = 0.2) -> "Chain":
        count = d // 2
        rates = np.zeros((d + count, d + count))
        rates[:d, count:] = np.eye(d)
        rates[count:d, :count] = np.eye(count, k=1) + np.eye(count, k=-1) - 2 * np.eye(count)
        rates[count:d, count:d] = -0.1 * np.eye(count)
        moved = linalg.expm(step * rates)
        return Chain(moved[:d, :d], moved[:d, d:])

    def controllable(self, steps: int, gust: float) -> Polytope:
        d, count = self.b.shape
        room, pulls, gusts = cube(d, ROOM), -self.b @ cube(count, FORCE), self.b @ cube(count, gust)
        result = cube(d, TARGET)
        for _ in range(steps):
            safe = nonempty(result.inner_difference(gusts)) if gust else result
            result = nonempty((safe + pulls).preimage(self.a, room))
        return result

    def controllable_by(self, peer: Any, steps: int) -> Any:
        d = len(self.a)

        def zonotope(generators: Array) -> Any:
            return peer.ConstrainedZonotope(G=generators, c=np.zeros(d))

        room, pulls, gusts = map(zonotope, (ROOM * np.eye(d), FORCE * self.b, GUST * self.b))
        result = zonotope(TARGET * np.eye(d))
        for _ in range(steps):
            safe = result.minus(gusts, enable_warning=False)
            result = room.intersection_under_inverse_affine_map(safe + pulls, self.a)
        return result


def cube(d: int, radius: float) -> Polytope:
    return Polytope.from_box(np.full(d, -radius), np.full(d, radius))


def robust_rows(peer: Any, d: int) -> Iterator[Row]:
    chain, half = Chain.of(d), gaussian(5, d)
    directions = np.vstack([half, -half])

    def ours(steps: int) -> Array:
        return np.asarray(chain.controllable(steps, GUST).support(directions))

    def theirs(steps: int, solver: str) -> Array:
        result = chain.controllable_by(peer, steps)
        result.cvxpy_args_lp = {"solver": solver}
        return np.asarray(result.support(directions)[0])

    solver = min(("CLARABEL", "HIGHS"), key=lambda name: timer(partial(theirs, 10, name))())
    for steps in (10, 20):
        share = ours(steps).sum() / theirs(steps, solver).sum()
        assert share >= 1 - TOLERANCE, f"our set has {share} of the width"
        work = f"Robust controllable set, {steps} steps, d = {d}; ours is {share:.3f}× as wide"
        times = race(timer(partial(ours, steps)), timer(partial(theirs, steps, solver)))
        yield Row(work, "pycvxset", *times, least=5, goal=50)


def backward_robust() -> Iterator[Row]:
    """pycvxset is in no package index, so MREP_PYCVXSET names its checkout."""
    if not (folder := os.environ.get("MREP_PYCVXSET")):
        print("Set MREP_PYCVXSET for the rows of robust controllable sets.", file=sys.stderr)
        return
    sys.path.append(folder)
    peer = __import__("pycvxset")
    for d in (4, 6, 12, 50):
        yield from robust_rows(peer, d)


def invariant_by_preimages(a: Array, lower: Array, upper: Array) -> Polytope:
    current = Polytope.from_box(lower, upper)
    while not current.is_subset(smaller := nonempty(current.preimage(a, current))):
        current = smaller
    return current


def invariant_by_rows(a: Array, lower: Array, upper: Array) -> Callable[[Array], float]:
    """Gilbert and Tan's iteration on one model. Only a row that has cut is carried on."""
    d = len(a)
    program = Program(np.zeros((0, d)), (np.zeros(0), np.zeros(0)), (lower, upper), METHODS[1])
    rows, limits = np.vstack([np.eye(d), -np.eye(d)]), np.r_[upper, -lower]
    while len(rows):
        rows = rows @ a
        # The box alone settles some rows.
        cuts = np.maximum(rows * lower, rows * upper).sum(1) > limits
        for i in np.flatnonzero(cuts):
            cuts[i] = program.maximum(rows[i]) > limits[i] * (1 + TOLERANCE)
            if cuts[i]:
                program.highs.addRow(-highspy.kHighsInf, limits[i], d, program.indices, rows[i])
        rows, limits = rows[cuts], limits[cuts]
    return program.maximum


def invariant_row(d: int) -> Row:
    chain = Chain.of(d)
    # A damper on each mass, and limits that are not symmetric.
    a = chain.a - 0.3 * chain.b @ np.eye(d // 2, d, d // 2)
    lower, upper = np.random.default_rng(d).uniform(1, 2, (2, d)) * [[-1], [1]]
    ours, theirs = invariant_by_preimages(a, lower, upper), invariant_by_rows(a, lower, upper)
    near(ours.support(gaussian(20, d)), [theirs(direction) for direction in gaussian(20, d)])
    times = race(
        timer(lambda: invariant_by_preimages(a, lower, upper)),
        timer(lambda: invariant_by_rows(a, lower, upper)),
    )
    work = f"Maximal invariant set, d = {d}, {ours.constraint_count} rows"
    return Row(work, "NumPy and HiGHS", *times, least=3, goal=30)


def backward_invariant() -> Iterator[Row]:
    yield from map(invariant_row, (4, 8, 12, 20))


def backward_questions() -> Iterator[Row]:
    d, count, steps = 12, 6, 20
    chain, directions = Chain.of(d), gaussian(10, d)
    ours = chain.controllable(steps, 0)
    # The variables are the states of all steps, and then the forces.
    of_states = sparse.kron(sparse.eye(steps, steps + 1), chain.a) - sparse.eye(
        steps * d, (steps + 1) * d, d
    )
    matrix = sparse.hstack([of_states, sparse.kron(sparse.eye(steps), chain.b)])
    radii = np.r_[np.full(steps * d, ROOM), np.full(d, TARGET), np.full(steps * count, FORCE)]
    zeros, costs = np.zeros(steps * d), directions @ np.eye(d, len(radii))

    def support(method: dict[str, str]) -> Callable[[], list[float]]:
        program = Program(matrix, (zeros, zeros), (-radii, radii), method)
        return lambda: [program.maximum(cost) for cost in costs]

    near(ours.support(directions), support(METHODS[0])())
    work = "a 20-step controllable set, d = 12"
    mine, peer = race(timer(lambda: ours.support(directions)), best_of(support))
    yield Row(f"Support of {work}", "HiGHS", mine / 10, peer / 10, least=1, goal=10)

    corners = ours.support_points(directions).points
    points = np.vstack([0.9 * corners[:5], 1.1 * corners[5:]])

    def contains(method: dict[str, str]) -> Callable[[], list[bool]]:
        program = Program(matrix, (zeros, zeros), (-radii, radii), method)

        def holds(point: Array) -> bool:
            program.highs.changeColsBounds(d, program.indices[:d], point, point)
            program.highs.run()
            return bool(program.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

        return lambda: [bool(np.abs(point).max() <= ROOM) and holds(point) for point in points]

    assert list(ours.contains(points)) == contains(METHODS[0])() == [True] * 5 + [False] * 5
    mine, peer = race(timer(lambda: ours.contains(points)), best_of(contains))
    yield Row(f"Containment in {work}", "HiGHS", mine / 10, peer / 10, least=1, goal=10)
