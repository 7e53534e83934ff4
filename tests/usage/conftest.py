"""What the tests of installation and of the manual share."""

import os
import re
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


def offline_depot(folder):
    """A fresh depot for Julia. With an empty registry in it, Pkg doesn't go online for one."""
    registry = folder / "registries/Empty/Registry.toml"
    registry.parent.mkdir(parents=True)
    registry.write_text(
        'name = "Empty"\nuuid = "00000000-0000-4000-8000-000000000000"\nrepo = ""\n[packages]\n'
    )
    return folder


@pytest.fixture(scope="session")
def packages():
    """The paths that `make dist` prints for this platform. The C archive is the last."""
    paths = run("make --silent dist").splitlines()
    return [
        Path(path) for path in paths if not re.search("windows-x86_64|win_amd64", Path(path).name)
    ]


@pytest.fixture(scope="session")
def prefix(packages, tmp_path_factory):
    """The C archive, unpacked outside the checkout."""
    folder = tmp_path_factory.mktemp("unpacked")
    run(f"tar -xzf {packages[-1]} --strip-components=1", cwd=folder)
    return folder


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """A clone by git URL of the files as they are now, committed or not."""
    origin, clone = tmp_path_factory.mktemp("origin"), tmp_path_factory.mktemp("clone")
    files = "git ls-files -z --cached --others --exclude-standard"
    run(f"{files} | tar --null --ignore-failed-read -T - -c | tar -x -C {origin}")
    run("git init -q . && git add . && git -c user.name=t -c user.email=t commit -qm t", cwd=origin)
    run(f"git clone -q file://{origin} {clone}")
    return clone


@pytest.fixture(scope="session")
def sharing(tmp_path_factory):
    """Variables under which a clone's build reuses the checkout's.

    Cargo goes by the dates of the sources, so each that is the same as the checkout's gets its date.
    One that a clone lacks still makes cargo build, and fail.
    """
    cargo = tmp_path_factory.mktemp("sharing") / "cargo"
    cargo.write_text(f"""#!/usr/bin/env bash
        find src build.rs Cargo.toml Cargo.lock -type f | while read -r file; do
          if cmp -s "$file" "{ROOT}/$file"; then touch -r "{ROOT}/$file" "$file"; fi
        done
        exec "{os.environ.get("CARGO", "cargo")}" "$@"
    """)
    cargo.chmod(0o755)
    return {"CARGO": cargo, "CARGO_TARGET_DIR": TARGET}
