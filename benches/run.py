"""Prints the table of benchmarks. An argument is a pattern for the groups to run."""

import re
import sys

from threadpoolctl import threadpool_info

import arithmetic
import backward
import bindings
import cuts
import estimators
import facets
import folding
import mrep
import networks
import polyhedra
import processors
import reach
import sampling
import scaling
import solvers
import subsets
import systems
import tightness

GROUPS = (
    arithmetic.support,
    processors.narrower_paths,
    arithmetic.maps,
    arithmetic.constant_time,
    arithmetic.nested_sums,
    scaling.memory,
    reach.plain_loop,
    reach.zonotope_loop,
    reach.oscillator_loop,
    arithmetic.small_sets,
    arithmetic.second_thread,
    solvers.containment,
    solvers.vertices,
    facets.facets_of_lists,
    facets.facets_of_shadows,
    solvers.zonotopes,
    cuts.cut_sums,
    cuts.given_rows,
    cuts.fleets,
    cuts.intersected_zonotopes,
    estimators.estimators,
    estimators.long_estimators,
    networks.networks,
    sampling.first_points,
    sampling.walked_points,
    subsets.invariance,
    folding.enclosed_loop,
    folding.enclosed_bulk,
    folding.enclosed_for_ever,
    backward.backward_robust,
    backward.backward_invariant,
    backward.backward_questions,
    polyhedra.flux_network,
    polyhedra.invariant_polyhedra,
    polyhedra.roles,
    polyhedra.listings,
    systems.peaks,
    systems.large_peaks,
    systems.verdicts,
    systems.tubes,
    bindings.python,
    bindings.octave,
    bindings.julia,
    scaling.ten_times,
)


def main(pattern: str) -> None:
    pools = threadpool_info()
    assert all(pool["num_threads"] == 1 for pool in pools), "run this through `make bench`"
    kernels = {pool["architecture"] for pool in pools if "architecture" in pool}
    print(f"OpenBLAS on one thread, with the kernel {', '.join(kernels)}")
    print(f"mrep with {mrep.simd()}\n")
    print("| Work | mrep | Peer | Peer's | Ratio | Target |\n|---|--:|---|--:|--:|---|")
    missed = 0
    for group in GROUPS:
        if re.search(pattern, group.__name__):
            mrep.set_threads(1)
            for row in group():
                print("| " + " | ".join(row.cells()) + " |", flush=True)
                missed += row.misses()
    if re.search(pattern, "enclosed_tightness"):
        mrep.set_threads(1)
        print("\n" + tightness.HEADER)
        for cells, misses in tightness.rows():
            print("| " + " | ".join(cells) + " |", flush=True)
            missed += misses
    print(f"\nTargets missed: {missed}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "")
