"""Solves a sparse linear program for some objectives, with HiGHS, and prints each maximum.

Each line of the input is `column lower upper`, or `row lower upper` or `maximize` with pairs of a
column's index and its coefficient.
"""

import sys

import highspy
import numpy as np

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)
highs.setOptionValue("small_matrix_value", 1e-12)
for kind in ("primal", "dual"):
    highs.setOptionValue(f"{kind}_feasibility_tolerance", 1e-9)


def maximum():
    """A simplex basis can be as ill-conditioned as the powers of the map, so others may follow."""
    for solver, presolve in (("simplex", "off"), ("ipm", "off"), ("simplex", "on"), ("ipm", "on")):
        highs.setOptionValue("solver", solver)
        highs.setOptionValue("presolve", presolve)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return -highs.getObjectiveValue()
        highs.clearSolver()
    sys.exit(f"HiGHS ended with {highs.getModelStatus()}")


for line in sys.stdin.read().splitlines():
    kind, *words = line.split()
    numbers = np.array(words, dtype=float)
    if kind == "column":
        highs.addVar(*numbers)
    elif kind == "row":
        indices = numbers[2::2].astype(np.int32)
        highs.addRow(*numbers[:2], len(indices), indices, numbers[3::2].copy())
    else:
        costs = np.zeros(highs.getNumCol())
        costs[numbers[::2].astype(int)] = -numbers[1::2]
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        print(repr(maximum()))
