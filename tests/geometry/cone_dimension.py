"""Prints the dimension of { x : S·x = 0, xᵢ ≥ 0 where lowerᵢ = 0 }, in rationals.

Each line of the input is [lower, S] in JSON. A network that holds 0 has the dimension of this cone.
"""

import json
import sys
from fractions import Fraction


def pivot(table, row, column):
    table[row] = [x / table[row][column] for x in table[row]]
    for i, other in enumerate(table):
        if i != row and other[column]:
            table[i] = [
                x - other[column] * y if y else x for x, y in zip(other, table[row], strict=True)
            ]


def echelon(table, columns):
    """Eliminates on the columns in turn, and gives the basic column of each row that has one."""
    basic = {}
    for column in columns:
        row = next((i for i, it in enumerate(table) if i not in basic and it[column]), None)
        if row is not None:
            pivot(table, row, column)
            basic[row] = column
    return basic


def ray(table, basic, signed, target):
    """The variables that grow along a ray on which the target does, by Bland's rule."""
    while True:
        home = next((i for i, column in basic.items() if column == target), None)
        rising = [j for j in signed if j not in basic.values()]
        rising = [j for j in rising if (j == target if home is None else table[home][j] < 0)]
        if not rising:
            return set()
        column, rows = rising[0], [i for i in basic if basic[i] in signed]
        if not (falling := [i for i in rows if table[i][column] > 0]):
            return {column} | {basic[i] for i in rows if table[i][column] < 0}
        row = min(falling, key=basic.get)
        pivot(table, row, column)
        basic[row] = column


for line in sys.stdin.read().splitlines():
    lower, rows = json.loads(line)
    free, signed = ([j for j, x in enumerate(lower) if (x == 0) == it] for it in (False, True))
    table = [[Fraction(x) for x in row] for row in rows]
    # The rows of the free variables bind no other.
    taken = echelon(table, free)
    rest = [row for i, row in enumerate(table) if i not in taken]
    basic, moving = echelon(rest, signed), set()
    for target in signed:
        if target not in moving:
            moving |= ray(rest, basic, signed, target)
    print(len(free) + len(moving) - len(taken) - len(echelon(rest, sorted(moving))))
