"""A local step: SciPy's SLSQP (Kraft 1988) from one point to the nearest optimum."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from chtcore.arrays import Floats
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.auto.finding import Finding
from chtcore.search.auto.lockstep import Lockstep
from chtcore.search.auto.model import Halt, Model
from chtcore.search.optimiser import Steps

PASSES = 3
ITERATIONS = 40  # in a pass, and two more for each variable
PRECISION = 1e-13
MARGIN = 1e-11  # SLSQP ends on either side of a limit, so it aims this share of the box inside
MARGIN_GROWTH = 30  # after a pass that ends outside all the same
AWFUL = 1e30  # what SLSQP is told of an undefined point, so that it steps back


def local_step(start: Finding, box: Box) -> Steps[Finding]:
    """The best point on the way down from `start`."""
    ends = [start]
    with Lockstep.running(lambda evaluate: ends.append(_descend(start, box, evaluate))) as search:
        for points in search.questions():
            search.answer((yield points))
    return ends[-1]


def _descend(start: Finding, box: Box, evaluate: Callable[[Floats], Evaluation]) -> Finding:
    model = Model(start, box, evaluate)
    with np.errstate(all="ignore"), suppress(Halt):
        unit, margin = model.start, MARGIN
        for _ in range(PASSES):  # scales taken far from the optimum can end a pass early
            before = model.best
            unit = _slsqp(model, unit, margin)
            if (model.values(unit)[1:] > 0).any():
                margin *= MARGIN_GROWTH
            if not model.best.improves_on(before, box):
                break
    return model.best


def _slsqp(model: Model, start: Floats, margin: float) -> Floats:
    """One pass, with every value divided by its slope at `start`, so that no unit matters."""
    from scipy.optimize import Bounds, minimize

    steepness = np.hypot.reduce(model.slopes(start), axis=1, initial=0.0)
    first = model.values(start)
    scales = np.where(steepness > 0, steepness, np.where(first == 0, 1.0, np.abs(first)))
    shifts = margin * steepness
    if sides := model.band_sides:
        shifts[-sides:] = np.minimum(shifts[-sides:], EQUALITY_TOLERANCE / 2)
    shifts[0] = -first[0]  # the cost counts from its first value

    def values(unit: Floats) -> Floats:
        return np.minimum((model.values(unit) + shifts) / scales, AWFUL)

    limits = {
        "type": "ineq",
        "fun": lambda unit: -values(unit)[1:],
        "jac": lambda unit: -model.slopes(unit)[1:] / scales[1:, None],
    }
    return minimize(
        lambda unit: values(unit)[0],
        start,
        method="SLSQP",
        jac=lambda unit: model.slopes(unit)[0] / scales[0],
        bounds=Bounds(0.0, 1.0),
        constraints=[limits] if len(first) > 1 else [],
        options={"maxiter": ITERATIONS + 2 * len(start), "ftol": PRECISION},
    ).x
