"""A search stays in a box, which is all that an optimiser knows of a problem before it evaluates a point."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.arrays import Bools, Floats
from chtcore.checks import InputError
from chtcore.problems.constraints import is_scipy

MAX_VARIABLES = 1000


@dataclass(frozen=True, eq=False)
class Box:
    lower: Floats
    upper: Floats
    integer: Bools

    @classmethod
    def of(cls, bounds: Any, integer: Sequence[bool] | None = None) -> "Box":
        """Make a box from one (low, high) pair for each variable, or from SciPy's Bounds."""
        if is_scipy(bounds, "Bounds"):
            bounds = np.column_stack([bounds.lb, bounds.ub])
        try:
            pairs = np.array(list(bounds), dtype=float)
        except (TypeError, ValueError, OverflowError):
            pairs = np.empty(0)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or not 1 <= len(pairs) <= MAX_VARIABLES:
            raise InputError(
                f"bounds must hold one (low, high) pair for each of 1 to {MAX_VARIABLES:,} variables, "
                "such as [(0, 1), (-5, 5)]."
            )
        whole = np.zeros(len(pairs), dtype=bool) if integer is None else np.array(integer, dtype=object)
        if whole.shape != (len(pairs),) or any(flag not in (0, 1) for flag in whole):
            raise InputError(f"integer must hold one True or False for each of the {len(pairs)} variables.")
        whole = whole.astype(bool)
        lower = np.where(whole, np.ceil(pairs[:, 0]), pairs[:, 0])
        upper = np.where(whole, np.floor(pairs[:, 1]), pairs[:, 1])
        for i, (low, high) in enumerate(pairs.tolist()):
            where = f"The bounds of variable {i + 1}, ({low:g}, {high:g}),"
            if not np.isfinite(high - low):
                raise InputError(f"{where} are not finite. Give the widest range that makes sense.")
            if low > high:
                raise InputError(f"{where} are reversed. Put the smaller one first.")
            if lower[i] > upper[i]:
                raise InputError(f"{where} hold no whole number. Widen them.")
        return cls(lower, upper, whole)

    @property
    def dim(self) -> int:
        return len(self.lower)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """Draw uniform random points, one a row."""
        return np.minimum(self.lower + rng.random((count, self.dim)) * (self.upper - self.lower), self.upper)

    def snap(self, points: Floats) -> Floats:
        """Round the points' whole-number variables."""
        return np.where(self.integer, np.rint(points) + 0.0, points) if self.integer.any() else points
