"""Linear systems, beside a script that samples the adjoint in SciPy and proves nothing between samples."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.linalg import expm
from scipy.sparse.linalg import expm_multiply

import mrep
from library import ROOT, Array
from measure import Row, race, timer
from models import BUILDING, Model, beam, building, heat
from processes import printed_by, reset_peak, status

TOLERANCE = 1e-6
# The script must come this near to the peak.
ACCURACY = 1e-5
# A dense exponential of more states takes minutes.
MOST_DENSE = 4000
# A side that takes longer than this many seconds is timed once.
LONG = 2.0
Stepping = Callable[[Model, int], Array]


def by_exponential(model: Model, count: int) -> Array:
    dense = model.a.toarray() if sparse.issparse(model.a) else model.a
    step, directions = expm(dense.T * (model.horizon / count)), np.empty((count + 1, len(dense)))
    directions[0] = model.direction()
    for k in range(count):
        np.dot(step, directions[k], out=directions[k + 1])
    return directions


def by_products(model: Model, count: int) -> Array:
    matrix = sparse.csr_array(model.a.T)
    return np.asarray(expm_multiply(matrix, model.direction(), 0, model.horizon, count + 1))


def sampled_peak(model: Model, stepping: Stepping, count: int) -> float:
    directions, (lower, upper) = stepping(model, count), model.box
    seen = np.flatnonzero(np.abs(lower) + np.abs(upper))
    own = directions[:, seen]
    values = own @ (upper + lower)[seen] / 2 + np.abs(own) @ (upper - lower)[seen] / 2
    if model.b is not None:

        def best(weights: Array) -> Array:
            return np.maximum(weights * model.interval[0], weights * model.interval[1])

        def integral(rates: Array) -> Array:
            return np.asarray((np.cumsum(rates) - (rates + rates[0]) / 2) * model.horizon / count)

        weights = directions @ model.b
        values += best(integral(weights)) if model.is_constant else integral(best(weights))
    return float(values.max())


def peak(model: Model) -> mrep.Peak:
    system, start = model.made()
    return system.peak(start, model.direction(), model.horizon, tolerance=TOLERANCE)


def against_script(work: str, model: Model, least: float, goal: float) -> Row:
    ways = [by_exponential, by_products][model.a.shape[0] > MOST_DENSE :]
    true, count = peak(model).lower, 1000
    while abs(sampled_peak(model, ways[0], count) / true - 1) > ACCURACY:
        count *= 2
    scripts = [timer(partial(sampled_peak, model, way, count)) for way in ways]
    once, script = min(((script(), script) for script in scripts), key=lambda pair: pair[0])
    ours = timer(partial(peak, model))
    times = (min(ours(), ours()), once) if once > LONG else race(ours, script)
    return Row(f"The peak of {work}", f"SciPy at {count:,} times", *times, least=least, goal=goal)


def peaks() -> Iterator[Row]:
    if BUILDING.exists():
        yield against_script("the building", building(), 0.5, 5)
    yield against_script("the beam with 100 nodes", beam(100, False), 0.5, 5)
    for force, is_constant in (("varying", False), ("constant", True)):
        yield against_script(f"the beam with 1,000, {force} force", beam(1000, is_constant), 1, 10)
    yield against_script("the heat in 20³ cells", heat(20), 10, 50)
    yield against_script("the same with a drift", heat(20, 0.02), 0.7, 20)


def large_peaks() -> Iterator[Row]:
    for cells, true, most, goal in ((50, 0.01161179, 2000, 600), (100, 0.01005442, 4000, 1200)):
        model = heat(cells)
        assert abs(peak(model).lower / true - 1) < TOLERANCE
        product = timer(partial(sparse.csr_array(model.a).dot, np.ones(cells**3)), 20)
        ours, peer = timer(partial(peak, model))(), min(product() for _ in range(5))
        work = f"The peak of the heat in {cells}³ cells"
        yield Row(work, "One product with A in SciPy", ours, peer, most=most, goal=goal)
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(Path(folder) / "a.npz", model.a, compressed=False)
        np.save(Path(folder) / "box.npy", model.box)
        used = printed_by(__file__, "heat", folder, model.state)[0]
    yield Row("The most memory of that process", "1 GB", used, 1e9, most=1, goal=0.4, unit="B")


def verdicts() -> Iterator[Row]:
    if not BUILDING.exists():
        return
    model = building()
    system, start = model.made()
    limits = [mrep.Polyhedron(model.direction(), limit) for limit in (5.1e-3, 4e-3)]

    def both() -> list[bool]:
        return [system.verify(start, 20, limit, tolerance=TOLERANCE).is_safe for limit in limits]

    assert both() == [True, False]
    bracket = partial(system.peak, start, model.direction(), 20, tolerance=TOLERANCE)
    times = race(timer(both), timer(bracket))
    yield Row("The building's two verdicts", "Its peak", *times, least=1, goal=3)


def tube(steps: int) -> Callable[[], mrep.Tube]:
    system, start = building().made()
    return partial(system.reach, start, 20, steps, np.eye(48)[[0, 24]])


def tubes() -> Iterator[Row]:
    if not BUILDING.exists():
        return
    work, peer = "The building's tube in two outputs, 20,000 steps", "2,000 steps"
    yield Row(work, peer, *race(timer(tube(20_000)), timer(tube(2000))), most=12, goal=10)
    long, short = (printed_by(__file__, "tube", steps)[0] for steps in (20_000, 2000))
    yield Row("Its memory", peer, long, short, most=12, goal=10, unit="B")
    if os.environ.get("MREP_CORA"):
        paths = f"addpath('{ROOT}/bindings/matlab/tests', '{ROOT}/benches');"
        command = ["octave", "--norc", "--no-history", "--quiet", "--eval"]
        printed = subprocess.check_output([*command, f"{paths} cora_host('{BUILDING}')"])
        ours, theirs = map(float, printed.split()[-2:])
        yield Row("Its 2,000 steps under Octave", "CORA", ours, theirs, least=20, goal=200)


def memory_of(kind: str, *arguments: str) -> float:
    mrep.set_threads(1)
    if kind == "heat":
        folder, state = Path(arguments[0]), int(arguments[1])
        lower, upper = np.load(folder / "box.npy")
        peak(Model(sparse.load_npz(folder / "a.npz"), (lower, upper), state, 40.0))
        return status("VmHWM")
    run = tube(int(arguments[0]))
    before = reset_peak()
    run()
    return status("VmHWM") - before


if __name__ == "__main__":
    print(memory_of(*sys.argv[1:]))
