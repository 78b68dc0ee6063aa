"""Say what theory predicts at a tolerance, and what the run on show has done."""

import math

import numpy as np

from chtcore.figures.numbers import number
from chtcore.method import CriticalSlope
from chtcore.ui.parts.runs.optimum import Optimum
from chtcore.ui.parts.runs.surface_run import Members
from chtcore.ui.parts.words.terms import CRITICAL_PRICE, price_of

FAR_BELOW = 0.05  # a share of the critical slope
NEAR = 0.01  # a share of the cloud's window
AT_OPTIMUM = 0.02  # a share of each variable's range
ROUNDING = 1e-12


def prediction(
    found: CriticalSlope, slope: float, has_false_bottom: bool, is_discrete: bool = False
) -> tuple[str, str]:
    """Return a headline and a sentence on the surface near the optimum, and on the map's false bottom."""
    if math.isinf(found.slope) and is_discrete:
        headline = "No critical slope here"
        sentence = "It describes small moves, and discrete variables only jump. A jump outside may still pay."
    elif math.isinf(found.slope):
        headline = "No critical slope here"
        sentence = "No constraint holds the optimum back, so breaking one gains nothing near it."
    else:
        price, gain = number(1 / slope), number(1 / found.slope)
        sentence = f"Near the optimum, a unit of violation saves up to {gain}: the {CRITICAL_PRICE}."
        sentence += f" It is fined {price}."
        if math.isclose(slope, found.slope, rel_tol=1e-3):
            headline, sentence = "On the edge", f"{sentence} The way out is level."
        elif slope > found.slope:
            sentence += " So the surface slopes away from the optimum, to a lower point outside."
            if has_false_bottom:
                return "[Too lax: a false bottom]{differs}", sentence
            return "[Too lax]{differs}", f"{sentence} It is too near to mark, or not in this view."
        elif slope < FAR_BELOW * found.slope:
            headline = "Safe, but steep"
            sentence += " The walls are so steep that few steps along the valley succeed."
        else:
            headline = "[The optimum is the bottom]{feasible:optimum}"
            sentence += " So every small step outside leads uphill."
    if has_false_bottom:
        return "[A false bottom further out]{differs}", f"{sentence} But the marked place is lower still."
    return headline, sentence


def formulas(found: CriticalSlope, xi: float, scales: tuple[float, float]) -> str:
    f_range, v_max = map(number, scales)
    slope = (
        f"$$ [e]{{pi}} = ξ frac(ϑ̄ | Δf) = {number(xi)} · frac({v_max} | {f_range}) ="
        f" [{number(xi * scales[1] / scales[0])}]{{pi}} $$"
    )
    if math.isinf(found.slope):
        return slope
    critical = (
        f"$$ [e*]{{ink:critical}} = frac(1 | {number(1 / found.slope)}) ="
        f" [{number(found.slope)}]{{ink:critical}} ; [ξ*]{{ink:critical}} ="
        f" {number(found.tolerance(*scales))} $$"
    )
    return f"{slope}\n{critical}"


def notes(found: CriticalSlope, critical_xi: float, source_of_scales: str) -> str:
    text = f"Δf is the range of f and ϑ̄ the largest violation, {source_of_scales}."
    if math.isfinite(found.slope):
        text = f"The critical slope e\\* is 1 over that gain, and ξ\\* is the tolerance that gives it. {text}"
    if critical_xi > 1:
        text += " The paper keeps ξ at or below 1, so here it would always be safe."
    if found.degenerate:
        text += " The constraints' multipliers are degenerate here, so e\\* is only a guide."
    return text


def moment_text(
    optimum: Optimum, moment: Members, scales: tuple[float, float], is_falling: bool, is_last: bool
) -> str:
    cloud, outside, count = optimum.cloud, int(np.count_nonzero(moment.violation)), len(moment.violation)
    middle = int(np.argsort(moment.violation)[count // 2])
    violation, gap = moment.violation[middle], abs(float(np.sort(moment.cost)[count // 2]) - cloud.best_cost)
    is_near = violation <= NEAR * cloud.top and gap <= NEAR * (cloud.cost_span[1] - cloud.cost_span[0])
    low, high = optimum.problem.box.window()
    distance = np.median((np.abs(moment.x - optimum.x) / np.where(high > low, high - low, 1)).max(axis=1))
    is_equal = gap <= ROUNDING * max(abs(cloud.best_cost), cloud.cost_span[1] - cloud.cost_span[0])
    closeness = "equals it" if is_equal else f"is within {number(gap, 1)} of it"
    if is_near and distance <= AT_OPTIMUM:
        where = f"The population is **at the optimum**: its median f {closeness}."
    elif is_near:
        where = f"The population lies elsewhere, but is **as good as the optimum**: its median f {closeness}."
    elif violation > NEAR * cloud.top:
        where = (
            f"The population is **outside**: {outside} of {count} members, with a median violation of"
            f" {number(violation, 2)}."
        )
    else:
        where = f"The population is feasible or nearly so, but **{number(gap, 2)} from the optimal f**."
    is_lax = moment.slope > cloud.critical
    if is_falling:
        side = "[above]{differs}" if is_lax else "below"
        xi = number(moment.slope * scales[0] / scales[1], 2)
        return f"ξ has fallen to **{xi}**, {side} ξ\\*, so the price is {price_of(moment.slope)}. {where}"
    if is_last and is_lax and outside < count / 2:
        return (
            f"{where} Members found feasible ground by chance, and a feasible one never loses to an"
            " infeasible one."
        )
    if is_last and not is_lax and violation > NEAR * cloud.top:
        return (
            f"{where} The theory speaks only of the optimum's surroundings, and a run may also need a"
            " larger budget."
        )
    return where
