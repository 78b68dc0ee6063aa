"""Notice variables that are either zero or on, such as an order with a smallest lot or a fixed charge."""

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.auto.context import ON_FROM
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Bools, Floats

SMALLER = 0.1 ** np.arange(0.75, 12.5, 0.75)
JUMP = 50  # a first step from zero that changes a value this many times more than the second has met a jump


def find_semicontinuous(x: Floats, box: Box) -> Steps[Bools]:
    """Try each variable whose range starts at zero, with the others as in `x`."""
    found = np.zeros(box.dim, dtype=bool)
    tried = np.flatnonzero(~box.discrete & (box.lower == 0) & (box.upper > 0))
    if not tried.size:
        return found
    sizes = box.sizes(x)[tried]
    levels = np.array([0 * sizes, ON_FROM * sizes, 2 * ON_FROM * sizes, on_level(x, box)[tried]])
    points = np.tile(x, (*levels.shape, 1))
    points[:, np.arange(len(tried)), tried] = levels
    table = limits_table((yield points.reshape(-1, box.dim)))
    off, first, second, on = table.reshape(len(table), *levels.shape).transpose(1, 0, 2)
    with np.errstate(invalid="ignore"):
        if_smooth = JUMP * np.abs(second - first) + 1e-3 * np.abs(on - off) + 1e-5 * np.abs(off)
        jumps = np.abs(first - off) > if_smooth
    # A limit such as x * (150 - x) <= 0 has no jump, but leaves a gap between zero and the rest.
    gaps = ((off == 0) & (first > 0) & (on <= 0))[1:]
    is_defined = np.isfinite(off[0] + first[0] + second[0])
    for k in np.flatnonzero(is_defined & jumps.any(axis=0) & ~gaps.any(axis=0)).tolist():
        # A rate that acts far below its usual size looks like a jump too, but passes through values between.
        points = np.tile(x, (len(SMALLER), 1))
        points[:, tried[k]] = levels[1, k] * SMALLER
        row = int(jumps[:, k].argmax())
        shares = (limits_table((yield points))[row] - off[row, k]) / (first[row, k] - off[row, k])
        is_defined[k] = not ((shares > 0.1) & (shares < 0.8)).any()
    found[tried] = is_defined & (jumps.any(axis=0) | gaps.any(axis=0))
    return found


def on_level(x: Floats, box: Box) -> Floats:
    """Return a value for each variable at which it is most likely to be allowed."""
    return np.where(box.is_wide, np.minimum(max(np.abs(x).max(), 1.0), box.upper), box.upper)
