"""What an optimiser can add to its result: a proof, evidence and warnings."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Floats
from chtcore.support.checks import first_few

RAN_AWAY = 0.01  # a share of the way to the farthest point that a search may reach
ENOUGH_TO_SEE_BOTH_SIDES = 1000  # evaluations
MOST_NAMED = 3
HUGE_COST = 1e300
GROWTH, FAR = 2.0, 100.0  # a variable this far out is running away, if f still grows by this factor


class UnboundedRay(NamedTuple):
    """f improves without end as some variables make these `moves`, along these rows of a table of limits."""

    moves: dict[int, str]  # each a verb, such as "rise"
    limits: list[int]


@dataclass
class Assessment:
    """`evidence` says why the search ended, if it did so by itself.

    `estimate` is a point which replaces the best one that was seen, with the mean of fresh values, or with
    the values that a linear program's corner has before rounding.
    `loose_equalities` are those whose tolerance has moved the answer, or None if the optimiser cannot tell.
    Each says whether it is a square. `sample` is the first population, with its values.
    """

    evidence: str = ""
    is_proven: bool = False
    is_noisy: bool = False
    estimate: tuple[Floats, Evaluation] | None = None
    standard_error: float | None = None
    loose_equalities: dict[int, bool] | None = None
    escape: UnboundedRay | None = None
    sample: tuple[Floats, Evaluation] | None = None
    warnings: list[str] = field(default_factory=list)


class EqualityRanges:
    """Follow the least and the greatest value of each equality over a run."""

    def __init__(self, count: int) -> None:
        self._low, self._high = np.full(count, np.inf), np.full(count, -np.inf)

    def add(self, values: Evaluation) -> None:
        h = values.h
        self._low, self._high = np.fmin(self._low, np.fmin.reduce(h)), np.fmax(self._high, np.fmax.reduce(h))

    def loose(self, best: Evaluation) -> list[int]:
        """Return the equalities that no point ever broke on the side where `best` lies."""
        h, tolerance = best.h[0], best.tolerance[0]
        farthest = np.where(h < 0, -self._low, self._high)
        rounding = np.finfo(float).eps * np.minimum(np.maximum(-self._low, self._high), 1.0)
        return np.flatnonzero((np.abs(h) > 2 * rounding) & (farthest <= tolerance)).tolist()


def evidence_of(problem: Problem, best: Evaluation, assessment: Assessment) -> str:
    if assessment.escape is None:
        return assessment.evidence
    (moves, limits), names, texts = assessment.escape, problem.variable_names, problem._constraint_names()
    ways = []
    for verb in dict.fromkeys(moves.values()):
        movers, (word, *rest) = [names[i] for i in moves if moves[i] == verb], verb.split()
        ways.append(" ".join([_listed(movers), f"{word}s" if len(movers) == 1 else word, *rest]))
    # An equality is two limits, and the first stands for it.
    along = [texts[i] for i in limits if i < best.g.size + best.h.size] if texts else []
    way = f"as {_listed(ways)}" if ways else "until it is too large for a number"
    if along:
        way += f", along {_listed(along)}"
    return f"the problem looks unbounded, since f keeps improving {way}"


def warnings_about(
    problem: Problem, best: Evaluation, assessment: Assessment, loose: dict[int, bool]
) -> list[str]:
    """Return the reasons to doubt an answer."""
    warnings = [*problem._slips, *assessment.warnings]
    if best.violation[0] == 0:
        warnings += about_tolerances(problem, best, loose)
    if assessment.is_noisy and assessment.estimate is None:
        warnings.append(
            "The problem is noisy, and the run ended before a fresh estimate. So f is the luckiest draw: "
            "evaluate x again a few times, and take the mean."
        )
    return warnings


def about_tolerances(problem: Problem, best: Evaluation, loose: dict[int, bool]) -> list[str]:
    warnings, texts = [], problem._constraint_names()
    fix = "Give Problem a smaller tolerance" if problem._own_caller() else "Give it a smaller tolerance"
    for is_square in set(loose.values()) if texts else ():
        which = [i for i in loose if loose[i] == is_square]
        names, errors = _listed([(texts or [])[best.g.size + i] for i in which]), np.abs(best.h[0, which])
        smaller = np.where(errors > 0, errors, best.tolerance[0, which]).min() * 1e-4
        fault = (
            "is far wider than it looks, since it flattens towards zero as a square does. So this answer may "
            f"be wrong. Write the equality without the square, or {fix.replace('Give', 'give')}"
            if is_square
            else "is so wide against its terms that the equality limits little or nothing, so this answer "
            f"may be wrong. {fix}"
        )
        warnings.append(f"The tolerance of {names} {fault}, such as {smaller:.0e}.")
    return warnings


def about_running_away(
    problem: Problem, x: Floats, best: Evaluation, assessment: Assessment, halfway_cost: float
) -> list[str]:
    """`halfway_cost` is that of the best feasible point halfway through a run that was cut short, or NaN."""
    if best.violation[0]:
        return []
    box, outward = problem.box, np.array([-x, x])
    is_far = outward >= RAN_AWAY * np.array([-box.lower, box.upper])
    if halfway_cost < 0 and best.cost[0] < GROWTH * halfway_cost:
        is_far |= outward >= FAR
    escaped = (box.open_sides & is_far).any(axis=0)
    if assessment.escape:
        cause = "This point is only where the search stopped: f"
    elif escaped.any():
        names = _listed([problem.variable_names[i] for i in np.flatnonzero(escaped)])
        size = np.abs(x[escaped]).max()
        cause = f"With no bound in the way, {names} ran to {size:.0e} in size, so the problem"
    elif best.cost[0] < -HUGE_COST:
        cause = "f came near the largest size that a number can have, so the problem"
    else:
        return []
    return [f"{cause} may be unbounded, with no optimum. Add a bound, or look for a missing constraint."]


def _listed(names: list[str]) -> str:
    if len(names) > MOST_NAMED:
        return first_few(names, MOST_NAMED)
    *others, last = names or [""]
    return f"{', '.join(others)} and {last}" if others else last
