"""The compiled loop that shifts, rotates and evaluates a batch of points."""

from collections.abc import Callable
from functools import cache

import numpy as np

from chtcore.arrays import Floats
from chtcore.jit import kernel_around, part
from chtcore.problems.cec2017 import formulas
from chtcore.problems.tabulate import tabulate


@cache
def compile_batch(formula_name: str, g_count: int, h_count: int) -> Callable[..., None]:
    """One kernel serves every dimension, and a problem's rotated twin."""
    formula = getattr(formulas, formula_name)

    def fill(points: Floats, shift: Floats, matrices: Floats, rotated: bool, table: Floats) -> None:
        z, turned = np.empty(len(shift)), np.empty((len(matrices), len(shift)))
        g, h = np.empty(g_count), np.empty(h_count)
        argument = turned[0] if rotated else z
        for i in range(len(points)):
            for j in range(len(z)):
                z[j] = points[i, j] - shift[j]
            _multiply(matrices, z, turned)
            tabulate(table, i, formula(argument, turned, g, h), g, h, g_count, h_count)

    return kernel_around(formula, fill, reorder_sums=True)


@part
def _multiply(matrices: Floats, z: Floats, turned: Floats) -> None:
    """Not BLAS, whose rounding depends on a point's place in its batch. Every dimension divides by five."""
    for m in range(len(matrices)):
        for block in range(len(z) // 5):
            row = 5 * block
            a = b = c = d = e = 0.0
            for j in range(len(z)):
                a += matrices[m, row, j] * z[j]
                b += matrices[m, row + 1, j] * z[j]
                c += matrices[m, row + 2, j] * z[j]
                d += matrices[m, row + 3, j] * z[j]
                e += matrices[m, row + 4, j] * z[j]
            turned[m, row], turned[m, row + 1], turned[m, row + 2] = a, b, c
            turned[m, row + 3], turned[m, row + 4] = d, e
