"""A sweep of many models on a Dask cluster: which springs and dampers keep the chain safe at all times?

Systems, sets and verdicts pickle, so they travel to the workers and back like any value. This starts
two workers on this machine. To outgrow it, give `Client` the address of a cluster whose workers have
mrep installed.

Usage: python sweep.py. It needs Dask's package `distributed`.
"""

from itertools import product

import numpy as np
from distributed import Client, LocalCluster

import mrep
from mrep import Polytope
from reach import FREE_END, LOAD, MASSES, SAFE_POSITION, displaced

SPRINGS, DAMPERS, HORIZON = (2.0, 2.5, 3.0, 3.5, 4.0), (0.1, 0.4, 1.6, 6.4), 50.0


def chain(spring: float, damper: float) -> mrep.LinearSystem:
    """The chain of reach.py in continuous time."""
    coupling = np.eye(MASSES, k=1) + np.eye(MASSES, k=-1) - 2 * np.eye(MASSES)
    coupling[-1, -1] = -1
    A = np.block([[0 * coupling, np.eye(MASSES)], [spring * coupling, damper * coupling]])
    return mrep.LinearSystem(
        A, np.eye(2 * MASSES)[:, -4:], Polytope.from_vertices(LOAD * np.eye(5, 4))
    )


def verdict(system: mrep.LinearSystem, start: Polytope) -> mrep.Verdict:
    mrep.set_threads(1)  # The workers already use the cores.
    return system.verify(start, HORIZON, safe=mrep.Polyhedron(FREE_END, SAFE_POSITION))


def main() -> None:
    systems = [chain(spring, damper) for damper, spring in product(DAMPERS, SPRINGS)]
    start = displaced(0, 0.1).convex_hull(displaced(MASSES // 2, 0.1))
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        verdicts = iter(client.gather(client.map(verdict, systems, start=start)))

    print("spring    ", *(f"{spring:>7}" for spring in SPRINGS))
    for damper in DAMPERS:
        failures = [next(verdicts).trajectory for _ in SPRINGS]
        cells = ("safe" if each is None else f"{each.times[-1]:.2f} s" for each in failures)
        print(f"damper {damper}", *(f"{cell:>7}" for cell in cells))
    print(f"At each time shown, a trajectory is beyond the bound of {SAFE_POSITION} m.")


if __name__ == "__main__":
    main()
