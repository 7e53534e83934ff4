"""The examples run, and print what plain NumPy finds for the same systems."""

import os
import re
import runpy
from itertools import product

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.linalg import expm

from conftest import PACKAGE

EXAMPLES = PACKAGE / "examples"
# It runs in the example and in each of its workers, and stops a socket before it is used.
LOOPBACK_ONLY = """
import sys

def audit(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple) and address[0] != "127.0.0.1":
            print("NOT LOOPBACK", event, address, file=sys.stderr, flush=True)
            raise PermissionError(address)

sys.addaudithook(audit)
"""


@pytest.fixture(scope="module")
def farthest():
    """The free end's farthest position from boxes around some states, by the adjoint recursion."""
    A = runpy.run_path(str(EXAMPLES / "reach.py"))["dynamics"]()
    rows = [np.eye(100)[49]]
    for _ in range(1000):
        rows.append(rows[-1] @ A)
    rows = np.array(rows)
    pushes = (0.02 * (0.05**2 * rows[:, 46:50] + 0.05 * rows[:, 96:])).max(1).clip(0)
    spread = np.r_[0, pushes[:-1].cumsum()] + 0.002 * abs(rows).sum(1)
    return lambda first, by: (by * rows[:, first : first + 25].sum(1) + spread).max()


def test_the_main_example_proves_its_claim_and_draws(python, tmp_path, farthest):
    done = python(EXAMPLES / "reach.py", tmp_path / "reach.svg")
    expected = max(farthest(0, 0.1), farthest(25, 0.1))
    assert f"reaches {expected:.4f} m, so the bound of 0.6 m is SAFE" in done.stdout, done.stderr
    assert "safety bound" in (tmp_path / "reach.svg").read_text()


def test_the_tube_keeps_the_cart_within_its_constraints(python, tmp_path):
    done = python(EXAMPLES / "tube_mpc.py", tmp_path / "tube.svg")
    assert "proved invariant" in done.stdout and "constraints held" in done.stdout, done.stderr
    velocity, force, distance = map(float, re.findall(r"\d\.\d{4}", done.stdout))
    assert 1.5 < velocity <= 2 and 0.5 < force <= 1 and distance == 0
    assert (tmp_path / "tube.svg").exists()


def test_the_bounces_of_the_hybrid_example_hold_those_of_single_balls(python, tmp_path):
    done = python(EXAMPLES / "hybrid.py", tmp_path / "hybrid.svg")
    found = np.array(re.findall(r"\d\.\d{4}", done.stdout), float).reshape(4, 3)
    assert (tmp_path / "hybrid.svg").exists(), done.stderr

    def ground(_, x):
        return x[0]

    ground.terminal, ground.direction = True, -1
    balls = []
    # Each is pulled by one extreme on its way up, and by one on its way down.
    for height, speed, up, down in product((2, 2.1), (-0.1, 0.1), *[(-9.9, -9.7)] * 2):
        state, time, flights = [height, speed], 0, []
        for _ in range(5):
            rate = lambda _, x, pulls=(down, up): [x[1], pulls[int(x[1] > 0)] - 0.1 * x[1]]
            path = solve_ivp(rate, (time, 9), state, events=ground, max_step=0.005)
            flights.append((time, path.y[0].max()))
            state, time = [0, -0.75 * path.y[1, -1]], path.t[-1]
        balls.append(flights[1:])
    times, heights = np.array(balls).T
    extremes = np.column_stack([times.min(axis=1), times.max(axis=1), heights.max(axis=1)])
    margins = (found - extremes) * [-1, 1, 1]
    assert margins.min() > -1e-4 and margins.max() < 0.1, margins


def farthest_in_time(spring, damper):
    """At each hundredth of a second, by the adjoint."""
    coupling = np.eye(50, k=1) + np.eye(50, k=-1) - np.diag([2] * 49 + [1])
    A = np.block([[0 * coupling, np.eye(50)], [spring * coupling, damper * coupling]])
    step, rows = expm(0.01 * A), [np.eye(100)[49]]
    for _ in range(5000):
        rows.append(rows[-1] @ step)
    rows = np.array(rows)
    pushes = cumulative_trapezoid(0.02 * rows[:, 96:].max(1).clip(0), dx=0.01, initial=0)
    return 0.1 * rows[:, :50].reshape(-1, 2, 25).sum(2).max(1) + 0.002 * abs(rows).sum(1) + pushes


def test_the_sweep_runs_on_a_cluster_on_loopback(python, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    path = f"{PACKAGE}{os.pathsep}{tmp_path}"
    done = python(EXAMPLES / "sweep.py", cwd=tmp_path, PYTHONPATH=path, PYTHONDONTWRITEBYTECODE="1")
    assert done.returncode == 0 and "NOT LOOPBACK" not in done.stderr, done.stderr
    cells = re.findall(r"safe|\d+\.\d\d(?= s)", done.stdout)
    assert 4 < cells.count("safe") < 16
    for cell, (damper, spring) in zip(
        cells, product((0.1, 0.4, 1.6, 6.4), np.arange(2, 4.1, 0.5)), strict=True
    ):
        values = farthest_in_time(spring, damper)
        assert values.max() < 0.6 if cell == "safe" else values[round(100 * float(cell))] > 0.5999
