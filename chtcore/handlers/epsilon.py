"""The ε level comparison (Takahama and Sakai 2006; the paper's section 3.3)."""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import check_number
from chtcore.handlers.base import Handler, KeyFormula


def epsilon_keys(f: Floats, violation: Floats, epsilon: float) -> tuple[Floats, Floats]:
    return np.maximum(violation, epsilon), f


@dataclass
class EpsilonLevel(Handler):
    """The feasibility rules, with any violation up to ε counted as none.

    ε starts at `level`, or else at the violation ranked `quantile`·N in the first population. It falls as
    (1 − t/Tc)^`power`, and is zero from Tc = `cutoff`·T on.
    """

    level: float | None = None
    quantile: float = 0.2
    cutoff: float = 0.2
    power: float = 5.0

    def __post_init__(self) -> None:
        if self.level is not None:
            check_number("level", self.level, 0)
        check_number("quantile", self.quantile, 0, 1)
        check_number("cutoff", self.cutoff, 0, 1, above=True)
        check_number("power", self.power, 0, 100)
        self._first_level = self.level
        self.epsilon = self.level or 0.0

    def reset(self, rng: np.random.Generator) -> None:
        self.__post_init__()

    def drop_to_zero(self) -> None:
        """Follow the feasibility rules for the rest of this run."""
        self._first_level = self.epsilon = 0.0

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if self._first_level is None:
            ranked = float(np.sort(violation)[max(int(self.quantile * len(violation)) - 1, 0)])
            self._first_level = ranked if math.isfinite(ranked) else 0.0
        self.epsilon = self._level_at(progress)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return epsilon_keys(f, violation, self.epsilon)

    def formula(self) -> tuple[KeyFormula, float]:
        return epsilon_keys, self.epsilon

    def parameters_ahead(self, progress: Floats) -> Floats:
        return np.array([self._level_at(each) for each in progress.tolist()])

    def _level_at(self, progress: float) -> float:
        left = 1.0 - progress / self.cutoff
        return (self._first_level or 0.0) * left**self.power if left > 0 else 0.0
