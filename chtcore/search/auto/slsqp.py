"""Run one pass of SciPy's SLSQP (Kraft 1988)."""

from typing import Any

from chtcore.arrays import Ints
from chtcore.search.auto.normalised import Normalised


def run_slsqp(problem: Normalised, iterations: int) -> None:
    from scipy.optimize import Bounds, minimize

    kinds = {"ineq": problem.limits, "eq": problem.equalities}
    problem.end = minimize(
        lambda unit: problem.values(unit)[0],
        problem.end,
        method="SLSQP",
        jac=lambda unit: problem.jacobian(unit)[0],
        bounds=Bounds(*problem.bounds),
        constraints=[_constraint(problem, kind, rows) for kind, rows in kinds.items() if rows.size],
        options={"maxiter": iterations, "ftol": problem.precision},
    ).x


def _constraint(problem: Normalised, kind: str, rows: Ints) -> dict[str, Any]:
    return {
        "type": kind,
        "fun": lambda unit: -problem.values(unit)[rows],
        "jac": lambda unit: -problem.jacobian(unit)[rows],
    }
