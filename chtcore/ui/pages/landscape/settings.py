"""The Landscape page's settings. The budget's and the tolerance's follow from the problem."""

import math

from chtcore.method import CriticalSlope
from chtcore.problems import Problem
from chtcore.support.checks import InputError
from chtcore.ui.kit.settings import Choice, Number, Whole
from chtcore.ui.parts.runs.surface_run import FRAME

PROBLEM = "cabin_exact"
RESTARTS = (FRAME.name,)
SHAPE = Choice("shape", "Surface", "contours", {"contours": "Contours", "solid": "3-D"}, buttons=True)
MOTIONS = {"holds": "Holds still", "falls": "Falls"}
MOTION = Choice("motion", "During the run, ξ", "holds", MOTIONS, buttons=True, clears=RESTARTS)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.", clears=RESTARTS)
TRIES = {"Too lax": 1.8, "Just below critical": 0.8, "Very strict": 0.01}  # shares of the critical tolerance


def budget_setting(problem: Problem) -> Whole:
    default = min(1200 * max(problem.dim, 2) ** 2, 200_000)
    return Whole(
        "budget", "Budget", default, 400, 500_000, help="Evaluations, up to 500,000.", clears=RESTARTS
    )


def critical_tolerance(found: CriticalSlope, scales: tuple[float, float]) -> float:
    """Return ξ*, or a middling tolerance where none is critical."""
    critical = found.tolerance(*scales) if math.isfinite(found.slope) else 0.5
    if not 1e-30 < critical < 1e30:
        raise InputError("This problem's values span too many powers of ten to draw. Narrow its bounds.")
    return critical


def tolerances_to_try(critical: float) -> dict[str, float]:
    return {label: float(f"{share * critical:.2g}") for label, share in TRIES.items()}


def tolerance_setting(critical: float, is_falling: bool = False) -> Number:
    ends = float(f"{critical / 200:.1g}"), float(f"{5 * critical:.1g}")
    label = "Tolerance ξ at the start" if is_falling else "Tolerance ξ"
    return Number(
        "xi", label, tolerances_to_try(critical)["Too lax"], *ends, log=True, clears=(*RESTARTS, "methods")
    )
