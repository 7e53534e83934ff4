"""A sweep of many initial sets on a Dask cluster: how far may the chain of reach.py be displaced?

Sets pickle, so they travel to the workers and back like any value. This starts two workers on this
machine. To outgrow it, give `Client` the address of a cluster whose workers have mrep installed.

Usage: python sweep.py. It needs Dask's package `distributed`.
"""

from pathlib import Path

import numpy as np
from distributed import Client, LocalCluster

import mrep
from mrep import Polytope
from reach import MASSES, SAFE_POSITION, displaced, disturbance, reachable_sets

FIRST_MASSES, DISPLACEMENTS = (0, 8, 16, 25), (0.05, 0.1, 0.15, 0.2, 0.25, 0.3)


def free_end_range(X: Polytope, W: Polytope) -> Polytope:
    """The interval in which the free end stays at all steps."""
    mrep.set_threads(1)  # The workers already use the cores.
    position = np.eye(2 * MASSES)[MASSES - 1]
    up, down = mrep.support_many(reachable_sets(X, W), [position, -position]).max(axis=0)
    return Polytope.from_box(-down, up)


def main() -> None:
    starts = [displaced(first, by) for first in FIRST_MASSES for by in DISPLACEMENTS]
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
        client.upload_file(str(Path(__file__).with_name("reach.py")))
        ranges = client.gather(client.map(free_end_range, starts, W=disturbance()))

    reaches = mrep.support_many(ranges, [1]).reshape(len(FIRST_MASSES), -1)
    print("displaced by  ", *(f"{by:6.2f} " for by in DISPLACEMENTS))
    for first, row in zip(FIRST_MASSES, reaches, strict=True):
        marked = (f"{reach:6.4f}{' ' if reach <= SAFE_POSITION else '*'}" for reach in row)
        print(f"from mass {first:2} on", *marked)
    print(f"* is beyond the bound of {SAFE_POSITION} m")


if __name__ == "__main__":
    main()
