"""Run one pass of SciPy's SLSQP (Kraft 1988)."""

from contextlib import suppress
from typing import Any

from chtcore.search.auto.local.normalised import Normalised
from chtcore.support.arrays import Floats, Ints

LONG_SEARCH = 9  # points; SLSQP gives a line search up after ten, and goes on as if it had worked
MOST_LONG_SEARCHES = 2


class _Stuck(Exception):
    """Line searches keep failing, as they do at a kink or at the limit of precision."""


def run_slsqp(problem: Normalised, iterations: int) -> None:
    from scipy.optimize import Bounds, minimize

    points = long_searches = 0

    def cost(unit: Floats) -> float:
        nonlocal points
        points += 1
        return problem.values(unit)[0]

    def gradient(unit: Floats) -> Floats:
        nonlocal points, long_searches
        points, long_searches = 0, long_searches + 1 if points >= LONG_SEARCH else 0
        if long_searches == MOST_LONG_SEARCHES:
            problem.end = unit.copy()
            raise _Stuck
        return problem.jacobian(unit)[0]

    kinds = {"ineq": problem.limits, "eq": problem.equalities}
    with suppress(_Stuck):
        problem.end = minimize(
            cost,
            problem.end,
            method="SLSQP",
            jac=gradient,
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
