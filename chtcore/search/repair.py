"""Gradient repair (Chootinan and Chen 2006): Newton steps towards the constraints."""

import numpy as np

from chtcore.arrays import Floats
from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.problems.evaluation import CONSTRAINTS
from chtcore.search.optimiser import Steps

NUDGE = 1e-7  # the finite difference, as a share of the box


def repair_step(box: Box, x: Floats, values: Evaluation) -> Steps[Floats | None]:
    """x − J⁺c(x) over the violated inequalities and all equalities, or None where J is undefined."""
    nudge = NUDGE * (box.upper - box.lower)
    nudge = np.where(x + nudge > box.upper, -nudge, nudge)
    beside = yield x + np.diag(nudge)
    wanted = np.concatenate([values.g[0] > 0, np.ones(values.h.shape[1], dtype=bool)])
    errors = values.table[CONSTRAINTS:, 0][wanted]
    with np.errstate(all="ignore"):
        jacobian = (beside.table[CONSTRAINTS:][wanted] - errors[:, None]) / np.where(nudge == 0, 1.0, nudge)
    if not np.isfinite(jacobian).all():
        return None
    return np.clip(x - np.linalg.lstsq(jacobian, errors)[0], box.lower, box.upper)
