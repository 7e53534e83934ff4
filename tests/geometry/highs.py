"""Solves a sparse linear program for some objectives, with HiGHS, and prints each maximum.

Each line of the input is `column lower upper`, or `row lower upper` or `maximize` with pairs of a
column's index and its coefficient.
"""

import sys
from itertools import product

import highspy
import numpy as np

# A reduced cost within the tolerance would otherwise count, on a variable that ranges over 1e8.
WEIGHT = 1e3
# HiGHS's numbers for its simplex methods.
DUAL, PRIMAL = 1, 4

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)
highs.setOptionValue("small_matrix_value", 1e-12)
for kind in ("primal", "dual"):
    highs.setOptionValue(f"{kind}_feasibility_tolerance", 1e-9)


def maximum():
    """A simplex basis can be as ill-conditioned as the powers of the map, so others may follow."""
    for strategy, presolve, solver in product((DUAL, PRIMAL), ("off", "on"), ("simplex", "ipm")):
        highs.setOptionValue("simplex_strategy", strategy)
        highs.setOptionValue("solver", solver)
        highs.setOptionValue("presolve", presolve)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return -highs.getObjectiveValue() / WEIGHT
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
        costs[numbers[::2].astype(int)] = -WEIGHT * numbers[1::2]
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        print(repr(maximum()))
