"""The Python package, the Octave gateway and the Julia package beside the same call from C."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from library import ROOT, gaussian, loop, sum_of_hulls
from measure import Row, Timer, agree, race, timer

SET, DIRECTIONS = (1000, 10, 100), (1000, 100)


@contextmanager
def host(command: list[str]) -> Iterator["subprocess.Popen[str]"]:
    """A program that has read the set and the directions, and runs one job for each input line."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "set").write_bytes(sum_of_hulls(gaussian(*SET)).serialize())
        gaussian(*DIRECTIONS).tofile(Path(folder, "directions"))
        pipe = subprocess.PIPE
        # Both sides get the same core, as shared cores differ in speed for seconds on end.
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, {min(cores)})
        with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, text=True) as process:
            yield process
        os.sched_setaffinity(0, cores)


def job(process: "subprocess.Popen[str]", name: str) -> Timer:
    def run() -> float:
        assert process.stdin and process.stdout
        print(name.ljust(7), file=process.stdin, flush=True)
        return float(process.stdout.readline())

    return run


def rows(command: list[str], batch: str, most: float, small: dict[str, str]) -> Iterator[Row]:
    ours, directions = sum_of_hulls(gaussian(*SET)), gaussian(*DIRECTIONS)
    triangle, values = sum_of_hulls(np.eye(3, 2)[None]), np.empty(len(directions))
    with host(command) as process:
        agree(job(process, "answer")(), ours.support(directions).sum())
        times = race(
            job(process, "batch"), lambda: loop("support", 1, ours, len(values), directions, values)
        )
        yield Row(batch, "C", *times, most=most)
        for name, work in small.items():
            times = race(
                job(process, name),
                lambda: loop("support", 1000, triangle, 1, directions, values),
                1,
            )
            yield Row(work, "C", *times, cost=True)


def python() -> Iterator[Row]:
    ours, directions = sum_of_hulls(gaussian(*SET)), gaussian(*DIRECTIONS)
    values = np.empty(len(directions))
    times = race(
        timer(lambda: ours.support(directions)),
        lambda: loop("support", 1, ours, len(values), directions, values),
    )
    agree(ours.support(directions), values)
    yield Row("Python: `support`, 1,000 directions, d = 100", "C", *times, most=1.1)

    triangle, direction = sum_of_hulls(np.eye(3, 2)[None]), np.array([1.0, 2.0])
    own, bare = race(
        timer(lambda: triangle.support(direction), 1000),
        lambda: loop("support", 1000, triangle, 1, direction, values),
        1,
    )
    agree(triangle.support(direction), values[0])
    yield Row("Python: support of a triangle", "C", own, bare, cost=True)
    yield Row("The same: the time on top of C's", "the limit", own - bare, 5e-6, most=1)


def octave() -> Iterator[Row]:
    paths = f"addpath('{ROOT}/bindings/matlab', '{ROOT}/benches');"
    command = ["octave", "--norc", "--no-history", "--quiet", "--eval", paths + "octave_host()"]
    small = {
        "gateway": "Octave: one gateway call, support of a triangle",
        "method": "Octave: the same through `supportFunc`",
    }
    yield from rows(command, "Octave: `supportFunc`, 1,000 directions, d = 100", 1.2, small)


def julia() -> Iterator[Row]:
    program = subprocess.check_output([ROOT / "scripts" / "julia-path"], text=True).strip()
    command = [
        program,
        "--startup-file=no",
        f"--project={ROOT}/bindings/julia",
        f"{ROOT}/benches/julia_host.jl",
    ]
    yield from rows(
        command,
        "Julia: `MRep.support`, 1,000 directions, d = 100",
        1.1,
        {"call": "Julia: support of a triangle"},
    )
