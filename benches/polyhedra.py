"""Sets of rows: flux networks, invariant sets and roles beside HiGHS, and listings beside their peers."""

import subprocess
from collections.abc import Callable, Iterator
from functools import partial

import highspy
import numpy as np
from scipy.spatial import ConvexHull, HalfspaceIntersection

import mrep
from backward import TOLERANCE, Chain, cube
from cuts import METHODS, Program, best_of, near
from library import Array, constrained, gaussian, hull, nonempty
from measure import Row, agree, race, timer
from mrep import Polyhedron, Polytope

INFINITY = highspy.kHighsInf
UNBOUNDED = highspy.HighsModelStatus.kUnbounded, highspy.HighsModelStatus.kUnboundedOrInfeasible


def flux_network() -> Iterator[Row]:
    rng, count, balances = np.random.default_rng(0), 450, np.zeros((300, 450))
    for column in balances.T:
        column[rng.choice(300, 3, replace=False)] = rng.choice([-2, -1, 1, 2], 3)
    lower, upper = rng.choice([0.0, -1000.0], count), np.full(count, 1000.0)
    zeros, cost = np.zeros(300), gaussian(count)

    def ours() -> float:
        fluxes = Polytope.from_box(lower, upper).cut(None, None, balances, zeros)
        return float(nonempty(fluxes).support(cost))

    def peer(method: dict[str, str]) -> Callable[[], float]:
        return lambda: Program(balances, (zeros, zeros), (lower, upper), method).maximum(cost)

    near(np.array([ours()]), [peer(METHODS[0])()])
    work = "A network of 450 fluxes and 300 balances, made and asked one support value"
    yield Row(work, "HiGHS", *race(timer(ours), best_of(peer)), least=0.2, goal=1)


def free_program(rows: Array, limits: Array) -> Program:
    free = np.full(rows.shape[1], INFINITY)
    return Program(rows, (np.full(len(rows), -INFINITY), limits), (-free, free), METHODS[1])


def add_if_cutting(program: Program, row: Array, limit: float) -> bool:
    cuts = program.maximum(row) > limit + TOLERANCE or program.highs.getModelStatus() in UNBOUNDED
    if cuts:
        program.highs.addRow(-INFINITY, limit, len(row), program.indices, row)
    return cuts


def robust_invariant_row(d: int) -> Row:
    """The chain with a damper on each mass. The positions have limits, and the gusts are forces."""
    chain, count, gust = Chain.of(d), d // 2, 0.01
    a = chain.a - 0.3 * chain.b @ np.eye(count, d, count)
    first = np.vstack([np.eye(count, d), -np.eye(count, d)])
    bounds = np.random.default_rng(d).uniform(1, 2, d)

    def ours() -> Polyhedron:
        return mrep.maximal_invariant_set(a, Polyhedron(first, bounds), chain.b @ cube(count, gust))

    def peer() -> Program:
        program, rows, limits = free_program(first, bounds), first, bounds
        while len(rows):
            rows, limits = rows @ a, limits - gust * abs(rows @ chain.b).sum(axis=1)
            cuts = list(map(partial(add_if_cutting, program), rows, limits))
            rows, limits = rows[cuts], limits[cuts]
        return program

    found, directions = ours(), gaussian(20, d)
    near(np.asarray(found.support(directions)), list(map(peer().maximum, directions)))
    work = f"Maximal robust invariant set with free speeds, d = {d}, {found.inequality_count} rows"
    return Row(work, "NumPy and HiGHS", *race(timer(ours), timer(peer)), least=8, goal=30)


def invariant_polyhedra() -> Iterator[Row]:
    yield from map(robust_invariant_row, (4, 8, 12, 20))


def roles() -> Iterator[Row]:
    normals = gaussian(2000, 10)
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    # Every tenth row touches the unit ball. The others pass the set by up to half of its reach.
    reach = np.asarray(Polyhedron(normals[::10], np.ones(200)).support(normals))
    limits = reach * np.random.default_rng(0).uniform(1.001, 1.5, 2000)
    limits[::10] = 1

    def ours() -> list[bool]:
        return list(Polyhedron(normals, limits).row_roles() == 1)

    def peer() -> list[bool]:
        """A redundant row stays switched off, which makes the later programs cheaper."""
        program, facets = free_program(normals, limits), []
        for i, (normal, limit) in enumerate(zip(normals, limits, strict=True)):
            program.highs.changeRowBounds(i, -INFINITY, limit + 1)
            facets.append(program.maximum(normal) > limit + TOLERANCE)
            program.highs.changeRowBounds(i, -INFINITY, limit if facets[-1] else INFINITY)
        return facets

    assert ours() == peer() and sum(ours()) == 200
    work = "Roles of 2,000 rows, d = 10, of which 200 are facets"
    yield Row(work, "HiGHS", *race(timer(ours), timer(peer)), least=5, goal=30)


def listing(work: str, name: str, ours: Callable[[], object], peer: Callable[[], object]) -> Row:
    return Row(work, name, *race(timer(ours), timer(peer)), least=0.3, goal=1)


def doubly_stochastic() -> Row:
    sums = np.vstack([np.kron(np.eye(5), np.ones(5)), np.kron(np.ones(5), np.eye(5))])
    table = np.vstack([np.c_[np.ones(10), -sums], np.eye(25, 26, 1)]).astype(int)
    head = "H-representation\nlinearity 10 1 2 3 4 5 6 7 8 9 10\nbegin\n35 26 integer\n"
    text = head + "".join(" ".join(map(str, row)) + "\n" for row in table) + "end\n"

    def ours() -> Array:
        found = Polytope.from_constraints(-np.eye(25), np.zeros(25), sums, np.ones(10))
        return nonempty(found).vertices()

    def peer() -> str:
        return subprocess.run("lrs", input=text, text=True, capture_output=True, check=True).stdout

    assert len(ours()) == 120 and "vertices=120 " in peer()
    return listing("The 120 vertices of the doubly stochastic 5 × 5 matrices", "lrs", ours, peer)


def prism() -> Row:
    normals = np.vstack([-np.eye(10), np.eye(10)[2:], np.eye(10)[:2].sum(axis=0)])
    limits = np.r_[np.zeros(10), np.ones(9)]

    def ours() -> float:
        return nonempty(Polytope.from_halfspaces(normals, limits)).volume()

    agree([ours()], [0.5])
    work = "The volume of a triangle times an 8-D box, by `from_halfspaces`"
    return listing(work, "`from_constraints`", ours, lambda: constrained(normals, limits).volume())


def dense_simplex() -> Row:
    corners = gaussian(301, 300)
    weights = np.linalg.inv(np.c_[corners, np.ones(301)]).T

    def ours() -> Array:
        return constrained(-weights[:, :-1], weights[:, -1]).sample_uniform(1000, seed=0)

    # The weight of a corner has the mean 1/301, and about that deviation.
    np.testing.assert_allclose(
        (np.c_[ours(), np.ones(1000)] @ weights.T).mean(0), 1 / 301, rtol=0.2
    )
    work = "A dense simplex of rows, d = 300, with 1,000 uniform points"
    return listing(work, "ours, from vertices", ours, lambda: hull(corners).sample_uniform(1000))


def two_hulls() -> Row:
    clouds = gaussian(2, 100, 5)

    def ours() -> Array:
        return nonempty(hull(clouds[0]) & hull(clouds[1])).vertices()

    def peer() -> Array:
        rows = np.vstack([ConvexHull(cloud).equations for cloud in clouds])
        return np.asarray(HalfspaceIntersection(rows, np.zeros(5)).intersections)

    return against_qhull("two intersected hulls of 100 points, d = 5", ours, peer)


def few_rows() -> Row:
    rng = np.random.default_rng(0)
    while True:
        normals, limits = rng.uniform(-0.5, 0.5, (30, 20)), rng.uniform(-0.5, 0.5, 30)
        if not (rows := Polyhedron(normals, limits)).is_empty() and rows.is_bounded():
            break
    inside = constrained(normals, limits).center()
    return against_qhull(
        "30 rows, d = 20",
        lambda: constrained(normals, limits).vertices(),
        lambda: np.asarray(HalfspaceIntersection(np.c_[normals, -limits], inside).intersections),
    )


def against_qhull(work: str, ours: Callable[[], Array], peer: Callable[[], Array]) -> Row:
    """Qhull also keeps the vertices that are within our tolerance of the others' hull."""
    found, expected = ours(), peer()
    directions = gaussian(found.shape[1], 50)
    agree((found @ directions).max(axis=0), (expected @ directions).max(axis=0))
    assert 0.99 * len(expected) <= len(found) <= len(expected), (len(found), len(expected))
    return listing(f"Vertices ({len(found):,}) of {work}", "Qhull", ours, peer)


def listings() -> Iterator[Row]:
    for row in (doubly_stochastic, prism, dense_simplex, two_hulls, few_rows):
        yield row()
