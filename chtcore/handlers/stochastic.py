"""Stochastic ranking (Runarsson and Yao 2000; the paper's section 3.4)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats, Ints, unwrap
from chtcore.checks import check_number
from chtcore.handlers.base import Handler, mark_undefined
from chtcore.handlers.feasibility import FeasibilityRules

COMPILED_ABOVE = 1500  # solutions; below this, loading Numba takes longer than the sweeps


@dataclass
class StochasticRanking(Handler):
    """With chance `probability` a comparison looks only at f. Otherwise it follows the feasibility rules."""

    probability: float = 0.45

    def __post_init__(self) -> None:
        check_number("probability", self.probability, 0, 1)
        self._rng = np.random.default_rng(0)

    def reset(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        by_objective = self._rng.random(f.shape[1:]) < self.probability  # one coin for each contest
        return np.where(by_objective, 0.0, violation), f

    def win_chance(self, f1: ArrayLike, violation1: ArrayLike, f2: ArrayLike, violation2: ArrayLike) -> Any:
        """The probability that the first solution beats the second."""
        cheaper = mark_undefined(f1, violation1)[0] < mark_undefined(f2, violation2)[0]
        by_rules = FeasibilityRules().compare(f1, violation1, f2, violation2) < 0
        return unwrap(np.asarray(self.probability * cheaper + (1 - self.probability) * by_rules))

    def order(self, f: ArrayLike, violation: ArrayLike) -> Ints:
        """Algorithm 1: up to l bubble sweeps over l solutions, with a coin for each comparison."""
        arrays = mark_undefined(f, violation)
        size, is_long = len(arrays[0]), len(arrays[0]) > COMPILED_ABOVE
        sweep = _compiled_sweep() if is_long else _sweep
        prepared: Any = np.asarray if is_long else np.ndarray.tolist
        order, costs, violations = map(prepared, (np.arange(size), *arrays))
        for _ in range(size):
            if not sweep(order, costs, violations, prepared(self._rng.random(size - 1) < self.probability)):
                break
        return np.array(order, dtype=np.int64)


def _sweep(order: Any, costs: Any, violations: Any, by_objective: Any) -> bool:
    """One pass over `order`, on lists or on arrays. Returns whether any neighbours changed places."""
    swapped = False
    for s in range(len(by_objective)):
        a, b = order[s], order[s + 1]
        if by_objective[s] or violations[a] == violations[b]:
            is_worse = costs[a] > costs[b]
        else:
            is_worse = violations[a] > violations[b]
        if is_worse:
            order[s], order[s + 1], swapped = b, a, True
    return swapped


@cache
def _compiled_sweep() -> Callable[..., bool]:
    from chtcore.jit import kernel

    return kernel(_sweep)
