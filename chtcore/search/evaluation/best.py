"""The kernel that keeps the best point: its column of an Evaluation's table, then the point itself."""

import numpy as np

from chtcore.support.arrays import COST, VIOLATION, Floats
from chtcore.support.jit import scalar_kernel


@scalar_kernel
def keep_best(points: Floats, table: Floats, best: Floats) -> float:
    """Put the best of the batch in `best` if it is better. Return the best feasible cost, or infinity."""
    rows, count = table.shape
    cost, violation, found = best[COST], best[VIOLATION], -1
    for i in range(count):
        if (table[VIOLATION, i] < violation) | ((table[VIOLATION, i] == violation) & (table[COST, i] < cost)):
            cost, violation, found = table[COST, i], table[VIOLATION, i], i
    if found >= 0:
        for row in range(rows):
            best[row] = table[row, found]
        for j in range(points.shape[1]):
            best[rows + j] = points[found, j]
    return cost if violation == 0 else np.inf
