"""What the tests of installation and of the manual share."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))


def run(command, cwd=ROOT, **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    environment.pop("MAKEFLAGS", None)
    done = subprocess.run(
        ["bash", "-euc", command],
        cwd=cwd,
        env=environment,
        text=True,
        capture_output=True,
        check=False,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The archive of `make dist`, unpacked outside the checkout."""
    folder = tmp_path_factory.mktemp("unpacked")
    run(f"tar -xzf {run('make --silent dist').split()[-1]} --strip-components=1", cwd=folder)
    return folder
