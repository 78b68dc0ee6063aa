"""A candidate is a point with its values, which can be compared with the best one so far."""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.arrays import Floats
from chtcore.problems.box import Box
from chtcore.search.population import Population

SAME_VALUE = 1e-8  # relative
SAME_PLACE = 1e-6  # as a share of the box


@dataclass(frozen=True, eq=False)
class Candidate:
    """Candidates are ordered as a run's result is: by violation, and then by cost."""

    x: Floats
    cost: float
    violation: float

    @classmethod
    def best_of(cls, points: Floats, cost: Floats, violation: Floats) -> "Candidate":
        best = np.lexsort((cost, violation))[0]
        return cls(points[best].copy(), cost.item(best), violation.item(best))

    @classmethod
    def best_member(cls, members: Population, box: Box) -> "Candidate":
        return cls.best_of(box.snap(members.x), members.cost, members.violation)

    def __lt__(self, other: "Candidate") -> bool:
        return (self.violation, self.cost) < (other.violation, other.cost)

    def equals_in_value(self, other: "Candidate") -> bool:
        """Return whether the two are as good as each other, to the precision that a search can hope for."""
        if self.violation or other.violation:
            return math.isclose(self.violation, other.violation, rel_tol=SAME_VALUE)
        return math.isclose(self.cost, other.cost, rel_tol=SAME_VALUE)

    def repeats(self, other: "Candidate", box: Box) -> bool:
        """Return whether both stand for one optimum. Near f = 0, only their positions can tell."""
        if bool(self.violation) != bool(other.violation):
            return False
        close = np.abs(self.x - other.x) <= SAME_PLACE * (box.upper - box.lower)
        return self.equals_in_value(other) or bool(close.all())

    def improves_on(self, other: "Candidate", box: Box) -> bool:
        return self < other and not self.repeats(other, box)
