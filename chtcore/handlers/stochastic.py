"""Stochastic ranking (Runarsson and Yao 2000; the paper's section 3.4)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers.base import Handler, mark_undefined
from chtcore.handlers.feasibility import FeasibilityRules
from chtcore.handlers.reasons import by_objective
from chtcore.handlers.technique import Duel, Parameter, Reason, Technique
from chtcore.support.arrays import Floats, Ints, unwrap
from chtcore.support.checks import check_number

COMPILED_ABOVE = 1500  # solutions sorted in all; below this, loading Numba takes longer than the sweeps


@dataclass
class StochasticRanking(Handler):
    """Toss a coin for each comparison, to judge it either by f alone or by the feasibility rules.

    Parameters
    ----------
    probability : float, default 0.45
        The chance that a comparison looks only at f.

    Examples
    --------
    >>> StochasticRanking().win_chance(1.0, 0.5, 5.0, 0.0)
    0.45
    """

    probability: float = 0.45
    is_random = True
    _sorted = 0

    def __post_init__(self) -> None:
        check_number("probability", self.probability, 0, 1)
        self._rng = np.random.default_rng(0)

    def reset(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        by_f = self._rng.random(f.shape[1:]) < self.probability  # one coin for each contest
        return np.where(by_f, 0.0, violation), f

    def win_chance(self, f1: ArrayLike, violation1: ArrayLike, f2: ArrayLike, violation2: ArrayLike) -> Any:
        """Return the probability that the first solution beats the second."""
        cheaper = mark_undefined(f1, violation1)[0] < mark_undefined(f2, violation2)[0]
        by_rules = FeasibilityRules().compare(f1, violation1, f2, violation2) < 0
        return unwrap(np.asarray(self.probability * cheaper + (1 - self.probability) * by_rules))

    def order(self, f: ArrayLike, violation: ArrayLike) -> Ints:
        """Sort by Algorithm 1: up to l bubble sweeps over l solutions, with a coin for each pair."""
        arrays = mark_undefined(f, violation)
        size = len(arrays[0])
        self._sorted += size
        is_long = self._sorted > COMPILED_ABOVE
        sweep = _compiled_sweep() if is_long else _sweep
        prepared: Any = np.asarray if is_long else np.ndarray.tolist
        order, costs, violations = map(prepared, (np.arange(size), *arrays))
        for _ in range(size):
            if not sweep(order, costs, violations, prepared(self._rng.random(size - 1) < self.probability)):
                break
        return np.array(order, dtype=np.int64)


def _sweep(order: Any, costs: Any, violations: Any, by_f: Any) -> bool:
    """Pass once over `order`, on lists or on arrays. Return whether any neighbours changed places."""
    swapped = False
    for s in range(len(by_f)):
        a, b = order[s], order[s + 1]
        if by_f[s] or violations[a] == violations[b]:
            is_worse = costs[a] > costs[b]
        else:
            is_worse = violations[a] > violations[b]
        if is_worse:
            order[s], order[s + 1], swapped = b, a, True
    return swapped


@cache
def _compiled_sweep() -> Callable[..., bool]:
    from chtcore.support.jit import scalar_kernel

    return scalar_kernel(_sweep)


def explain(handler: StochasticRanking, duel: Duel) -> Reason:
    if reason := by_objective(duel):
        return reason
    if (duel.f1 < duel.f2) == (duel.violation1 < duel.violation2):
        return Reason("The cheaper one also violates less, so the coin makes no difference")
    return Reason(f"A coin picks f {100 * handler.probability:.3g}% of the time, and otherwise ϑ")


PROBABILITY = Parameter(
    "probability",
    "Chance P of using f",
    "How often stochastic ranking ignores the violation.",
    default=0.45,
    low=0,
    high=1,
    step=0.01,
    link_name="chance",
)
TECHNIQUE = Technique("stochastic", "Stochastic ranking", StochasticRanking, PROBABILITY, explain=explain)
