"""Rank solutions by each technique, and map them onto the plane of differences."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import Handler, registry
from chtcore.handlers.base import mark_undefined
from chtcore.handlers.technique import Scales
from chtcore.method import Grid, theta
from chtcore.problems import Evaluation
from chtcore.support.arrays import Bools, Floats, Ints
from chtcore.support.checks import InputError, check_name, check_number, check_whole

MAX_SOLUTIONS = 5_000  # stochastic ranking takes up to the square of this many steps
TECHNIQUES = {technique.column: technique.label for technique in registry.RANKING.values()}
_TINY, _HUGE = 1e-300, 1e300  # scales stay between these, so that sums of them stay finite


@dataclass(frozen=True)
class Settings:
    """A ranking used these settings, whether they were given or taken from the solutions."""

    xi: float
    f_range: float
    v_max: float
    penalty: float
    epsilon: float
    probability: float
    seed: int
    maximize: bool
    others: dict[str, float] = field(default_factory=dict, hash=False)  # of any further techniques

    def __str__(self) -> str:
        return (
            f"{'Larger' if self.maximize else 'Smaller'} f is better. ξ = {self.xi:g}, "
            f"Δf = {self.f_range:g}, largest violation = {self.v_max:g}, penalty weight = {self.penalty:g}, "
            f"ε = {self.epsilon:g}, probability = {self.probability:g}, "
            f"{''.join(f'{name} = {value:g}, ' for name, value in self.others.items())}seed = {self.seed}."
        )


@dataclass(frozen=True, eq=False)
class Ranking:
    """A ranking holds each solution's place under each technique. `rank` makes one.

    Attributes
    ----------
    ranks : dict
        `ranks[technique][i]` is the place of solution i. The best has 1, and ties share a place.
    settings : Settings
        The values that were used.
    cost, violation : ndarray
        f, negated if larger is better, and the violation. Both are infinite for an undefined solution.

    Examples
    --------
    >>> rank([5, 1, 4], [0, 0.5, 0]).order("feasibility").tolist()
    [2, 0, 1]
    """

    ranks: dict[str, Ints]
    settings: Settings
    cost: Floats
    violation: Floats

    def order(self, technique: str = "pi") -> Ints:
        """Return the solutions' indices, best first."""
        return np.argsort(self.ranks[technique], kind="stable")

    @property
    def grid(self) -> Grid:
        """The plane with this ranking's ξ and scales."""
        return Grid(xi=self.settings.xi, f_range=self.settings.f_range, v_max=self.settings.v_max)

    def plane(self, reference: int) -> tuple[Floats, Floats]:
        """Return y and z of each solution as x₁, against `reference` as x₂. NaN means undefined."""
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
    constraints: ArrayLike | None = None,
    **others: float,
) -> Ranking:
    """Rank solutions by each technique. Undefined solutions share the last place.

    Parameters
    ----------
    f, violation : array
        The objective and the violation of up to 5,000 solutions.
    xi : float, default 1
        The tolerance ξ of π and of the rising penalty.
    f_range, v_max : float, optional
        π's scales. The defaults are the spread of f and the largest violation.
    penalty : float, optional
        The static penalty's weight. The default is f_range / v_max.
    epsilon : float, optional
        The ε level. The default is the violation a fifth of the way up the infeasible solutions.
    probability : float, default 0.45
        Stochastic ranking's chance to compare by f alone.
    seed : int, default 1
        The seed of stochastic ranking's coins.
    maximize : bool, default False
        If True, a larger f is better.
    constraints : array of shape (n, m), optional
        Each solution's violation of each constraint. "dynamic", "apm" and "self-adaptive" weigh these one
        by one, and without them take the whole violation as one constraint.
    **others : float
        The setting of any further technique, by its name. The dynamic penalty's `generation` defaults to 2.

    Returns
    -------
    Ranking
        Its `ranks` has the keys "pi", "feasibility", "penalty", "epsilon", "stochastic", "rising", "death",
        "dynamic", "apm" and "self-adaptive".

    Examples
    --------
    >>> ranks = rank(f=[12.5, 3.25, 11], violation=[0, 0.5, 0.25]).ranks
    >>> ranks["pi"].tolist(), ranks["feasibility"].tolist()
    ([1, 2, 3], [1, 3, 2])
    """
    costs, violations = _checked(f, violation, maximize)
    defined = np.isfinite(violations)
    cost, broken = costs[defined], violations[defined]
    if f_range is None:
        f_range = _scale(float(cost.max()) - float(cost.min()) if len(cost) else 0.0)
    f_range = check_number("f_range", f_range, _TINY, _HUGE)
    v_max = check_number("v_max", _scale(broken.max(initial=0.0)) if v_max is None else v_max, _TINY, _HUGE)
    scales, seed = Scales(f_range, v_max), check_whole("seed", seed, 0, 2**63 - 1)
    given = {"xi": xi, "penalty": penalty, "epsilon": epsilon, "probability": probability}
    values = _parameter_values(given | others, scales, broken)
    settings = Settings(
        check_number("xi", values["xi"], 0, 1, above=True),
        f_range,
        v_max,
        check_number("penalty", values["penalty"], 0, above=True),
        check_number("epsilon", values["epsilon"], 0),
        check_number("probability", values["probability"], 0, 1),
        seed,
        bool(maximize),
        {name: value for name, value in values.items() if name not in given},
    )
    batch = _by_constraint(cost, broken, constraints, defined)
    ranks = {column: np.full(len(costs), len(cost) + 1) for column in TECHNIQUES}
    for technique in registry.RANKING.values() if len(cost) else ():
        value = values[technique.parameter.name] if technique.parameter else None
        handler = technique.for_solutions(value, scales, cost, broken, seed)
        handler.observe(batch)
        ranks[technique.column][defined] = _places(handler, cost, handler.violation_of(batch))
    return Ranking(ranks, settings, costs, violations)


def _parameter_values(
    given: Mapping[str, float | None], scales: Scales, violation: Floats
) -> dict[str, float]:
    """Return the value of each technique's parameter: as given, or else its default for these solutions."""
    values = {
        name: parameter.among_solutions(scales, violation) if parameter.among_solutions else parameter.default
        for name, parameter in registry.PARAMETERS.items()
    }
    for name, value in given.items():
        if value is not None:
            values[check_name("setting", name, values)] = check_number(name, value)
    return values


def _checked(f: ArrayLike, violation: ArrayLike, maximize: bool) -> tuple[Floats, Floats]:
    try:
        values = np.array([f, violation], dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 2 or not 1 <= values.shape[1] <= MAX_SOLUTIONS:
        raise InputError(f"f and violation must each hold one number for 1 to {MAX_SOLUTIONS:,} solutions.")
    return mark_undefined(-values[0] if maximize else values[0], values[1])


def _by_constraint(
    cost: Floats, violation: Floats, constraints: ArrayLike | None, defined: Bools
) -> Evaluation:
    """Return the defined solutions as an evaluation. Their violation says which are feasible."""
    each = violation[:, None]
    if constraints is not None:
        try:
            each = np.array(constraints, dtype=float)
        except (TypeError, ValueError):
            each = np.empty(0)
        if each.ndim != 2 or len(each) != len(defined) or not np.isfinite(each[defined]).all():
            raise InputError("constraints must hold a row of finite numbers for each defined solution.")
        each = each[defined] * (violation > 0)[:, None]
    return Evaluation(np.vstack([cost, violation, each.T]), each.shape[1])


def _scale(spread: float) -> float:
    return min(max(float(spread), _TINY), _HUGE) if spread > 0 else 1.0


def _places(handler: Handler, cost: Floats, violation: Floats) -> Ints:
    order, in_order = handler.order(cost, violation), np.arange(1, len(cost) + 1)
    if not handler.is_random:  # a random comparison would report ties by chance
        before, after = order[:-1], order[1:]
        in_order[1:][handler.compare(cost[before], violation[before], cost[after], violation[after]) == 0] = 0
    places = np.empty_like(in_order)
    places[order] = np.maximum.accumulate(in_order)
    return places
