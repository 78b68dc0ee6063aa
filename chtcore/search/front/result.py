"""`Front`: what `pareto_front` returns, and its outcome in words."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from chtcore.search.run.result import Outcome
from chtcore.support.arrays import Floats, for_json
from chtcore.support.checks import counted

_ENDINGS = {
    "budget": "Nothing proves that no better ones exist: another seed, or a larger budget, would check.",
    "time": "The time ran out, so better ones are likely to exist.",
    "interrupted": "Interrupted: these are the best so far.",
    "": "The run is still going.",
}
_MOVING = (
    "The front was still moving late in the run, so better points are likely to exist. Raise the budget."
)
_ADVICE = {
    "budget": (
        "The constraints may contradict each other. If not, raise the budget, or give a feasible start."
    ),
    "time": "The time ran out. Allow more.",
    "interrupted": "The run was interrupted.",
    "": "The run is still going.",
}


@dataclass(frozen=True, eq=False)
class Front(Outcome):
    """A front holds up to 500 feasible points, none of which dominates another. `len` counts them.

    They are in order of the first objective, best first. With no feasible point, there are no rows.

    Attributes
    ----------
    x, f : ndarray of shapes (n, dim) and (n, objectives)
        The points, and their objectives in your own signs.
    g, h : ndarray
        The values of the inequalities and of the equalities, one point a row.
    evaluations : int
        How many points were evaluated, those of repair included.
    stopped : str
        Why the run ended: "budget", "time" or "interrupted".
    message : str
        The outcome in words.
    seed : int
        The seed that repeats the run.
    least_violation : float
        The smallest violation of any point. It is 0 unless the front is empty.
    warnings : tuple of str
        Reasons to doubt the answer. `message` ends with them.
    still_moving : bool
        Whether the front still advanced in the last 40% of the budget, or the run ended too soon to tell.

    Examples
    --------
    >>> from chtcore import Problem, pareto_front
    >>> impossible = Problem(lambda x: [x[0], -x[0]], [(0, 1)], lambda x: 2 - x[0], objectives=2)
    >>> front = pareto_front(impossible, max_evals=500)
    >>> len(front), front.f.shape, round(front.least_violation, 1)
    (0, (0, 2), 1.0)
    """

    x: Floats = field(repr=False)
    f: Floats = field(repr=False)
    g: Floats = field(repr=False)
    h: Floats = field(repr=False)
    evaluations: int
    stopped: str
    seed: int
    least_violation: float
    warnings: tuple[str, ...] = ()
    still_moving: bool = False

    def __len__(self) -> int:
        return len(self.x)

    @property
    def message(self) -> str:
        """How many points there are, how far to trust them, and what to try next."""
        spent = counted(self.evaluations, "evaluation")
        if math.isinf(self.least_violation):
            return (
                f"No front: the problem was undefined (NaN or infinite) in all {spent}. "
                "Check the formulas, and narrow the bounds to where they are defined."
            )
        ending = _MOVING if self.still_moving and self.stopped == "budget" else _ENDINGS[self.stopped]
        if not len(self):
            outcome = (
                f"No front: no point met every constraint in {spent}. The closest has violation"
                f" {self.least_violation:.6g}. {_ADVICE[self.stopped]}"
            )
        elif len(self) > 1:
            outcome = f"{len(self)} feasible trade-offs after {spent}. {ending}"
        elif self.still_moving or self.stopped != "budget":
            outcome = f"One feasible point dominates all others that {spent} found. {ending}"
        else:
            outcome = (
                f"One feasible point is best in every objective, after {spent}. So the objectives do not"
                f" conflict, as far as this search can tell. {ending}"
            )
        return " ".join([outcome, *(f"Warning: {warning}" for warning in self.warnings)])

    @property
    def _in_brief(self) -> str:
        return f"a front of {counted(len(self), 'feasible point')}"

    def to_dict(self) -> dict[str, Any]:
        """Return every field as plain data for JSON, with None for NaN and infinity."""
        values = {each.name: np.asarray(getattr(self, each.name)).tolist() for each in fields(self)}
        return for_json(values | {"message": self.message})
