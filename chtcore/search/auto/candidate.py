"""`Candidate`: a point with its values, which can be compared with the best one so far."""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.problems.evaluation import best_first
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population
from chtcore.support.arrays import Floats

SAME_VALUE = 1e-8  # relative
SAME_PLACE = 1e-6  # as a share of each variable's size


@dataclass(frozen=True, eq=False)
class Candidate:
    """Candidates are ordered as a run's result is: by violation, and then by cost.

    The end of a local step also has the `noise` in its cost, and its `loose_equalities` as in an Assessment.
    """

    x: Floats
    cost: float
    violation: float
    noise: float = 0.0
    loose_equalities: tuple[tuple[int, bool], ...] = ()

    @classmethod
    def best_of(cls, points: Floats, values: Evaluation | Population) -> "Candidate":
        best = best_first(values.cost, values.violation)[0] if len(points) > 1 else 0
        return cls(points[best].copy(), values.cost.item(best), values.violation.item(best))

    @classmethod
    def best_member(cls, members: Population, box: Box) -> "Candidate":
        return cls.best_of(box.snap(members.x), members)

    def __lt__(self, other: "Candidate") -> bool:
        return (self.violation, self.cost) < (other.violation, other.cost)

    def equals_in_value(self, other: "Candidate") -> bool:
        """Return whether the two are as good as each other, to the precision that a search can hope for."""
        if self.violation or other.violation:
            return math.isclose(self.violation, other.violation, rel_tol=SAME_VALUE)
        return math.isclose(self.cost, other.cost, rel_tol=SAME_VALUE)

    def is_near(self, other: "Candidate", box: Box, share: float = SAME_PLACE) -> bool:
        sizes = np.where(box.is_wide, np.maximum(np.abs(self.x), 1e-9 * box.sizes(self.x)), box.sizes(self.x))
        return bool((np.abs(self.x - other.x) <= share * sizes * ~box.discrete).all())

    def repeats(self, other: "Candidate", box: Box) -> bool:
        """Return whether both stand for one optimum. Near f = 0, only their positions can tell."""
        if bool(self.violation) != bool(other.violation):
            return False
        return self.equals_in_value(other) or self.is_near(other, box)

    def improves_on(self, other: "Candidate", box: Box) -> bool:
        return self < other and not self.repeats(other, box)


def evaluated(points: Floats) -> Steps[Candidate]:
    """Return the best of these points."""
    return Candidate.best_of(points, (yield points))
