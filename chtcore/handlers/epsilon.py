"""The ε level comparison (Takahama and Sakai 2006; the paper's section 3.3)."""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.reasons import by_objective
from chtcore.handlers.technique import Duel, Parameter, Reason, Scales, Technique, one_digit
from chtcore.support.arrays import Floats
from chtcore.support.checks import check_number


def epsilon_keys(f: Floats, violation: Floats, epsilon: float) -> tuple[Floats, Floats]:
    return np.maximum(violation, epsilon), f


@dataclass
class EpsilonLevel(Handler):
    """Follow the feasibility rules, but count any violation up to ε as none.

    In a run, ε falls as (1 − t/Tc)^power, and is zero from Tc on.

    Parameters
    ----------
    level : float, optional
        ε at the start. By default it comes from the first population.
    quantile : float, default 0.2
        Without a `level`, ε starts at the violation ranked `quantile`·N among the first N members.
    cutoff : float, default 0.2
        Tc, as a share of the budget.
    power : float, default 5
        A larger one makes ε fall sooner.

    Examples
    --------
    The first solution's violation is forgiven, so it wins on f.

    >>> EpsilonLevel(level=0.5).compare(1.0, 0.4, 2.0, 0.0)
    -1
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


def explain(handler: EpsilonLevel, duel: Duel) -> Reason:
    within = f"within ε = {handler.epsilon:.3g}"
    reasons = [
        Reason(f"Neither is {within}, so ϑ alone decides", duel[1::2]),
        Reason(f"Only one is {within}, so f is ignored"),
        Reason(f"Both are {within}, so f decides", duel[::2]),
    ]
    return by_objective(duel) or reasons[sum(violation <= handler.epsilon for violation in duel[1::2])]


def _range_on_map(scales: Scales) -> dict[str, float]:
    level = one_digit(0.2 * scales.v_max)
    return {"default": level, "high": 5 * level, "step": level / 20}


def _level_among(_: Scales, violation: Floats) -> float:
    """Return the violation that is a fifth of the way up the infeasible solutions."""
    broken = violation[violation > 0]
    return min(float(np.quantile(broken, 0.2, method="lower")), 1e300) if len(broken) else 0.0


LEVEL = Parameter(
    "epsilon",
    "Level ε",
    "The largest violation that the ε level comparison counts as none.",
    default=0.0,
    low=0,
    high=1,
    step=0.01,
    on_map=_range_on_map,
    among_solutions=_level_among,
)
TECHNIQUE = Technique(
    "epsilon",
    "ε level",
    EpsilonLevel,
    LEVEL,
    sets_itself=True,
    fixed=lambda level, _: EpsilonLevel(level),
    explain=explain,
)
