"""The paper's technique, π (section 4.2), as an order that is safe in floating point."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.reasons import by_feasibility
from chtcore.handlers.technique import Duel, Parameter, Reason, Technique
from chtcore.method.schedule import Schedule
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_number, check_whole
from chtcore.support.overrides import is_newer

FLAT = 1e-200  # below this slope ϑ/e may overflow, and L is as good as horizontal
STEEP = 1e300  # an infinite slope would ignore ϑ, and be NaN at ξ = 0


def pi_keys(f: Floats, violation: Floats, slope: float) -> tuple[Floats, Floats]:
    """Feasible beats infeasible, two feasible solutions compare by f, two infeasible ones by f + ϑ/e.

    That is the order of Eq. 35, without the offset Δf/ξ that would swamp f once ξ is small.
    """
    if slope < FLAT:  # the limit ξ → 0 is the feasibility rules
        return violation, f
    # An undefined solution has a tier of its own, because a defined one's score may overflow too.
    return np.sign(violation) + (violation == np.inf), f + violation / slope


@dataclass
class Pi(Handler):
    """Let feasible beat infeasible, compare two feasible solutions by f, and two infeasible ones by f + ϑ/e.

    The slope is e = ξ·ϑ̄/Δf. Unless they are given or sampled, the scales Δf and ϑ̄ are the spreads among
    each generation's infeasible members.

    Parameters
    ----------
    schedule : Schedule, optional
        How the tolerance ξ falls. The default is ξ = 0.5·(1 − t/T)⁵.
    f_range, v_max : float, optional
        Δf, the range of the objective, and ϑ̄, the largest violation. Give both or neither.
    samples : int, default 0
        If above zero, the scales are measured on this many random points, which count against the budget.

    Examples
    --------
    Both solutions are infeasible. The cheaper one wins while ξ is large, and loses once it is small.

    >>> handlers = [Pi(Schedule("constant", xi), f_range=4, v_max=0.5) for xi in (1, 0.1)]
    >>> [handler.compare(1.0, 0.5, 4.0, 0.25) for handler in handlers]
    [-1, 1]
    """

    schedule: Schedule = field(default_factory=lambda: Schedule(xi_max=0.5))
    f_range: float | None = None
    v_max: float | None = None
    samples: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.schedule, Schedule):
            raise InputError("schedule must be a Schedule, such as Schedule('constant', xi_max=0.5).")
        self.samples = check_whole("samples", self.samples, 0, 1_000_000)
        self._ratio = 1.0  # ϑ̄/Δf
        self._scales = self.f_range or 1.0, self.v_max or 1.0
        if self.f_range is not None or self.v_max is not None:
            if self.f_range is None or self.v_max is None or self.samples:
                raise InputError("Give both f_range and v_max, or samples, or none of the three.")
            f_range = check_number("f_range", self.f_range, 0, above=True)
            self._ratio = min(check_number("v_max", self.v_max, 0, above=True) / f_range, STEEP)
        self._follows_population = self.f_range is None and not self.samples
        self.xi = self.schedule.at(0.0)
        self.slope = self.xi * self._ratio

    def reset(self, rng: np.random.Generator) -> None:
        self.__post_init__()

    def calibrate(self, f: Floats, violation: Floats) -> None:
        defined = violation < np.inf
        if defined.any():
            self._set_scales(np.ptp(f[defined]), violation[defined].max())

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if self._follows_population:
            infeasible = (violation > 0) & (violation < np.inf)
            if infeasible.any():
                self._set_scales(np.ptp(f[infeasible]), np.ptp(violation[infeasible]))
        self.xi = self.schedule.at(progress)
        self.slope = self.xi * self._ratio

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return pi_keys(f, violation, self.slope)

    def formula(self) -> tuple[KeyFormula, float]:
        return pi_keys, self.slope

    def parameters_ahead(self, progress: Floats) -> Floats | None:
        if self._follows_population or is_newer(self.schedule, "at", than="along"):
            return None
        return self.schedule.along(progress) * self._ratio

    def _set_scales(self, f_range: float, v_max: float) -> None:
        if f_range > 0 and 0 < float(v_max) / float(f_range) < np.inf:  # else keep the last good ratio
            self._ratio, self._scales = float(v_max) / float(f_range), (float(f_range), float(v_max))


def explain(handler: Pi, duel: Duel) -> Reason:
    if handler.slope < FLAT:
        strict = Reason("Neither is feasible and ξ is 0, so ϑ alone decides", duel[1::2])
        return by_feasibility(duel) or strict
    f1, violation1, f2, violation2 = duel
    if min(violation1, violation2) > 0 and max(violation1, violation2) > getattr(handler, "level", np.inf):
        return Reason("One lies farther out than the slope is trusted, so ϑ alone decides", duel[1::2])
    scores = f1 + violation1 / handler.slope, f2 + violation2 / handler.slope
    return by_feasibility(duel) or Reason("Neither is feasible, so f + ϑ/e decides", scores)


TOLERANCE = Parameter(
    "xi",
    "Tolerance ξ",
    "The share of the largest violation that the whole range of f can make up for. Small means strict.",
    default=0.8,
    low=1e-6,
    high=1,
    step=0.01,
    among_solutions=lambda scales, violation: 1.0,
)
TECHNIQUE = Technique(
    "pi",
    "π",
    Pi,
    TOLERANCE,
    sets_itself=True,
    fixed=lambda xi, scales: Pi(Schedule("constant", xi), *scales),
    explain=explain,
)
