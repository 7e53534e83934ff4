"""The examples run, and print what plain NumPy finds for the same systems."""

import os
import re
import runpy

import numpy as np
import pytest

from conftest import PACKAGE
from references import close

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


def test_the_sweep_runs_on_a_cluster_on_loopback(python, tmp_path, farthest):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    path = f"{PACKAGE}{os.pathsep}{tmp_path}"
    done = python(EXAMPLES / "sweep.py", cwd=tmp_path, PYTHONPATH=path, PYTHONDONTWRITEBYTECODE="1")
    assert done.returncode == 0 and "NOT LOOPBACK" not in done.stderr, done.stderr
    expected = [farthest(first, 0.05 * k) for first in (0, 8, 16, 25) for k in range(1, 7)]
    cells = re.findall(r"(\d\.\d{4})(\*?)", done.stdout)
    close([float(value) for value, _ in cells], expected, 5.1e-5)
    assert [bool(mark) for _, mark in cells] == [each > 0.6 for each in expected]
