"""How wide a loop ends with an enclosure after every step, as a ratio to the exact set."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import zonoopt
from scipy import sparse

from cuts import METHODS, Program
from library import Array, hull, nonempty, zonotope
from mrep import Polytope

SEEDS, PAIRS = range(5), 100
DAMPING, PUSH, NOISE, SPREAD = 0.99, 0.1, 0.1, 0.04
Enclose = Callable[[Polytope], Polytope]


@dataclass
class Case:
    """One seeded loop: its exact support, and its last set under an enclosure or under ZonoOpt's."""

    exact: Callable[[Array], Array]
    run: Callable[[Enclose], Polytope]
    peer: Callable[[int], zonoopt.Zono] | None = None


def rotation(rng: np.random.Generator, dim: int, damping: float = DAMPING) -> Array:
    orthogonal, triangle = np.linalg.qr(rng.standard_normal((dim, dim)))
    return np.ascontiguousarray(damping * orthogonal * np.sign(np.diag(triangle)))


def perturbation(rng: np.random.Generator, dim: int) -> Array:
    matrix = rng.standard_normal((dim, dim))
    return np.asarray(SPREAD / np.linalg.norm(matrix, 2) * matrix)


def box(dim: int, radius: float) -> Polytope:
    return zonotope(np.zeros(dim), radius * np.eye(dim))


def peer_box(dim: int, radius: float) -> zonoopt.Zono:
    return zonoopt.Zono(sparse.csc_matrix(radius * np.eye(dim)), np.zeros(dim))


def peer_loop(matrices: list[Array], steps: int, budget: int) -> zonoopt.Zono:
    dim, maps = len(matrices[0]), [sparse.csc_matrix(matrix.T) for matrix in matrices]
    state, push = peer_box(dim, 1), peer_box(dim, PUSH)
    for _ in range(steps):
        images = [zonoopt.affine_map(state, matrix) for matrix in maps]
        image = zonoopt.convex_hull(images, exact=False) if len(images) > 1 else images[0]
        state = zonoopt.minkowski_sum(image, push).reduce_order(budget)
    return state


def of_box(directions: Array) -> Array:
    return np.asarray(np.abs(directions).sum(-1))


def linear(rng: np.random.Generator, dim: int, steps: int, of_points: bool = False) -> Case:
    matrix = rotation(rng, dim)
    simplex, triangle = rng.standard_normal((dim + 1, dim)), PUSH * rng.standard_normal((3, dim))
    start, push = (hull(simplex), hull(triangle)) if of_points else (box(dim, 1), box(dim, PUSH))

    def exact(directions: Array) -> Array:
        total = np.zeros(len(directions))
        for _ in range(steps):
            total += (directions @ triangle.T).max(1) if of_points else PUSH * of_box(directions)
            directions = directions @ matrix.T
        return np.asarray(
            total + ((directions @ simplex.T).max(1) if of_points else of_box(directions))
        )

    def run(enclose: Enclose) -> Polytope:
        state = start
        for _ in range(steps):
            state = enclose(matrix.T @ state + push)
        return state

    return Case(exact, run, None if of_points else partial(peer_loop, [matrix], steps))


def switched(rng: np.random.Generator, dim: int, steps: int) -> Case:
    middle, spread = rotation(rng, dim), perturbation(rng, dim)
    matrices = [middle + spread, middle - spread]

    def farthest(direction: Array) -> float:
        """The best of all sequences of the two matrices."""
        directions, totals = direction[None], np.zeros(1)
        for _ in range(steps):
            totals = np.tile(totals + PUSH * of_box(directions), 2)
            directions = np.vstack([directions @ matrix.T for matrix in matrices])
        return float((totals + of_box(directions)).max())

    def run(enclose: Enclose) -> Polytope:
        state, push = box(dim, 1), box(dim, PUSH)
        for _ in range(steps):
            state = enclose(switch(state, matrices) + push)
        return state

    return Case(
        lambda directions: np.array([farthest(direction) for direction in directions]),
        run,
        partial(peer_loop, matrices, steps),
    )


def switch(state: Polytope, matrices: list[Array]) -> Polytope:
    return state.linear_map(matrices[0].T).convex_hull(matrices[1].T @ state)


def estimator(rng: np.random.Generator, dim: int, steps: int) -> Case:
    matrix, sensors = rotation(rng, dim), rng.standard_normal((dim // 4, dim))
    sensors /= np.linalg.norm(sensors, axis=1, keepdims=True)
    truth, readings = rng.uniform(-1, 1, dim), []
    # The state is the factors times the generators, of which each step's push adds d.
    generators, rows = np.eye(dim * (steps + 1), dim), []
    for k in range(1, steps + 1):
        truth = truth @ matrix + rng.uniform(-PUSH, PUSH, dim)
        readings.append(sensors @ truth + rng.uniform(-NOISE, NOISE, len(sensors)))
        generators = generators @ matrix
        generators[k * dim : (k + 1) * dim] = PUSH * np.eye(dim)
        rows.append(sensors @ generators.T)

    def exact(directions: Array) -> Array:
        middle, ones = np.concatenate(readings), np.ones(len(generators))
        limits = middle - NOISE, middle + NOISE
        program = Program(np.vstack(rows), limits, (-ones, ones), METHODS[1])
        return np.array([program.maximum(generators @ direction) for direction in directions])

    def run(enclose: Enclose) -> Polytope:
        state, push, normals = box(dim, 1), box(dim, PUSH), np.vstack([sensors, -sensors])
        for reading in readings:
            limits = np.r_[reading + NOISE, NOISE - reading]
            state = enclose(nonempty((matrix.T @ state + push).cut(normals, limits)))
        return state

    return Case(exact, run)


def enclosing(function: str, budget: int) -> Enclose:
    def enclose(state: Polytope) -> Polytope:
        result: Polytope = getattr(state, function)(budget)
        assert result.basis_count <= budget
        return result

    return enclose


def ratios(case: Case, directions: Array, budget: int) -> list[float]:
    """Stops the run unless each of our results holds the exact set. HiGHS works to 1e-7."""
    exact, found = case.exact(directions), []
    for function in ("overapproximate", "enclosing_zonotope", "reduce"):
        support = case.run(enclosing(function, budget)).support(directions)
        assert (support >= exact - 1e-6 * exact.mean()).all()
        found.append(support.mean() / exact.mean())
    if case.peer:
        theirs = case.peer(budget)
        generators = theirs.get_G().toarray() / (2 if theirs.is_0_1_form() else 1)
        found.append(of_box(directions @ generators).mean() / exact.mean())
    return found


Make = Callable[[np.random.Generator, int], Case]
LINEAR, POINTS = partial(linear, steps=300), partial(linear, steps=200, of_points=True)
SWITCHED, ESTIMATOR = partial(switched, steps=14), partial(estimator, steps=50)
# The loop, its dimension, the vectors for each dimension, the target and the goal.
LOOPS: list[tuple[str, Make, int, int, float, float]] = [
    ("`X = A·X + U`, 300 steps", LINEAR, 5, 5, 1.4, 1.1),
    ("The same", LINEAR, 12, 5, 2.2, 1.3),
    ("From a simplex, with a triangle as U, 200 steps", POINTS, 6, 10, 1.7, 1.1),
    ("`X = hull((A + E)·X, (A − E)·X) + U`, 14 steps", SWITCHED, 5, 5, 1.6, 1.2),
    ("The same", SWITCHED, 12, 5, 2, 1.4),
    ("An estimator with d/4 sensors, 50 steps", ESTIMATOR, 8, 5, 2.8, 1.4),
    ("The same", ESTIMATOR, 12, 5, 2.8, 1.5),
]
HEADER = (
    "| Loop | d | h | `overapproximate` | Its worst seed | `enclosing_zonotope` | `reduce` "
    "| ZonoOpt | Target |\n|---|--:|--:|--:|--:|--:|--:|--:|---|"
)


def shown(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio < 100 else f"{ratio:,.0f}" if ratio < 1e5 else f"{ratio:.1e}"


def rows() -> Iterator[tuple[list[str], bool]]:
    """The cells of each row, and whether its worst seed misses the target."""
    for work, make, dim, order, most, goal in LOOPS:
        found = []
        for seed in SEEDS:
            rng = np.random.default_rng([seed, dim])
            case, half = make(rng, dim), rng.standard_normal((PAIRS, dim))
            half /= np.linalg.norm(half, axis=1, keepdims=True)
            found.append(ratios(case, np.vstack([half, -half]), order * dim))
        means, worst = [*map(shown, np.mean(found, 0)), ""], max(each[0] for each in found)
        verdicts = [
            f"{word}≤ {bound:g}{'' if worst <= bound else ' MISSED'}"
            for word, bound in (("", most), ("goal ", goal))
        ]
        sizes = [str(dim), str(order * dim)]
        yield [work, *sizes, means[0], shown(worst), *means[1:4], ", ".join(verdicts)], worst > most
