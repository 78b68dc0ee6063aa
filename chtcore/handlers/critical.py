"""`CriticalPi`: π that estimates the critical slope as the run goes, and stays a little below it."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chtcore.handlers.base import Batch, Handler
from chtcore.handlers.pi import FLAT, pi_keys
from chtcore.support.arrays import Floats

if TYPE_CHECKING:
    from chtcore.handlers.multipliers import Multipliers


@dataclass
class CriticalPi(Handler):
    """Compare as `Pi` does, with a weight for each constraint that is a little above its multiplier.

    Near an optimum, f changes by −Σ multiplier × the change in each constraint. So a regression on the
    latest duels gives the multipliers, at no extra evaluations. The violation that the optimiser's members
    hold is then the weighted sum, in the unit of the constraint with the largest multiplier.

    Parameters
    ----------
    one_weight : bool, default False
        If True, every constraint gets the largest weight, as in the paper's π.

    Attributes
    ----------
    estimate : float
        The latest estimate of the critical slope e*, or NaN before the first.
    weights : list of float
        The latest price of each constraint in units of f, the inequalities first.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> from chtcore.search import DifferentialEvolution
    >>> handler = CriticalPi()
    >>> result = minimize(get_problem("G05"), DifferentialEvolution(handler), max_evals=8000)
    >>> round(handler.estimate, 1)  # the true e* is 0.183
    0.2
    """

    one_weight: bool = False

    weighs_constraints = True

    def __post_init__(self) -> None:
        self.slope, self.estimate = 0.0, math.nan  # the feasibility rules, until there is an estimate
        self.level = math.inf  # the violation up to which the estimate is trusted
        self._multipliers: Multipliers | None = None

    def reset(self, rng: np.random.Generator) -> None:
        self.__post_init__()

    @property
    def weights(self) -> list[float]:
        return self._multipliers.weights if self._multipliers else []

    def weigh(self, trials: Batch, members: Batch) -> tuple[Floats, Floats]:
        if self._multipliers is None:
            from chtcore.handlers.multipliers import Multipliers  # which imports Numba

            self._multipliers = Multipliers(trials.g.shape[1], trials.h.shape[1], bool(self.one_weight))
        violations = self._multipliers.weigh(trials.table, members.table)
        self.slope, self.estimate, self.level = self._multipliers.state
        return violations

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        tier, score = pi_keys(f, violation, self.slope)
        if self.level == math.inf or self.slope < FLAT:
            return tier, score
        is_far = violation > self.level
        return np.where(is_far, tier + 0.5, tier), np.where(is_far, violation, score)
