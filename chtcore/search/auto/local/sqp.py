"""Run one pass of sequential quadratic programming (Nocedal and Wright, Algorithm 18.3), with no SciPy."""

import numpy as np

from chtcore.search.auto.local.normalised import Normalised
from chtcore.search.auto.local.quadratic import QuadraticModel
from chtcore.support.arrays import Floats

SHARES = (1.0, 0.3, 0.03, 0.0)  # of the violation that a step must mend; the linear model may not allow all
TRIALS = 10  # in a line search
SUFFICIENT = 0.1  # the share of the foretold gain that a step must make


def run_sqp(problem: Normalised, iterations: int) -> None:
    rows, signs = problem.sides()
    is_equality = np.isin(rows, problem.equalities)
    (low, high), axes = problem.bounds, np.eye(len(problem.end))
    model, penalty = QuadraticModel(len(axes)), 0.0

    def excess(values: Floats) -> float:
        return float(np.maximum(signs * values[rows], 0.0).sum())

    values, jacobian = problem.values(problem.end), problem.jacobian(problem.end)
    for _ in range(iterations):
        unit, limits = problem.end, signs * values[rows]
        normals = np.vstack([signs[:, None] * jacobian[rows], -axes, axes])
        for share in SHARES:
            relaxed = np.where((limits > 0) | is_equality, share * limits, limits)
            if found := model.solve(jacobian[0], normals, np.concatenate([relaxed, low - unit, unit - high])):
                break
        else:
            return
        step, multipliers = found.step, found.multipliers[: len(rows)]
        needed = 1.5 * multipliers.max(initial=0.0)
        penalty = max(needed, (penalty + needed) / 2)
        merit = values[0] + penalty * excess(values)
        gain = share * penalty * excess(values) - jacobian[0] @ step
        length = 1.0
        for _ in range(TRIALS):
            trial = np.clip(unit + length * step, low, high)
            values = problem.values(trial)
            rise = values[0] + penalty * excess(values) - merit
            if rise <= -SUFFICIENT * length * gain or gain < problem.precision:
                break
            length *= max(length * gain / (2 * (rise + length * gain)), 0.1)  # the foot of a parabola
        else:
            return
        problem.end = trial
        if gain < problem.precision or (trial == unit).all():
            return
        before, jacobian = jacobian, problem.jacobian(trial)
        model.learn(trial - unit, (jacobian - before)[0] + (signs * multipliers) @ (jacobian - before)[rows])
