"""The function with which a kernel writes a point's values into an Evaluation's table."""

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.support.arrays import CONSTRAINTS, COST, VIOLATION, Floats
from chtcore.support.jit import inlined


@inlined
def tabulate(table: Floats, i: int, f: float, g: Floats, h: Floats, g_count: int, h_count: int) -> None:
    """Fill column `i`. The counts are passed apart, so that the compiler can unroll the loops."""
    violation = 0.0  # Eqs. 3 and 4
    undefined = 0.0 * f  # becomes NaN if any value is NaN or infinite
    for j in range(g_count):
        table[CONSTRAINTS + j, i] = g[j]
        violation += max(g[j], 0.0)
        undefined += 0.0 * g[j]
    for j in range(h_count):
        table[CONSTRAINTS + g_count + j, i] = h[j]
        violation += max(abs(h[j]) - EQUALITY_TOLERANCE, 0.0)
        undefined += 0.0 * h[j]
    table[COST, i] = f if undefined == 0.0 else np.inf
    table[VIOLATION, i] = violation if undefined == 0.0 else np.inf
