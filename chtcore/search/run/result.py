"""`Result`: what a run returns, and its outcome in words."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from chtcore.search.history import History as History
from chtcore.support.arrays import Floats, for_json
from chtcore.support.checks import shown

# A run has levelled off if its best point changed by less than UNCHANGED after the share RECENT of its
# length.
RECENT = 0.75
UNCHANGED = 1e-6
_ENDINGS = {
    "target": "The target was reached.",
    "interrupted": "Interrupted: this is the best point so far.",
    "": "The run is still going.",
}
_LIMITS = {"budget": ("The budget", "Raise the budget"), "time": ("The time", "Allow more time")}


class Outcome:
    """What any kind of run returns."""

    evaluations: int

    @property
    def _in_brief(self) -> str:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Result(Outcome):
    """A result holds the best point that a run evaluated: feasible first, and then by f.

    Attributes
    ----------
    x : ndarray
        The point.
    f : float
        Its objective, in your own sign.
    feasible : bool
        Whether it meets every constraint. If not, it is only the least violating point.
    violation : float
        How far it breaks them, summed. It is infinite if every point was undefined.
    g, h : ndarray
        The values of the inequalities and of the equalities there.
    evaluations : int
        How many points were evaluated.
    stopped : str
        Why the run ended: "budget", "time", "target", "converged" or "interrupted".
    message : str
        The outcome in words.
    history : History
        The run's progress.
    note : str
        It is "generated instance" for a CEC 2017 problem without its official data.
    seed : int
        The seed that repeats the run.
    proven : bool
        If True, no feasible point is better. Where `feasible` is False, none exists at all.
    standard_error : float or None
        For a noisy objective, `f` is the mean of fresh evaluations at `x`, and this is its standard error.
    evidence : str
        Why a run that ended by itself did so.
    warnings : tuple of str
        Reasons to doubt the answer. `message` ends with them.
    undefined : str
        Where the problem is undefined, if that is a large part of the box. `message` has it too.
    needs_mending : bool
        If True, a warning names a fault that no larger budget would cure, such as a missing bound.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> result = minimize(get_problem("boundary"), target=1.001)
    >>> result.feasible, result.stopped
    (True, 'target')
    """

    x: Floats
    f: float
    violation: float
    feasible: bool
    evaluations: int
    stopped: str
    g: Floats = field(repr=False)
    h: Floats = field(repr=False)
    history: History = field(repr=False)
    note: str = ""
    seed: int | None = None
    proven: bool = False
    standard_error: float | None = None
    evidence: str = field(default="", repr=False)
    warnings: tuple[str, ...] = ()
    undefined: str = field(default="", repr=False)
    needs_mending: bool = field(default=False, repr=False)

    @property
    def message(self) -> str:
        """Whether the point is feasible, how far to trust it, and what to try next."""
        count = "1 evaluation" if self.evaluations == 1 else f"{self.evaluations:,} evaluations"
        spent = count + (f" ({self.note})" if self.note else "")
        if math.isinf(self.violation):
            return (
                f"No answer: the problem was undefined (NaN or infinite) in all {spent}. "
                "Check the formulas, and narrow the bounds to where they are defined."
            )
        f = f"f = {self.f:.10g}"
        if self.standard_error:
            digits = int(np.clip(2 + np.log10(max(abs(self.f), 1e-300) / self.standard_error), 1, 10))
            f = f"f = {self.f:.{digits}g} ± {self.standard_error:.2g}"
        outcome = f"Feasible: {f} after {spent}."
        if not self.feasible:
            outcome = f"No feasible point found: no point met every constraint in {spent}."
            if self.proven:
                outcome = "Not feasible: no point meets every constraint."
            outcome += f" The closest has violation {self.violation:.6g} and {f}."
        noise = "The objective is noisy, so f is a mean of fresh evaluations, with its standard error."
        parts = [outcome, self._ending, noise if self.standard_error else "", self.undefined]
        return " ".join(filter(None, [*parts, *(f"Warning: {warning}" for warning in self.warnings)]))

    @property
    def _in_brief(self) -> str:
        state = "" if self.feasible else ", not feasible,"
        return f"f = {self.f:.10g}{state} at x = {shown(self.x.tolist(), 400)}"

    @property
    def _ending(self) -> str:
        if self.proven:
            advice = "" if self.feasible else " Loosen or remove a violated constraint."
            return f"Proven: {self.evidence}.{advice}"
        if self.stopped == "converged":
            evidence = self.evidence or "further searches found nothing better"
            if not self.feasible:
                return (
                    f"Converged: {evidence}. The constraints may contradict each other, so check the"
                    " violated ones, or give a feasible start."
                )
            if self.warnings:
                return f"The search ended: {evidence}."
            return f"Converged: {evidence}. That is evidence, not proof; another seed would add to it."
        if self.stopped not in _LIMITS:
            return _ENDINGS.get(self.stopped, "")
        limit, advice = _LIMITS[self.stopped]
        if self.needs_mending:
            return f"{limit} ran out."
        if was_improving(self):
            return f"{limit} ran out while the best point was still improving. {advice} for a better one."
        if not self.feasible:
            return f"{limit} ran out. A feasible point may still exist: try another seed."
        return (
            f"{limit} ran out. The best point had hardly changed in the last quarter of the run, which does "
            f"not prove that it is the best there is. {advice} to confirm it."
        )

    def to_dict(self) -> dict[str, Any]:
        """Return every field as plain data for JSON, with None for NaN and infinity."""
        arrays = {name: getattr(self, name).tolist() for name in ("x", "g", "h")}
        arrays["warnings"] = list(self.warnings)
        values = {each.name: getattr(self, each.name) for each in fields(self)}  # an old pickle lacks some
        return for_json(values | arrays | {"history": self.history.columns(), "message": self.message})


def was_improving(result: Result) -> bool:
    """Return whether the best point still changed in the last quarter of the run."""
    history = result.history
    earlier = max(int(history.evaluations.searchsorted(RECENT * result.evaluations, "right")) - 1, 0)
    was, now = history.violation[earlier], result.violation
    if was == 0:
        was, now = history.f[earlier], history.f[-1]
    return len(history) <= 2 or not math.isclose(was, now, rel_tol=UNCHANGED)
