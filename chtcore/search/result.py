"""A run returns a Result."""

import math
from dataclasses import dataclass, field
from typing import Any

from chtcore.arrays import Floats
from chtcore.search.history import History as History

# A run has levelled off if its best point changed by less than UNCHANGED after the share RECENT of its
# length.
RECENT = 0.75
UNCHANGED = 1e-6
_ENDINGS = {
    "converged": "Converged: further searches found nothing better.",
    "target": "The target was reached.",
    "interrupted": "Interrupted: this is the best point so far.",
}


@dataclass(frozen=True, eq=False)
class Result:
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
        Why the run ended: "budget", "target", "converged" or "interrupted".
    message : str
        The outcome in words.
    history : History
        The run's progress.
    note : str
        It is "generated instance" for a CEC 2017 problem without its official data.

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

    @property
    def message(self) -> str:
        """Whether the point is feasible, and why the run ended."""
        spent = f"{self.evaluations:,} evaluations" + (f" ({self.note})" if self.note else "")
        if self.feasible:
            return f"Feasible: f = {self.f:.10g} after {spent}. {self._ending}".rstrip()
        if math.isinf(self.violation):
            return (
                f"No answer: the problem was undefined (NaN or infinite) in all {spent}. "
                "Check the formulas, and narrow the bounds to where they are defined."
            )
        return (
            f"Not feasible: no point met every constraint in {spent}. "
            f"The closest has violation {self.violation:.6g} and f = {self.f:.10g}. {self._ending}"
        ).rstrip()

    @property
    def _ending(self) -> str:
        if self.stopped != "budget":
            return _ENDINGS.get(self.stopped, "")
        if not was_improving(self):
            return (
                "The budget ran out. The best point had hardly changed in the last quarter of the run, "
                "which does not prove that it is the best there is."
            )
        return (
            "The budget ran out while the best point was still improving. Raise the budget for a better one."
        )

    def to_dict(self) -> dict[str, Any]:
        """Return every field as plain data for JSON, with None for NaN and infinity."""
        arrays = {name: getattr(self, name).tolist() for name in ("x", "g", "h")}
        return _finite(vars(self) | arrays | {"history": self.history.columns(), "message": self.message})


def was_improving(result: Result) -> bool:
    """Return whether the best point still changed in the last quarter of the run."""
    history = result.history
    earlier = max(int(history.evaluations.searchsorted(RECENT * result.evaluations, "right")) - 1, 0)
    was, now = history.violation[earlier], result.violation
    if was == 0:
        was, now = history.f[earlier], result.f
    return len(history) <= 2 or not math.isclose(was, now, rel_tol=UNCHANGED)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
