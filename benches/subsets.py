"""Proofs of invariance, beside a support call of 1,000 directions on the same set."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from library import Array, gaussian, hull, zonotope
from measure import Row, race, timer
from mrep import Polytope


def system(dim: int) -> Array:
    """Blocks 0.8·R(θ) on the diagonal, with θ = 0.5, 1.1, …, and 0.1·I beside them."""
    matrix = 0.1 * np.eye(dim, k=2)
    for block in range(dim // 2):
        cos, sin = np.cos(0.5 + 0.6 * block), np.sin(0.5 + 0.6 * block)
        matrix[2 * block : 2 * block + 2, 2 * block : 2 * block + 2] = 0.8 * np.array(
            [[cos, -sin], [sin, cos]]
        )
    return matrix


def disturbance(kind: str, power: Array) -> tuple[Polytope, float]:
    """A set W around 0, and an α with power·W ⊆ α·W. For a box and a simplex it is the least."""
    dim, eye = len(power), np.eye(len(power))
    if kind == "box":
        return zonotope(np.zeros(dim), eye), np.abs(power).sum(1).max()
    if kind == "simplex":
        corners = np.vstack([eye, np.full(dim, -1 / dim)])
        rows = np.vstack([np.ones(dim), 1 - 2 * dim * eye])
        return hull(corners), (rows @ power @ corners.T).max()
    cloud = np.vstack([eye, -eye, gaussian(10, dim)])
    return hull(cloud), np.abs(cloud @ power.T).sum(1).max()


def invariance_row(kind: str, dim: int, terms: int) -> Row:
    matrix, directions = system(dim), gaussian(1000, dim)
    powers = [np.linalg.matrix_power(matrix, k) for k in range(terms + 1)]
    step, alpha = disturbance(kind, powers[-1])
    assert alpha < 1
    tube = reduce(Polytope.minkowski_sum, ((power / (1 - alpha)) @ step for power in powers[:-1]))
    successor = matrix @ tube + step
    assert successor <= tube
    times = race(timer(lambda: successor <= tube), timer(lambda: tube.support(directions)), 1)
    work = f"A·Z + W ⊆ Z, W a {kind}, d = {dim}, {terms} terms"
    return Row(work, "our support", *times, most=100)


def invariance() -> Iterator[Row]:
    for kind in ("box", "simplex", "cloud"):
        for dim, terms in ((4, 30), (10, 50), (30, 100)):
            yield invariance_row(kind, dim, terms)
