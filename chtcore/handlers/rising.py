"""A rising penalty is π without "feasible first": the same price for violation, charged in every duel."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers import pi
from chtcore.handlers.base import KeyFormula
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.method.schedule import Schedule
from chtcore.support.arrays import Floats


def rising_keys(f: Floats, violation: Floats, slope: float) -> tuple[Floats, Floats]:
    if slope < pi.FLAT:  # the limit ξ → 0 is the feasibility rules
        return violation, f
    # An undefined solution has a tier of its own, because a defined one's score may overflow too.
    return 1.0 * (violation == np.inf), f + violation / slope


@dataclass
class RisingPenalty(pi.Pi):
    """Let the smaller f + ϑ/e win, whether it is feasible or not. The price 1/e rises as ξ falls.

    Parameters
    ----------
    schedule, f_range, v_max, samples
        As for `Pi`, whose slope e = ξ·ϑ̄/Δf this follows.

    Examples
    --------
    A cheap infeasible solution beats a feasible one while ξ is large. Under π it never does.

    >>> handlers = [RisingPenalty(Schedule("constant", xi), f_range=4, v_max=1) for xi in (1, 0.1)]
    >>> [handler.compare(1.0, 0.5, 4.0, 0.0) for handler in handlers]
    [-1, 1]
    """

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return rising_keys(f, violation, self.slope)

    def formula(self) -> tuple[KeyFormula, float]:
        return rising_keys, self.slope

    def parameters_ahead(self, progress: Floats) -> Floats | None:
        # Without this override, `can_look_ahead` would see only Pi's, and DE would skip its compiled loop.
        return super().parameters_ahead(progress)


def explain(handler: RisingPenalty, duel: Duel) -> Reason:
    f1, violation1, f2, violation2 = duel
    if handler.slope < pi.FLAT or (violation1 > 0) == (violation2 > 0):
        return pi.explain(handler, duel)
    scores = f1 + violation1 / handler.slope, f2 + violation2 / handler.slope
    return Reason("Only one is feasible, but f + ϑ/e still decides", scores)


TECHNIQUE = Technique(
    "rising",
    "Rising penalty",
    RisingPenalty,
    pi.TOLERANCE,
    sets_itself=True,
    fixed=lambda xi, scales: RisingPenalty(Schedule("constant", xi), *scales),
    explain=explain,
)
