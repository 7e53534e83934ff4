"""The sets that docs/recipes.md computes agree with brute force, a closed form, Qhull or HiGHS."""

import itertools
import re

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

from conftest import ROOT

ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
SQUARE = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
AXES = np.vstack([np.eye(2), -np.eye(2)])


@pytest.fixture
def recipe(monkeypatch):
    """Runs a sample under a heading of the page, and gives its variables."""
    monkeypatch.syspath_prepend(ROOT / "bindings/python")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    sections = (ROOT / "docs/recipes.md").read_text().split("\n## ")

    def variables(heading, index=0):
        (section,) = (text for text in sections if text.startswith(f"{heading}\n"))
        found = {}
        exec(re.findall(r"```python\n(.*?)```", section, re.DOTALL)[index], found)  # noqa: S102
        return found

    return variables


def support(points):
    return (points @ DIRECTIONS.T).max(axis=0)


def extreme(points):
    return points[ConvexHull(points).vertices]


def plus(first, second):
    return extreme((first[:, None] + second).reshape(-1, 2))


def corners(rows, limits):
    """The vertices of a set of rows that has the origin inside."""
    return HalfspaceIntersection(np.column_stack([rows, -limits]), np.zeros(2)).intersections


def test_each_reachable_set_is_the_one_that_its_vertices_give(recipe):
    found = recipe("Forward reach")
    points, highest = found["starts"], []
    for reached in found["sets"]:
        points = plus(points @ found["A"].T, found["pushes"])
        highest.append(points[:, 1].max())
        assert reached.support(DIRECTIONS) == pytest.approx(support(points), abs=1e-10)
    assert len(highest) == 200 and found["highest"] == pytest.approx(highest, abs=1e-10)


def test_the_switched_set_holds_every_sequence_of_modes_and_little_else(recipe):
    found = recipe("A switched system")
    points = [1, 0] + 0.1 * SQUARE
    for _ in range(100):
        images = np.vstack([points @ mode.T for mode in found["modes"]])
        points = plus(images, np.array([[0, -0.01], [0, 0.01]]))
    ours, exact = found["X"].support(DIRECTIONS), support(points)
    assert (ours >= exact - 1e-10).all() and ours.sum() < 1.25 * exact.sum()


def test_the_estimate_is_that_of_one_linear_program_over_all_steps(recipe):
    found = recipe("An estimator")
    measured = np.array(found["measured"])
    # The variables are the first state and each step's disturbance.
    state, positions = np.eye(2, 2 + len(measured)), []
    for step in range(len(measured)):
        state = found["A"] @ state
        state[1, 2 + step] = 1
        positions.append(state[0])
    rows = np.vstack([positions, np.negative(positions)])
    limits = np.concatenate([measured + 0.05, 0.05 - measured])
    bounds = [(-100, 100)] * 2 + [(-0.01, 0.01)] * len(measured)
    exact = [-linprog(-c @ state, rows, limits, bounds=bounds).fun for c in DIRECTIONS]
    assert found["X"].support(DIRECTIONS) == pytest.approx(exact, abs=1e-7)


def test_the_invariant_set_is_where_every_power_keeps_the_limits(recipe):
    found = recipe("An invariant set")
    rows = np.vstack([AXES[::2] @ np.linalg.matrix_power(found["A"], k) for k in range(50)])
    exact = support(corners(rows, np.ones(len(rows))))
    assert found["O"].support(DIRECTIONS) == pytest.approx(exact, abs=1e-10)


def test_the_tube_is_its_series_and_the_terminal_set_keeps_what_that_leaves(recipe):
    found = recipe("Tube MPC")
    powers = np.array([np.linalg.matrix_power(found["L"], k) for k in range(100)])

    def series(directions):
        return 0.1 * abs(directions @ powers @ found["B"]).sum(axis=(0, 2))

    excess = found["Z"].support(DIRECTIONS) - series(DIRECTIONS)
    assert (excess >= 0).all() and (excess <= 1e-4 * abs(DIRECTIONS).sum(axis=1)).all()
    rows = np.vstack([AXES[::2], found["K"], -found["K"]])
    exact = support(corners(np.vstack(rows @ powers), np.tile([2, 2, 1, 1] - series(rows), 100)))
    assert found["terminal"].support(DIRECTIONS) == pytest.approx(exact, abs=1e-3)


def test_the_control_invariant_set_is_the_one_from_facets_and_can_keep_each_vertex(recipe):
    found = recipe("A control invariant set")
    A, B, K = found["A"], found["B"], found["K"]
    rows = np.vstack([AXES, K, -K]) @ [np.linalg.matrix_power(A + B @ K, k) for k in range(50)]
    points = corners(np.vstack(rows), np.tile([5, 3, 5, 3, 1, 1], 50))
    for _ in range(10):
        rows, offsets = np.split(ConvexHull(plus(points, np.r_[B.T, -B.T])).equations, [2], axis=1)
        points = corners(np.vstack([rows @ A, AXES]), np.append(-offsets, [5, 3, 5, 3]))
    assert found["C"].support(DIRECTIONS) == pytest.approx(support(points), abs=1e-10)
    assert all(found["C"].intersects(B @ found["U"] + A @ x) for x in points)


def test_the_controllable_set_is_inside_the_one_from_facets_and_nearly_all_of_it(recipe):
    found = recipe("A controllable set")
    points, inputs = 0.5 * SQUARE, np.vstack([found["B"].T, -found["B"].T])
    for _ in range(5):
        rows, offsets = np.split(ConvexHull(points).equations, [2], axis=1)
        eroded = corners(rows, -offsets[:, 0] - 0.02 * abs(rows).sum(axis=1))
        rows, offsets = np.split(ConvexHull(plus(eroded, inputs)).equations, [2], axis=1)
        points = corners(np.vstack([rows @ found["A"], AXES]), np.append(-offsets, [5, 2, 5, 2]))
    ours, exact = found["C"].support(DIRECTIONS), support(points)
    assert (ours <= exact + 1e-10).all() and ours.sum() > 0.95 * exact.sum()


def test_the_pieces_of_the_network_reach_as_far_as_its_values_on_a_grid(recipe):
    found = recipe("A ReLU network")
    # The grid has every vertex of the regions on which the network is linear.
    grid = np.array(list(itertools.product(range(-1, 3), range(-1, 2))))
    values = np.maximum(grid @ found["hidden"].T, 0)
    directions = np.random.default_rng(0).normal(size=(50, 4))
    ours = np.max([piece.support(directions) for piece in found["pieces"]], axis=0)
    assert ours == pytest.approx((values @ directions.T).max(axis=0), abs=1e-10)


def test_the_uniform_points_have_the_moments_of_the_triangle(recipe):
    points = recipe("Sampling")["uniform"]
    assert points.min() >= -1e-12 and points.sum(axis=1).max() <= 2 + 1e-12
    # Each bound is over four standard errors of 10,000 points.
    assert points.mean(axis=0) == pytest.approx([2 / 3, 2 / 3], abs=0.02)
    assert np.cov(points.T) == pytest.approx(np.array([[2, -1], [-1, 2]]) / 9, abs=0.012)


def test_a_hybrid_system_is_just_above_the_closed_form(recipe):
    ratios = recipe("A hybrid system")["highest"] / (2.1 * 0.75 ** (2 * np.arange(4)))
    assert np.all(ratios >= 1) and np.all(ratios < 1.01)
