"""Gradient repair (Chootinan and Chen 2006): Newton steps towards the constraints."""

from collections.abc import Callable
from typing import Any

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import CONSTRAINTS, Floats, Ints

STEP = 1e-7  # the finite difference, as a share of the box


def constraint_rows(values: Evaluation) -> Floats:
    """Return each g and then each h, one a row."""
    return values.table[CONSTRAINTS : CONSTRAINTS + values.g.shape[1] + values.h.shape[1]]


def jacobians(
    box: Box,
    points: Floats,
    errors: Floats,
    moved: Ints,
    sizes: Floats,
    rows: Callable[[Any], Floats] = constraint_rows,
) -> Steps[Floats]:
    """Return J[point, constraint, variable] by forward differences along the variables `moved`.

    `errors` are the points' `rows`, and `sizes` the lengths that a difference is a small share of.
    """
    steps = np.broadcast_to(STEP * sizes, points.shape)
    steps = np.where(points + steps > box.upper, -steps, steps)[:, moved]
    probes = np.repeat(points[:, None], len(moved), axis=1)
    probes[:, np.arange(len(moved)), moved] += steps
    found = rows((yield probes.reshape(-1, box.dim))).reshape(len(errors), *steps.shape)
    with np.errstate(all="ignore"):
        return ((found - errors[..., None]) / np.where(steps == 0, 1.0, steps)).transpose(1, 0, 2)


def repair_step(box: Box, x: Floats, values: Evaluation) -> Steps[Floats | None]:
    """Return x − J⁺c(x) over the violated inequalities and all equalities, or None where J is undefined."""
    wanted = np.concatenate([values.g[0] > 0, np.ones(values.h.shape[1], dtype=bool)])
    errors = constraint_rows(values)
    jacobian = (yield from jacobians(box, x[None], errors, np.arange(box.dim), box.ranges(x)))[0, wanted]
    if not np.isfinite(jacobian).all():
        return None
    return np.clip(x - np.linalg.lstsq(jacobian, errors[wanted, 0])[0], box.lower, box.upper)
