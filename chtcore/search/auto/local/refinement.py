"""Take a step's end to its last digits, by sequential quadratic programming (Nocedal and Wright, chapter 18).

SLSQP judges a step by an exact penalty, under which a step along a curved limit seems to lose what it gains
(the Maratos effect, section 15.5). Here the Lagrangian judges it, which is safe only near an optimum.
"""

from contextlib import suppress

import numpy as np

from chtcore.search.auto.local.differences import CENTRAL_STEP, STEP
from chtcore.search.auto.local.normalised import UNDEFINED_VALUE, Normalised
from chtcore.search.auto.local.quadratic import QuadraticModel
from chtcore.search.auto.local.scaled_problem import NoGradient, ScaledProblem
from chtcore.support.arrays import Floats

# Lengths and limits are in shares of the variables' sizes.
MARGIN, SETTLED, MET = 1e-15, 1e-12, 1e-9
GAIN = 1e-13  # relative; less is rounding
PATIENCE, LONG_PATIENCE = 15, 400  # iterations without a lower Lagrangian, and without a better point
LONG = 60  # iterations that gain nothing have lost their way, and deserve a second try
MOST_FAILURES = 3
FIRST_RADIUS = 1e-2
TRIALS, SUFFICIENT, SHRINK = 12, 1e-4, 0.3  # of a line search
DRIFT = 0.2  # a step may break a limit by this share of its own length
NARROW_VALLEY = 30  # the ratio of its length to its width
PROJECTION_INTERVAL, PROJECTIONS, MOST_MISSES = 4, 30, 5
INSIDE = 0.02  # a projection on the way aims this share of its distance inside


def refine(scaled: ScaledProblem, most: int) -> int:
    """Start afresh from the best point for as long as that gains. Return the iterations, at `most` these."""
    taken = failures = 0
    with suppress(NoGradient, np.linalg.LinAlgError):
        while taken < most:
            before, refinement = scaled.best.cost, _Refinement(scaled)
            while taken < most and refinement.goes_on():
                taken += 1
            if before - scaled.best.cost <= 100 * GAIN * abs(before):
                failures += 1 if refinement.count > LONG else 2
            if refinement.count < PATIENCE or failures > 1:
                break
    return taken


class _Refinement:
    """The Lagrangian is the sum of the cost and the limits, each times its entry of `_weights`."""

    def __init__(self, scaled: ScaledProblem) -> None:
        scaled.return_to_best()
        scaled.centre(1)
        self._scaled, self._problem = scaled, (problem := Normalised(scaled, MARGIN, is_exact=False))
        self._rows, self._signs = problem.sides()
        self._model, self._radius = QuadraticModel(len(scaled.x)), FIRST_RADIUS
        self._record, self._weights = scaled.best.cost, np.empty(0)
        self.count = self._last_descent = self._last_record = self._failures = 0
        self._move_to(problem.end)

    def goes_on(self) -> bool:
        """Do one iteration, and return whether another is of any use."""
        scaled, has_moved = self._scaled, self._step()
        self.count += 1
        if self._weights.size and not (has_moved and self.count % PROJECTION_INTERVAL):
            self._project(is_last=not has_moved)
        if self._record - scaled.best.cost > GAIN * abs(self._record):
            self._record, self._failures = scaled.best.cost, 0
            self._last_descent = self._last_record = self.count
        if not has_moved:
            self._failures += 1
            if self._failures == MOST_FAILURES:
                return False
            if scaled.differences.is_central:
                self._model, self._radius = QuadraticModel(len(scaled.x)), FIRST_RADIUS
            else:
                scaled.use_central_differences()
                self._move_to(self._unit)
        return self.count - self._last_descent <= PATIENCE and self.count - self._last_record <= LONG_PATIENCE

    def _move_to(self, unit: Floats) -> None:
        problem, self._unit = self._problem, unit
        self._values, self._jacobian = problem.values(unit), problem.jacobian(unit)
        self._rounding = problem.rounding(unit)

    def _step(self) -> bool:
        """Return whether a step was found that lowers the Lagrangian."""
        start, jacobian = self._unit, self._jacobian
        if (found := self._solve(start, self._values, jacobian[0])) is None:
            return False
        step, self._weights, unbalanced = found
        noise = 2 * np.abs(self._weights) @ self._rounding
        spacing = CENTRAL_STEP if self._scaled.differences.is_central else STEP
        if unbalanced < noise / spacing and self._problem.broken(self._values) < MET:
            return False
        if (unit := self._line_search(step, noise)) is None:
            return False
        self._radius = max(self._radius / 2, 4 * np.abs(unit - start).max())
        self._move_to(unit)
        self._model.learn(unit - start, self._weights @ (self._jacobian - jacobian))
        return True

    def _line_search(self, step: Floats, noise: float) -> Floats | None:
        problem, start, weights = self._problem, self._unit, self._weights
        length = min(1.0, self._radius / max(np.abs(step).max(), MARGIN))
        slope, was_broken = float(weights @ self._jacobian @ step), problem.broken(self._values)
        for trial in range(TRIALS):
            unit = np.clip(start + length * step, *problem.bounds)
            if np.abs(unit - start).max() < MARGIN:
                break
            if trial == 0 and noise < self._rise(unit) < np.inf:
                unit = self._to_valley_floor(unit)
            rise, broken = self._rise(unit), problem.broken(problem.values(unit))
            # Where rounding hides the change, good gradients or a smaller violation must speak for a step.
            is_trusted = self._scaled.differences.is_central or broken < was_broken / 2
            is_lower = rise <= SUFFICIENT * length * slope or (rise < noise and is_trusted)
            if is_lower and broken <= was_broken + DRIFT * np.abs(unit - start).max():
                if rise < -10 * noise:
                    self._last_descent = self.count
                return unit
            bend = rise - length * slope
            length *= min(max(-length * slope / (2 * bend), 0.1), 0.5) if bend > 0 else SHRINK
        return None

    def _to_valley_floor(self, unit: Floats) -> Floats:
        """A straight step climbs the wall of a curved valley. A parabola across it finds the floor."""
        axes, spreads, _ = np.linalg.svd(self._model.root)
        if spreads[0] < NARROW_VALLEY * spreads[-1]:
            return unit
        bounds, rise = self._problem.bounds, self._rise(unit)
        across = axes[:, -1] * spreads[-1] * np.sqrt(2 * rise)
        left, right = (self._rise(np.clip(unit + side * across, *bounds)) for side in (-1, 1))
        if not 0 < (bend := left + right - 2 * rise) < np.inf:
            return unit
        return np.clip(unit + np.clip((left - right) / (2 * bend), -10, 10) * across, *bounds)

    def _project(self, is_last: bool) -> None:
        """Take Newton steps to a feasible point nearby, since only such a point can be the answer."""
        problem, unit, values = self._problem, self._unit, self._values
        balanced = -self._weights[1:] @ self._jacobian[1:]  # a gradient that keeps the active limits active
        margin = MARGIN if is_last else max(MARGIN, INSIDE * problem.broken(values))
        misses, last = 0, np.inf
        for _ in range(PROJECTIONS):
            shifted = values.copy()
            shifted[problem.limits] += margin * 4**misses
            if (found := self._solve(unit, shifted, balanced)) is None:
                return
            unit, length = np.clip(unit + found[0], *problem.bounds), np.abs(found[0]).max()
            values, misses, last = problem.values(unit), misses + (length > 0.9 * last), length
            is_done = not problem.is_outside(unit) and (not is_last or length < SETTLED or misses)
            if is_done or values[0] >= UNDEFINED_VALUE or misses > MOST_MISSES:
                return

    def _solve(self, unit: Floats, values: Floats, gradient: Floats) -> tuple[Floats, Floats, float] | None:
        """Return the model's step, the weights, and how much of the gradient they leave unbalanced."""
        (low, high), axes = self._problem.bounds, np.eye(len(unit))
        normals = np.vstack([self._signs[:, None] * self._jacobian[self._rows], -axes, axes])
        limits = np.concatenate([self._signs * values[self._rows], low - unit, unit - high])
        if (found := self._model.solve(gradient, normals, limits)) is None:
            return None
        weights = np.zeros(len(values))
        np.add.at(weights, self._rows, self._signs * found.multipliers[: len(self._rows)])
        weights[0] = 1.0
        return found.step, weights, np.abs(gradient + found.multipliers @ normals).max()

    def _rise(self, unit: Floats) -> float:
        values = self._problem.values(unit)
        return float(self._weights @ (values - self._values)) if values[0] < UNDEFINED_VALUE else np.inf
