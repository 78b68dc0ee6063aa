"""Tabulate where each of several runs stands."""

import math
from collections.abc import Mapping

import numpy as np

from chtcore.figures.numbers import number
from chtcore.figures.palette import Style
from chtcore.figures.progress import error
from chtcore.handlers import FeasibilityRules
from chtcore.handlers.registry import technique_of
from chtcore.search.run.loop import Run
from chtcore.search.run.result import was_improving
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.ui.kit import nodes
from chtcore.ui.parts.words.terms import PRICE, price_of

HEADER = [
    "Technique",
    "Best point so far",
    "Objective f",
    "Error in f",
    "Violation ϑ",
    "Population's median",
    "Evaluations",
]


def medians(run: Run) -> tuple[float, float]:
    """Return the members' median error, or f where the optimum is unknown, and their median violation."""
    if (members := run.optimiser.members) is None:
        return math.nan, math.nan
    errors = error(-members.cost if run.problem.maximize else members.cost, run.problem.best_f)
    middle = len(members) // 2  # not a mean of two, which could overflow
    return float(np.sort(errors)[middle]), float(np.sort(members.true_violation)[middle])


def standings(runs: Mapping[str, Run], styles: Mapping[str, Style]) -> nodes.Node:
    rows = [[(label, f"hue hue-{styles[label].hue}"), *_cells(run)] for label, run in runs.items()]
    return nodes.table("Each technique's best point so far", HEADER, rows, "figures fixed")


def summary(runs: Mapping[str, Run], styles: Mapping[str, Style]) -> nodes.Node:
    """Say in a line for each technique how its population stands, and what it charges."""
    return nodes.box(
        "summary-of-runs",
        *(
            nodes.box("", nodes.plain(label, f"hue hue-{styles[label].hue}"), nodes.prose(_state(run)))
            for label, run in runs.items()
        ),
    )


def _state(run: Run) -> str:
    now, best_f, members = run.record(), run.problem.best_f, run.optimiser.members
    if now.violation > 0 and best_f is not None and members is not None:
        median = number(medians(run)[0], 2)
        state = f"None is exactly feasible yet. Half are within **{median}** of the optimal objective."
    elif now.violation > 0:
        state = f"Its best design still has a violation of **{number(now.violation, 2)}**."
    elif best_f is None:
        state = f"Its best design is feasible, with an objective of **{number(now.f, 6)}**."
    elif abs(now.f - best_f) <= SUCCESS_MARGIN:
        state = "It has **found the optimum**."
    else:
        gap = number(abs(now.f - best_f), 2)
        state = f"Its best design is feasible, but **{gap}** from the optimal objective."
    slope = technique_of(run.handler).slope(run.handler)
    if members is None or not slope >= 0 or run.handler.is_pairwise:  # not every technique has a price
        return state
    if isinstance(run.handler, FeasibilityRules):
        return f"{state} The smaller violation always wins, which is an infinite {PRICE}."
    if not (now.xi > 0 and slope > 0):
        return f"{state} Its {PRICE} is **{price_of(slope)}**."
    scale = number(now.xi / slope)
    return f"{state} At ξ = {number(now.xi, 2)} its {PRICE} is **{price_of(slope)}**, about {scale} ÷ ξ."


def _cells(run: Run) -> list[nodes.Cell]:
    now, best_f, (median, median_violation) = run.record(), run.problem.best_f, medians(run)
    middle = f"f {number(median, 6)}" if best_f is None else f"error {number(median, 2)}"
    kind = "weighted ϑ" if run.optimiser.members and run.optimiser.members.is_weighted else "ϑ"
    ending = ", still improving" if run.stopped == "budget" and was_improving(run.result()) else ""
    if run.stopped == "converged":
        ending = ", proven" if run.optimiser.assessment.is_proven else ", converged"
    return [
        ("Feasible", "hue hue-feasible") if now.violation == 0 else ("Not feasible", "hue"),
        number(now.f, 9),
        "optimum unknown" if best_f is None else number(abs(now.f - best_f), 2),
        number(now.violation, 2),
        f"{middle}, {kind} {number(median_violation, 2)}" if math.isfinite(median) else "",
        f"{now.evaluations:,}{ending}",
    ]
