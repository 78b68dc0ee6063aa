"""The compiled loop that shifts, rotates and evaluates a batch of points."""

from collections.abc import Callable
from functools import cache

import numpy as np

from chtcore.problems.cec2017 import formulas
from chtcore.problems.tabulate import tabulate
from chtcore.support.arrays import Floats
from chtcore.support.jit import inlined, kernel_inlining


@cache
def compile_batch(formula_name: str, g_count: int, h_count: int) -> Callable[..., None]:
    """Compile the kernel of one formula, which serves every dimension and the problem's rotated twin.

    Its `placement` is a stack of square arrays: one whose rows are the shift, then each matrix, transposed.
    """
    formula = getattr(formulas, formula_name)
    has_twin = formula_name not in ("c02", "c05")  # these two have matrices for their constraints alone

    def fill(points: Floats, table: Floats, placement: Floats) -> None:
        shift, columns = placement[0, 0], placement[1:]
        z, turned = np.empty(len(shift)), np.empty((len(columns), len(shift)))
        g, h, terms = np.empty(g_count), np.empty(h_count), np.empty(len(shift))
        argument = turned[0] if has_twin and len(columns) else z
        for i in range(len(points)):
            for j in range(len(z)):
                z[j] = points[i, j] - shift[j]
            for m in range(len(columns)):
                _multiply(columns[m], z, turned[m])
            tabulate(table, i, formula(argument, turned, g, h, terms), g, h, g_count, h_count)

    return kernel_inlining(formula, fill)


@inlined
def _multiply(columns: Floats, z: Floats, turned: Floats) -> None:
    """Multiply without BLAS, whose rounding depends on a point's place in its batch.

    Every dimension is even.
    """
    for row in range(len(z)):
        turned[row] = 0.0
    for pair in range(len(z) // 2):
        first, second = z[2 * pair], z[2 * pair + 1]
        for row in range(len(z)):
            turned[row] += columns[2 * pair, row] * first + columns[2 * pair + 1, row] * second
