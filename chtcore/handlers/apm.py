"""The adaptive penalty method, which prices by the population's means (Barbosa and Lemonge 2003)."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers.by_constraint import HUGE, ByConstraint
from chtcore.handlers.reasons import by_objective, by_scores
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.support.arrays import Floats


@dataclass
class AdaptivePenalty(ByConstraint):
    """Score a feasible solution by f, and an infeasible one by max(f, ⟨f⟩) + Σ kⱼvⱼ.

    ⟨·⟩ is a mean over the population, and kⱼ = |⟨f⟩|·⟨vⱼ⟩ / Σ⟨vₗ⟩². So a constraint that many members break
    costs more, and every price moves when a constant is added to f.

    Examples
    --------
    Here ⟨f⟩ = 4 and ⟨v⟩ = 1, so the price is 4, and the scores are 7, 8 and 12.

    >>> handler, f, violation = AdaptivePenalty(), np.array([7.0, 3.0, 2.0]), np.array([0.0, 1.0, 2.0])
    >>> handler.update(f, violation, progress=0.0)
    >>> handler.keys(f, violation)[1].tolist()
    [7.0, 8.0, 12.0]
    """

    def __post_init__(self) -> None:
        self.mean_f, self.price = -np.inf, 0.0  # the price is the largest kⱼ
        self._shares = np.ones(1)  # each kⱼ over the largest

    def learn(self, f: Floats, gaps: Floats) -> None:
        self.mean_f, means = float((f / len(f)).sum()), (np.maximum(gaps, 0) / len(f)).sum(axis=1)
        if (most := float(means.max(initial=0.0))) > 0:
            self._shares = means / most
            self.price = min(abs(self.mean_f) / most / float(self._shares @ self._shares), HUGE)
        else:  # no member breaks a constraint, so kⱼ would be 0/0
            self._shares, self.price = np.ones(len(means)), 0.0

    def combine(self, gaps: Floats) -> Floats:
        return (self._shares[:, None] * np.maximum(gaps, 0)).sum(axis=0)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        charged = np.maximum(f, self.mean_f) + self.price * np.minimum(violation, HUGE)
        return 1.0 * (violation == np.inf), np.where(violation > 0, charged, f)


def explain(handler: AdaptivePenalty, duel: Duel) -> Reason:
    if max(duel[1::2]) == 0 and (reason := by_objective(duel)):
        return reason
    rule = "An infeasible f is first raised to the population's mean f, and then charged"
    return by_scores(handler, duel, rule)


TECHNIQUE = Technique("apm", "APM penalty", AdaptivePenalty, explain=explain)
