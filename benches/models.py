"""ARCH-COMP's linear benchmarks: the building, the clamped beam and the heat equation in a cube."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

import mrep
from library import ROOT, Array
from mrep import Polytope

BUILDING = Path(os.environ.get("MREP_BUILDING", ROOT.parent / "shared/data/building"))


@dataclass
class Model:
    """x' = A·x + b·u from a box, for u in an interval. The question is the peak of one state."""

    a: Any
    box: tuple[Array, Array]
    state: int
    horizon: float
    b: Array | None = None
    interval: tuple[float, float] = (0.0, 0.0)
    is_constant: bool = False

    def direction(self) -> Array:
        return np.asarray(np.eye(1, self.a.shape[0], self.state)[0])

    def made(self) -> tuple[mrep.LinearSystem, Polytope]:
        inputs = None if self.b is None else Polytope.from_box(*self.interval)
        system = mrep.LinearSystem(self.a, self.b, inputs, constant_inputs=self.is_constant)
        return system, Polytope.from_box(*self.box)


def building() -> Model:
    a, b = (np.loadtxt(BUILDING / name, delimiter=",") for name in ("A.csv", "B.csv"))
    lower, upper = np.zeros((2, 48))
    lower[:10], upper[:10], lower[24], upper[24] = 2e-4, 2.5e-4, -1e-4, 1e-4
    return Model(a, (lower, upper), 24, 20.0, b, (0.8, 1.0))


def beam(nodes: int, is_constant: bool) -> Model:
    length, ones = 200 / nodes, np.ones(nodes)
    masses = 7.3e-4 * length * np.r_[ones[1:], 0.5]
    bands = [-ones[1:], np.r_[2 * ones[1:], 1], -ones[1:]]
    springs = sparse.diags(3e7 / length / masses) @ sparse.diags(bands, [-1, 0, 1])
    identity, rest = sparse.eye(nodes), np.zeros(2 * nodes)
    a = sparse.bmat([[None, identity], [-springs, -1e-6 * (springs + identity)]], format="csc")
    b, state = np.r_[rest[1:], 1 / masses[-1]], nodes + round(0.7 * nodes) - 1
    return Model(a, (rest, rest), state, 0.01, b, (9900.0, 10100.0), is_constant)


def heat(cells: int, speed: float = 0.0) -> Model:
    """A drift of this speed along x is taken upwind, and leaves through the face that cools."""
    step, ones = 1 / (cells + 1), np.ones(cells)
    weight = 0.01 / step**2

    def line(last: float) -> Any:
        diagonal = np.r_[-1, -2 * ones[2:], last - 2]
        return weight * sparse.diags([ones[1:], diagonal, ones[1:]], [-1, 0, 1])

    along = line(1 / (1 + step / 2)) + speed / step * sparse.diags([ones[1:], -ones], [-1, 0])
    a = sparse.kronsum(sparse.kronsum(along, line(1), "csc"), line(1), "csc")
    z, y, x = np.ogrid[:cells, :cells, :cells]
    is_hot = ((10 * x <= 4 * cells) & (10 * y <= 2 * cells) & (10 * z <= cells)).ravel()
    hot = is_hot.astype(np.float64)
    return Model(a, (0.9 * hot, 1.1 * hot), cells // 2 * (1 + cells + cells**2), 40.0)
