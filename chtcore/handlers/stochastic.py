"""Stochastic ranking (Runarsson and Yao 2000; the paper's section 3.4)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats, Ints, unwrap
from chtcore.checks import check_number
from chtcore.handlers.base import Handler, mark_undefined
from chtcore.handlers.feasibility import FeasibilityRules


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
        costs, violations = (values.tolist() for values in mark_undefined(f, violation))
        rules = list(zip(violations, costs, strict=True))
        order = list(range(len(costs)))
        for _ in order.copy():
            swapped = False
            for s, by_objective in enumerate((self._rng.random(len(order) - 1) < self.probability).tolist()):
                a, b = order[s], order[s + 1]
                if costs[a] > costs[b] if by_objective else rules[a] > rules[b]:
                    order[s], order[s + 1], swapped = b, a, True
            if not swapped:
                break
        return np.array(order, dtype=np.int64)
