"""Gradient repair (Chootinan and Chen 2006): Newton steps towards the constraints."""

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import CONSTRAINTS, Floats

STEP = 1e-7  # the finite difference, as a share of the box


def repair_step(box: Box, x: Floats, values: Evaluation) -> Steps[Floats | None]:
    """Return x − J⁺c(x) over the violated inequalities and all equalities, or None where J is undefined."""
    steps = STEP * box.ranges(x)
    steps = np.where(x + steps > box.upper, -steps, steps)
    neighbours = yield x + np.diag(steps)
    wanted = np.concatenate([values.g[0] > 0, np.ones(values.h.shape[1], dtype=bool)])
    rows = slice(CONSTRAINTS, CONSTRAINTS + len(wanted))
    errors = values.table[rows, 0][wanted]
    with np.errstate(all="ignore"):
        jacobian = (neighbours.table[rows][wanted] - errors[:, None]) / np.where(steps == 0, 1.0, steps)
    if not np.isfinite(jacobian).all():
        return None
    return np.clip(x - np.linalg.lstsq(jacobian, errors)[0], box.lower, box.upper)
