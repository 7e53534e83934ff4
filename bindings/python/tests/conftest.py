"""What the tests of the Python package share. They import it from the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[3]
PACKAGE = ROOT / "bindings/python"
sys.path.insert(0, str(PACKAGE))
matplotlib.use("Agg")


@pytest.fixture(params=range(4))
def rng(request):
    return np.random.default_rng(request.param)


@pytest.fixture(autouse=True)
def no_figure_is_left():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


@pytest.fixture
def python():
    """Runs a fresh interpreter that finds the package, and returns how it ended."""

    def run(*arguments, cwd=None, **variables):
        return subprocess.run(
            [sys.executable, "-B", *map(str, arguments)],
            cwd=cwd,
            env=os.environ | {"PYTHONPATH": str(PACKAGE), "MPLBACKEND": "Agg"} | variables,
            text=True,
            capture_output=True,
            timeout=300,
            check=False,
        )

    return run
