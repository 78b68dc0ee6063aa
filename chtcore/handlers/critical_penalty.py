"""`CriticalPenalty`: `CriticalPi`'s prices, with a rule for when "feasible first" has done its work."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers import pi
from chtcore.handlers.base import Batch
from chtcore.handlers.critical import CriticalPi
from chtcore.handlers.reasons import by_scores
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.support.arrays import COST, Floats

QUORUM = 0.5  # the share of members that must be feasible for their spread to count
GATHERED = 0.1  # of the widest spread of their f so far


@dataclass
class CriticalPenalty(CriticalPi):
    """Begin as `CriticalPi`, and drop "feasible first" once the feasible members have gathered.

    The estimated prices hold only near an optimum. Until the search has chosen one, "feasible first" keeps
    members from being lured far outside. Afterwards it only stops them from closing in from both sides.
    They count as gathered when half are feasible, and the spread of their f is a tenth of its widest.

    Parameters
    ----------
    one_weight : bool, default False
        As for `CriticalPi`.

    Attributes
    ----------
    is_feasible_first : bool
        Whether a feasible point still beats every infeasible one.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> from chtcore.search import DifferentialEvolution
    >>> handler = CriticalPenalty()
    >>> result = minimize(get_problem("G06"), DifferentialEvolution(handler), max_evals=8000)
    >>> handler.is_feasible_first, round(result.f, 3)
    (False, -6961.814)
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        self.is_feasible_first, self._widest = True, 0.0

    def weigh(self, trials: Batch, members: Batch) -> tuple[Floats, Floats]:
        if self.is_feasible_first:
            f = np.sort(members.table[COST, members.violation == 0])
            if len(f) >= QUORUM * len(members.violation):
                spread = f.item(-1 - len(f) // 8) - f.item(len(f) // 8)  # so that no wild value sets it
                self._widest = max(self._widest, spread)
                self.is_feasible_first = not spread < GATHERED * self._widest
        return super().weigh(trials, members)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        tier, score = super().keys(f, violation)
        if self.is_feasible_first or self.slope < pi.FLAT:
            return tier, score
        # Infeasible points join the feasible ones' tier. Those that are too far out or undefined still lose.
        return np.where(tier == 1, 0.0, tier), score


def explain(handler: CriticalPenalty, duel: Duel) -> Reason:
    least, most = sorted(duel[1::2])
    if handler.is_feasible_first or handler.slope < pi.FLAT or least != 0 or not 0 < most <= handler.level:
        return pi.explain(handler, duel)  # type: ignore[arg-type]
    return by_scores(handler, duel, "Only one is feasible, but the members have gathered, so f + ϑ/e decides")


TECHNIQUE = Technique("critical-penalty", "critical-penalty", CriticalPenalty, explain=explain)
