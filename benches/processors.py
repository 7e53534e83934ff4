"""Support on each narrower instruction set, beside NumPy on the same one."""

import platform
import sys
from collections.abc import Iterator

import mrep
from arithmetic import support_row
from measure import Row
from processes import printed_by

# OpenBLAS's kernel for each of ours, the least ratio and the goal.
PATHS = {"avx2": ("Haswell", 1.8, 3.0), "portable": ("Nehalem", None, None)}


def narrower_paths() -> Iterator[Row]:
    for path, (kernel, least, goal) in PATHS.items():
        if platform.machine() == "x86_64" and mrep.simd() != "portable":
            ours, peer = printed_by(__file__, path, MREP_SIMD=path, OPENBLAS_CORETYPE=kernel)
            work = f"Support, d = 100, `MREP_SIMD={path}`"
            yield Row(work, f"NumPy, {kernel} kernel", ours, peer, least=least, goal=goal)


if __name__ == "__main__":
    assert mrep.simd() == sys.argv[1]
    mrep.set_threads(1)
    row = support_row("", 100, 1000, 0)
    print(row.ours, row.peer)
