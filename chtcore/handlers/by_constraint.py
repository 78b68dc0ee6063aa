"""`ByConstraint`: the base of techniques that combine each constraint's value by a rule of their own."""

from abc import abstractmethod

import numpy as np

from chtcore.handlers.base import Batch, Handler
from chtcore.support.arrays import COST, Floats

TINY, HUGE = 1e-300, 1e300


def norm(values: Floats, power: float) -> Floats:
    """Return (Σ valuesᵖ)^(1/p) of each column, which for one row is that row."""
    if len(values) == 1:
        return values[0]
    return (values**power).sum(axis=0) ** (1 / power)


class ByConstraint(Handler):
    """A subclass `learn`s from a population, and `combine`s a point's gaps into the violation for `keys`.

    A gap is by how much a point breaks one constraint, or with a minus sign how much room it has. Gaps have
    a constraint in each row and a point in each column. Where only the plain violation is known, it counts
    as one constraint.
    """

    weighs_constraints = True
    _has_seen_constraints = False

    def __post_init__(self) -> None:
        """Set what each run starts from."""

    def learn(self, f: Floats, gaps: Floats) -> None:
        """Take the technique's coefficients from these points, all of which are defined."""

    @abstractmethod
    def combine(self, gaps: Floats) -> Floats:
        """Return one violation for each point."""

    def gaps(self, batch: Batch) -> Floats:
        if not batch.h.shape[1]:
            return batch.g.T
        return np.concatenate([batch.g.T, (np.abs(batch.h) - batch.tolerance).T])

    def reset(self, rng: np.random.Generator) -> None:
        self._has_seen_constraints = False
        self.__post_init__()

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if not self._has_seen_constraints:
            self._learn_from_defined(f, violation[None])

    def weigh(self, trials: Batch, members: Batch) -> tuple[Floats, Floats]:
        self.observe(members)
        return self.violation_of(trials), self.violation_of(members)

    def observe(self, batch: Batch) -> None:
        self._has_seen_constraints = True
        self._learn_from_defined(batch.table[COST], self.gaps(batch))

    def violation_of(self, batch: Batch) -> Floats:
        """An infeasible point stays infeasible and an undefined one undefined, however the sum rounds."""
        with np.errstate(all="ignore"):
            least = np.where(batch.violation > 0, TINY, 0.0)
            violation = np.fmin(np.maximum(self.combine(self.gaps(batch)), least), HUGE)
        return np.where(batch.violation < np.inf, violation, np.inf)

    def _learn_from_defined(self, f: Floats, gaps: Floats) -> None:
        if not (defined := f < np.inf).all():
            f, gaps = f[defined], gaps[:, defined]
        if len(f):
            with np.errstate(all="ignore"):
                self.learn(f, gaps)
