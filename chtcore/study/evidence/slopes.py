"""Find each CEC 2006 problem's critical slope, and set it beside the tolerance that the authors chose."""

from functools import cache

import pandas as pd

from chtcore.method import critical_slope
from chtcore.problems import get_problem
from chtcore.problems.cec2006 import PAPER_PROBLEMS
from chtcore.study.evidence.critical_tolerances import RECORDED
from chtcore.study.evidence.sources import printed

PRECISION = 1e-8  # a run stops this close to the best known f, as a share of its size or of 1


def measure_slopes() -> pd.DataFrame:
    """Solve each problem with `auto`, and find the critical slope at its answer, to four digits."""
    from chtcore.search import minimize

    rows = []
    for name in PAPER_PROBLEMS:
        problem = get_problem(name)
        best = problem.best_f or 0.0
        found = critical_slope(problem, minimize(problem, target=best + PRECISION * max(abs(best), 1)).x)
        slope = float(f"{found.slope:.4g}")
        rows.append({"problem": name, "critical_slope": slope, "degenerate": found.degenerate})
    return pd.DataFrame(rows)


def with_tolerances(slopes: pd.DataFrame) -> pd.DataFrame:
    """Add the authors' ξ̄, and ξ* = e*·Δf/ϑ̄ with their scales.

    It is infinite where no constraint is active.
    """
    settings = printed("cec2006_settings").set_index("problem").astype(float).loc[slopes["problem"]]
    critical = slopes["critical_slope"].to_numpy() * (settings["f_range"] / settings["v_max"]).to_numpy()
    return slopes.assign(critical_xi=critical, authors_xi=settings["xi_max"].to_numpy())


@cache
def recorded_slopes() -> pd.DataFrame:
    table = pd.read_csv(RECORDED)[["problem", "critical_slope", "degenerate"]]
    return with_tolerances(table.fillna({"critical_slope": float("inf")}))
