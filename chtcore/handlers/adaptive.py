"""`AdaptivePi`: π with no settings, which takes the scales and ξ from the run itself."""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.pi import pi_keys
from chtcore.support.arrays import Floats

BALANCED_XI = 0.5  # differences in f and in ϑ count equally
LOWEST_XI, LOWEST_CEILING = 0.2, 0.4
TIGHTEN, RELAX, CEILING_DROP = 0.9, 1.02, 0.99  # factors, each generation
FAR_FROM_FEASIBLE = 0.2  # the least violation as a share of the largest, above which all are far outside
SCHEDULE_POWER = 5  # the authors' schedule, so that every run ends on the feasibility rules
INERTIA = 0.9  # the weight of the last slope, on a log scale


@dataclass
class AdaptivePi(Handler):
    """Compare as `Pi` does, with the slope e = ξ·ϑ̄/Δf set from the population's infeasible members.

    Δf is the spread of their f, and ϑ̄ twice the spread of their ϑ, so that ξ = ½ weighs the two equally. ξ
    rises slowly to a ceiling. While no member is near feasible, ξ falls instead, and so does the ceiling.
    Each generation, the slope moves a tenth of the way to ξ·ϑ̄/Δf.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> from chtcore.search import DifferentialEvolution
    >>> result = minimize(get_problem("ring"), DifferentialEvolution(AdaptivePi()), max_evals=6000)
    >>> round(result.f, 2)
    -10.0
    """

    def __post_init__(self) -> None:
        self.xi, self._ceiling = BALANCED_XI, 1.0
        self.slope = 0.0  # the feasibility rules, which need no scale, until one is measured

    def reset(self, rng: np.random.Generator) -> None:
        self.__post_init__()

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if np.count_nonzero(violation) < 2:
            return
        infeasible = (violation > 0) & (violation < np.inf)
        f, violation = f[infeasible], violation[infeasible]
        if len(f) < 2:
            return
        f.sort()
        violation.sort()
        if violation.item(0) > FAR_FROM_FEASIBLE * violation.item(-1):
            # With a fixed ceiling, the population would drift out and be pulled back again and again.
            self._ceiling = max(self._ceiling * CEILING_DROP, LOWEST_CEILING)
            wanted = self.xi * TIGHTEN
        else:
            wanted = self.xi * RELAX
        self.xi = min(max(wanted, LOWEST_XI), self._ceiling, max(1.0 - progress, 0.0) ** SCHEDULE_POWER)
        f_range, v_max = _spread(f), _spread(violation) / BALANCED_XI
        if f_range > 0 and v_max > 0:
            self._approach(self.xi * v_max / f_range)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return pi_keys(f, violation, self.slope)

    def formula(self) -> tuple[KeyFormula, float]:
        return pi_keys, self.slope

    def _approach(self, slope: float) -> None:
        if self.slope > 0:  # a power of the ratio, so that the unit of f cannot change the run
            slope = self.slope * (slope / self.slope) ** (1 - INERTIA)
        if slope < math.inf:
            self.slope = slope


def _spread(ascending: Floats) -> float:
    """Return the range without the lowest and highest eighth, so that no wild value sets the scale."""
    skipped = len(ascending) // 8
    return ascending.item(-1 - skipped) - ascending.item(skipped)
