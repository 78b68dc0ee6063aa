"""The interface of a constraint handling technique."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats, Ints, unwrap
from chtcore.method.inputs import as_floats, refuse_negative

KeyFormula = Callable[[Any, Any, float], tuple[Any, Any]]


class Handler(ABC):
    """Decides which of two solutions is better, from their objective f (smaller is better) and violation.

    A technique needs only `keys`. An undefined solution arrives with f and violation both infinite, and
    must lose to every other.
    """

    # What a run's history records. NaN where a technique has no such quantity.
    xi: float = math.nan
    slope: float = math.nan
    epsilon: float = math.nan

    # How many random points a run evaluates first, to hand to `calibrate`.
    samples: int = 0

    @abstractmethod
    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        """A tier and a score for each solution: the lower tier wins, and within a tier the lower score.

        Solutions that are compared with each other lie along the first axis.
        """

    def formula(self) -> tuple[KeyFormula, float] | None:
        """Optional, for speed: `keys` as a function(f, violation, parameter) that Numba can compile for
        single numbers, and the parameter's value now.
        """
        return None

    def parameters_ahead(self, progress: Floats) -> Floats | None:
        """Optional, for speed: `formula`'s parameter at each progress, if that alone sets it."""
        return None

    def __init_subclass__(cls) -> None:
        if "keys" in vars(cls) and "formula" not in vars(cls):  # an inherited formula would bypass new keys
            cls.formula = Handler.formula  # type: ignore[method-assign]
        if {"update", "formula"} & vars(cls).keys() and "parameters_ahead" not in vars(cls):
            cls.parameters_ahead = Handler.parameters_ahead  # type: ignore[method-assign]

    def reset(self, rng: np.random.Generator) -> None:  # noqa: B027
        """Forget the last run. `rng` is the only source of chance that the technique may use."""

    def calibrate(self, f: Floats, violation: Floats) -> None:  # noqa: B027
        """Learn from the `samples` random points."""

    def update(self, f: Floats, violation: Floats, progress: float) -> None:  # noqa: B027
        """Follow the run: called each generation with the population and the share of the budget spent."""

    def compare(self, f1: ArrayLike, violation1: ArrayLike, f2: ArrayLike, violation2: ArrayLike) -> Any:
        """−1 where the first solution is better, +1 where the second is, 0 for a tie."""
        values = np.array(as_floats("f and violation", f1, f2, violation1, violation2))
        tier, score = self._keys_of_any(values[:2], values[2:])
        first, second = np.where(tier[0] == tier[1], score, tier)
        return unwrap(np.asarray((first > second).astype(np.int64) - (first < second)))

    def order(self, f: ArrayLike, violation: ArrayLike) -> Ints:
        """The solutions' indices, best first. Ties keep their order."""
        tier, score = self._keys_of_any(f, violation)
        return np.lexsort((score, tier))

    def _keys_of_any(self, f: ArrayLike, violation: ArrayLike) -> tuple[Floats, Floats]:
        with np.errstate(over="ignore"):
            return self.keys(*mark_undefined(f, violation))


def mark_undefined(f: ArrayLike, violation: ArrayLike) -> tuple[Floats, Floats]:
    """Both values infinite wherever either is NaN or infinite."""
    f, violation = as_floats("f and violation", f, violation)
    defined = np.isfinite(f) & np.isfinite(violation)
    f, violation = np.where(defined, f, np.inf), np.where(defined, violation, np.inf)
    refuse_negative(violation)
    return f, violation
