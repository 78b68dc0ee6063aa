"""The augmented Lagrangian of Powell, Hestenes and Rockafellar, with multipliers that a run updates."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Batch
from chtcore.handlers.by_constraint import ByConstraint, norm
from chtcore.handlers.reasons import by_scores
from chtcore.handlers.technique import Duel, Parameter, Reason, Scales, Technique, one_digit
from chtcore.support.arrays import Floats
from chtcore.support.checks import check_number, check_whole

GROWTH, ENOUGH_PROGRESS = 2.0, 0.5  # μ doubles unless its constraint's gap has halved
SOFTEST, STIFFEST = 1e-100, 1e100


@dataclass
class AugmentedLagrangian(ByConstraint):
    """Let the smaller f + Σ μⱼ/2 · max(0, gⱼ + λⱼ/μⱼ)² win: a quadratic penalty on limits that have moved in.

    So a feasible solution near a limit is charged too. Every `interval` generations, the best member sets
    λⱼ to max(0, λⱼ + μⱼgⱼ). Each μⱼ starts as f's spread over the square of gⱼ's, and doubles whenever that
    member breaks constraint j by more than half as much as last time. An equality counts as two inequalities.

    Parameters
    ----------
    multiplier : float, default 0
        Every λⱼ at the start.
    interval : int, default 20
        The generations between two updates.

    Attributes
    ----------
    multipliers, stiffness : ndarray
        The latest λ and μ: for the inequalities, then for each h ≤ tolerance, then for each −h ≤ tolerance.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> from chtcore.search import DifferentialEvolution
    >>> handler = AugmentedLagrangian()
    >>> result = minimize(get_problem("G24"), DifferentialEvolution(handler), max_evals=20_000)
    >>> handler.multipliers.round(2).tolist()
    [0.29, 0.71]
    """

    multiplier: float = 0.0
    interval: int = 20

    moves_limits = True

    def __post_init__(self) -> None:
        check_number("multiplier", self.multiplier, 0, STIFFEST)
        self.interval = check_whole("interval", self.interval, 1, 1_000_000)
        self.multipliers, self.stiffness = np.full(1, float(self.multiplier)), np.ones(1)
        self._last_gaps, self._generations = np.full(1, np.inf), 0

    def gaps(self, batch: Batch) -> Floats:
        if not batch.h.shape[1]:
            return batch.g.T
        return np.concatenate([batch.g.T, (batch.h - batch.tolerance).T, (-batch.h - batch.tolerance).T])

    def learn(self, f: Floats, gaps: Floats) -> None:
        if not self._generations:
            ratio = (_spread(f) or 1.0) / np.where((spreads := _spread(gaps)) > 0, spreads, 1.0) ** 2
            self.stiffness = np.fmin(np.fmax(ratio, SOFTEST), STIFFEST)
            self.multipliers = np.full(len(gaps), float(self.multiplier))
            self._last_gaps = np.full(len(gaps), np.inf)
        self._generations += self._has_seen_constraints
        if self._generations and not self._generations % self.interval:
            self._step(gaps[:, np.argmin(self.keys(f, self.combine(gaps))[1])])

    def _step(self, gaps: Floats) -> None:
        # With a constraint that has room, what is left to do is to bring its multiplier to zero.
        left = np.abs(np.maximum(gaps, -self.multipliers / self.stiffness))
        self.multipliers = np.clip(self.multipliers + self.stiffness * gaps, 0, STIFFEST)
        is_slow = (gaps > 0) & (left > ENOUGH_PROGRESS * self._last_gaps)
        self.stiffness = np.minimum(self.stiffness * np.where(is_slow, GROWTH, 1.0), STIFFEST)
        self._last_gaps = left

    def combine(self, gaps: Floats) -> Floats:
        moved = np.maximum(gaps + (self.multipliers / self.stiffness)[:, None], 0)
        return norm(np.sqrt(self.stiffness / self.stiffness.max(initial=SOFTEST))[:, None] * moved, 2)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        stiffest = self.stiffness.max(initial=SOFTEST)
        return 1.0 * (violation == np.inf), f + stiffest / 2 * violation * violation


def _spread(values: Floats) -> Floats:
    """Return the distance between the quartiles, along the last axis."""
    ordered, quarter = np.sort(values, axis=-1), values.shape[-1] // 4
    return ordered[..., -1 - quarter] - ordered[..., quarter]


def explain(handler: AugmentedLagrangian, duel: Duel) -> Reason:
    if max(duel[1::2]) == 0:
        return Reason("Neither is near enough to a limit to be charged, so f decides", duel[::2])
    return by_scores(handler, duel, "f plus a charge that begins a little inside each limit decides")


def _range_on_map(scales: Scales) -> dict[str, float]:
    multiplier = one_digit(0.1 * scales.f_range / scales.v_max)
    return {"default": multiplier, "high": 20 * multiplier, "step": multiplier / 10}


MULTIPLIER = Parameter(
    "multiplier",
    "Multiplier λ",
    "The augmented Lagrangian's price at the limit itself. A run learns one for each constraint.",
    default=0.0,
    low=0,
    high=1,
    step=0.01,
    on_map=_range_on_map,
)
TECHNIQUE = Technique(
    "lagrangian",
    "Augmented Lagrangian",
    AugmentedLagrangian,
    MULTIPLIER,
    sets_itself=True,
    fixed=lambda multiplier, _: AugmentedLagrangian(min(multiplier, STIFFEST)),
    explain=explain,
    ranks_files=False,
)
