"""Run one pass of an augmented Lagrangian method (Nocedal and Wright, section 17.4), for many variables.

L-BFGS-B minimises inside the bounds, with work that grows only in step with the number of variables.
"""

import numpy as np

from chtcore.search.auto.local.normalised import UNDEFINED_VALUE, Normalised
from chtcore.support.arrays import Floats

ROUNDS, ITERATIONS = 12, 40
FIRST_PENALTY, PENALTY_GROWTH = 1.0, 5.0
SETTLED = 1e-9  # a violation, as a share of a size


def run_lagrangian(problem: Normalised) -> None:
    from scipy.optimize import Bounds, minimize

    rows = np.concatenate([problem.limits, problem.equalities])
    least = np.where(np.arange(len(rows)) < len(problem.limits), 0.0, -np.inf)  # of each multiplier
    multipliers, penalty, last_error = np.zeros(len(rows)), FIRST_PENALTY, np.inf

    def forces(unit: Floats) -> Floats:
        return np.maximum(multipliers + penalty * problem.values(unit)[rows], least)

    def lagrangian(unit: Floats) -> tuple[float, Floats]:
        cost = problem.values(unit)[0]
        if cost >= UNDEFINED_VALUE:
            return UNDEFINED_VALUE, np.zeros(len(unit))
        pull, jacobian = forces(unit), problem.jacobian(unit)
        value = cost + (pull @ pull - multipliers @ multipliers) / (2 * penalty)
        return value, jacobian[0] + pull @ jacobian[rows]

    for i in range(ROUNDS):
        flatness = 0.1 ** min(i + 3, 9)
        options = {"maxiter": ITERATIONS, "ftol": problem.precision, "gtol": flatness, "maxcor": 20}
        bounds = Bounds(*problem.bounds)
        found = minimize(lagrangian, problem.end, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        problem.end = found.x
        pull = forces(problem.end)
        error = np.abs(pull - multipliers).max(initial=0.0) / penalty
        problem.step_inside(rows[pull != 0])  # so that the run has a feasible point after each round
        if error < SETTLED and i >= 3:
            return
        multipliers = pull
        penalty *= PENALTY_GROWTH if error > last_error / 4 else 1.0
        last_error = error
