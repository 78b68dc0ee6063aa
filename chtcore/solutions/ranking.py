"""Solutions ranked by each technique, and mapped onto the plane of differences."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats, Ints
from chtcore.checks import InputError, check_number, check_whole
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, Pi, StaticPenalty, StochasticRanking
from chtcore.handlers.base import mark_undefined
from chtcore.method import Grid, Schedule, theta

MAX_SOLUTIONS = 5_000  # stochastic ranking takes up to the square of this many steps
TECHNIQUES = {
    "pi": "π",
    "feasibility": "Feasibility rules",
    "penalty": "Static penalty",
    "epsilon": "ε level",
    "stochastic": "Stochastic ranking",
}
_TINY, _HUGE = 1e-300, 1e300  # scales stay between these, so that sums of them stay finite


@dataclass(frozen=True)
class Settings:
    """What a ranking used, whether given or taken from the solutions."""

    xi: float
    f_range: float
    v_max: float
    penalty: float
    epsilon: float
    probability: float
    seed: int
    maximize: bool

    def __str__(self) -> str:
        return (
            f"{'Larger' if self.maximize else 'Smaller'} f is better. ξ = {self.xi:g}, "
            f"Δf = {self.f_range:g}, largest violation = {self.v_max:g}, penalty weight = {self.penalty:g}, "
            f"ε = {self.epsilon:g}, probability = {self.probability:g}, seed = {self.seed}."
        )


@dataclass(frozen=True, eq=False)
class Ranking:
    """`ranks[technique][i]` is the place of solution i. The best has 1, and ties share a place.

    `cost` is f, negated if larger is better. It and `violation` are infinite for an undefined solution.
    """

    ranks: dict[str, Ints]
    settings: Settings
    cost: Floats
    violation: Floats

    def order(self, technique: str = "pi") -> Ints:
        """The solutions' indices, best first."""
        return np.argsort(self.ranks[technique], kind="stable")

    @property
    def grid(self) -> Grid:
        """The plane with this ranking's ξ and scales."""
        return Grid(xi=self.settings.xi, f_range=self.settings.f_range, v_max=self.settings.v_max)

    def plane(self, reference: int) -> tuple[Floats, Floats]:
        """y and z of each solution as x₁, against the one at index `reference` as x₂. NaN if undefined."""
        reference = check_whole("reference", reference, 0, len(self.cost) - 1)
        defined = np.isfinite(self.violation)
        if not defined[reference]:
            raise InputError("The reference solution is undefined. Choose one that has f and a violation.")
        thetas = theta(self.violation, self.settings.v_max)
        with np.errstate(over="ignore"):
            y, z = self.cost - self.cost[reference], thetas - thetas[reference]
        return np.where(defined, y, np.nan), np.where(defined, z, np.nan)


def rank(
    f: ArrayLike,
    violation: ArrayLike,
    *,
    xi: float = 1.0,
    f_range: float | None = None,
    v_max: float | None = None,
    penalty: float | None = None,
    epsilon: float | None = None,
    probability: float = 0.45,
    seed: int = 1,
    maximize: bool = False,
) -> Ranking:
    """Rank by each of the five techniques. Undefined solutions share the last place.

    Unless given, `f_range` is the spread of f, `v_max` the largest violation, `penalty` their ratio, and
    `epsilon` the violation a fifth of the way up the infeasible solutions.
    """
    costs, violations = _checked(f, violation, maximize)
    defined = np.isfinite(violations)
    cost, broken = costs[defined], violations[defined]
    if f_range is None:
        f_range = _scale(float(cost.max()) - float(cost.min()) if len(cost) else 0.0)
    f_range = check_number("f_range", f_range, _TINY, _HUGE)
    v_max = check_number("v_max", _scale(broken.max(initial=0.0)) if v_max is None else v_max, _TINY, _HUGE)
    if epsilon is None:
        epsilon = min(np.quantile(broken[broken > 0], 0.2, method="lower"), _HUGE) if broken.any() else 0.0
    settings = Settings(
        check_number("xi", xi, 0, 1, above=True),
        f_range,
        v_max,
        check_number("penalty", _scale(f_range / v_max) if penalty is None else penalty, 0, above=True),
        check_number("epsilon", epsilon, 0),
        check_number("probability", probability, 0, 1),
        check_whole("seed", seed, 0, 2**63 - 1),
        bool(maximize),
    )
    ranks = {technique: np.full(len(costs), len(cost) + 1) for technique in TECHNIQUES}
    if len(cost):
        for technique, handler in _handlers(settings).items():
            ranks[technique][defined] = _places(handler, cost, broken)
    return Ranking(ranks, settings, costs, violations)


def _checked(f: ArrayLike, violation: ArrayLike, maximize: bool) -> tuple[Floats, Floats]:
    try:
        values = np.array([f, violation], dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 2 or not 1 <= values.shape[1] <= MAX_SOLUTIONS:
        raise InputError(f"f and violation must each hold one number for 1 to {MAX_SOLUTIONS:,} solutions.")
    return mark_undefined(-values[0] if maximize else values[0], values[1])


def _scale(spread: float) -> float:
    return min(max(float(spread), _TINY), _HUGE) if spread > 0 else 1.0


def _handlers(settings: Settings) -> dict[str, Handler]:
    stochastic = StochasticRanking(settings.probability)
    stochastic.reset(np.random.default_rng(settings.seed))
    return {
        "pi": Pi(Schedule("constant", xi_max=settings.xi), settings.f_range, settings.v_max),
        "feasibility": FeasibilityRules(),
        "penalty": StaticPenalty(settings.penalty),
        "epsilon": EpsilonLevel(settings.epsilon),
        "stochastic": stochastic,
    }


def _places(handler: Handler, cost: Floats, violation: Floats) -> Ints:
    order, in_order = handler.order(cost, violation), np.arange(1, len(cost) + 1)
    if not isinstance(handler, StochasticRanking):  # whose coins leave no ties
        before, after = order[:-1], order[1:]
        in_order[1:][handler.compare(cost[before], violation[before], cost[after], violation[after]) == 0] = 0
    places = np.empty_like(in_order)
    places[order] = np.maximum.accumulate(in_order)
    return places
