"""An optimiser may know more about its answer than the best point shows."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.arrays import Floats
from chtcore.problems import Evaluation, Problem

RAN_AWAY = 0.01  # a share of the way to the farthest point that a search may reach
ENOUGH_TO_SEE_BOTH_SIDES = 1000  # evaluations
MOST_NAMED = 3


@dataclass
class Assessment:
    """`evidence` says why the search ended, if it did so by itself.

    `estimate` is a point with the mean of fresh values, which replaces the best point that was seen.
    `loose_equalities` are those whose tolerance has moved the answer, or None if the optimiser cannot tell.
    """

    evidence: str = ""
    is_proven: bool = False
    is_noisy: bool = False
    estimate: tuple[Floats, Evaluation] | None = None
    standard_error: float | None = None
    loose_equalities: list[int] | None = None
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


def warnings_about(
    problem: Problem, x: Floats, best: Evaluation, assessment: Assessment, loose: list[int]
) -> list[str]:
    """Return the reasons to doubt an answer."""
    warnings, is_feasible = list(assessment.warnings), best.violation[0] == 0
    if is_feasible and loose and (texts := problem._constraint_names()):
        names = _listed([texts[best.g.shape[1] + i] for i in loose])
        fix = "Give Problem a smaller tolerance" if problem._own_caller() else "Give it a smaller tolerance"
        warnings.append(
            f"The tolerance of {names} is so wide against its terms that the equality limits little or "
            f"nothing, so this answer may be wrong. {fix}, such as {_suggested(best, loose):.0e}."
        )
    box = problem.box
    is_far = np.array([-x, x]) >= RAN_AWAY * np.array([-box.lower, box.upper])
    escaped = (box.open_sides & is_far).any(axis=0)
    if is_feasible and escaped.any():
        names = _listed([problem.variable_names[i] for i in np.flatnonzero(escaped)])
        warnings.append(
            f"With no bound in the way, {names} ran to {np.abs(x[escaped]).max():.0e} in size, so the"
            " problem may be unbounded, with no optimum. Add a bound, or look for a missing constraint."
        )
    if assessment.is_noisy and assessment.estimate is None:
        warnings.append(
            "The problem is noisy, and the run ended before a fresh estimate. So f is the luckiest draw: "
            "evaluate x again a few times, and take the mean."
        )
    return warnings


def _suggested(best: Evaluation, loose: list[int]) -> float:
    errors = np.abs(best.h[0, loose])
    return float(np.where(errors > 0, errors, best.tolerance[0, loose]).min()) * 1e-4


def _listed(names: list[str]) -> str:
    rest = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {rest} more" if rest > 0 else "")
