"""A local step runs SciPy's SLSQP (Kraft 1988) from one point to the nearest optimum."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from chtcore.arrays import Floats
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.auto.ask_tell_thread import AskTellThread
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.scaled_problem import NoGradient, ScaledProblem
from chtcore.search.optimiser import Steps

PASSES = 3
ITERATIONS = 40  # in a pass, and two more for each variable
PRECISION = 1e-13
MARGIN = 1e-11  # SLSQP ends on either side of a limit, so it aims this share of the box inside
MARGIN_GROWTH = 30  # after a pass that ends outside all the same
UNDEFINED_VALUE = 1e30  # what SLSQP is told of an undefined point, so that it steps back


def run_slsqp(start: Candidate, box: Box) -> Steps[Candidate]:
    """Descend from `start`, and return the best point that was evaluated on the way."""
    ends = [start]
    with AskTellThread.running(lambda evaluate: ends.append(_descend(start, box, evaluate))) as search:
        for points in search.requests():
            search.answer((yield points))
    return ends[-1]


def _descend(start: Candidate, box: Box, evaluate: Callable[[Floats], Evaluation]) -> Candidate:
    scaled = ScaledProblem(start, box, evaluate)
    with np.errstate(all="ignore"), suppress(NoGradient):
        unit, margin = scaled.start, MARGIN
        for _ in range(PASSES):  # scales taken far from the optimum can end a pass early
            before = scaled.best
            unit = _slsqp(scaled, unit, margin)
            if (scaled.values(unit)[1:] > 0).any():
                margin *= MARGIN_GROWTH
            if not scaled.best.improves_on(before, box):
                break
    return scaled.best


def _slsqp(scaled: ScaledProblem, start: Floats, margin: float) -> Floats:
    """Run SLSQP once, with every value divided by the length of its gradient, so that no unit matters."""
    from scipy.optimize import Bounds, minimize

    gradient_norms = np.hypot.reduce(scaled.jacobian(start), axis=1, initial=0.0)
    first = scaled.values(start)
    scales = np.where(gradient_norms > 0, gradient_norms, np.where(first == 0, 1.0, np.abs(first)))
    shifts = margin * gradient_norms
    if sides := scaled.band_sides:
        shifts[-sides:] = np.minimum(shifts[-sides:], EQUALITY_TOLERANCE / 2)
    shifts[0] = -first[0]  # the cost counts from its first value

    def values(unit: Floats) -> Floats:
        return np.minimum((scaled.values(unit) + shifts) / scales, UNDEFINED_VALUE)

    limits = {
        "type": "ineq",
        "fun": lambda unit: -values(unit)[1:],
        "jac": lambda unit: -scaled.jacobian(unit)[1:] / scales[1:, None],
    }
    return minimize(
        lambda unit: values(unit)[0],
        start,
        method="SLSQP",
        jac=lambda unit: scaled.jacobian(unit)[0] / scales[0],
        bounds=Bounds(0.0, 1.0),
        constraints=[limits] if len(first) > 1 else [],
        options={"maxiter": ITERATIONS + 2 * len(start), "ftol": PRECISION},
    ).x
