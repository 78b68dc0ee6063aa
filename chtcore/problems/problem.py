"""A constrained problem (Eq. 1), given as Python functions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats
from chtcore.checks import InputError
from chtcore.problems.box import Box
from chtcore.problems.evaluation import Evaluation

Function = Callable[[Floats], Any]


class Problem:
    """Minimise `objective` inside `bounds`, subject to every g(x) ≤ 0 and every h(x) = 0.

    Each function takes one point, or with `vectorized` an array of points, one a row.
    """

    name: str = "problem"
    title: str = ""
    best_f: float | None = None
    best_x: Floats | None = None
    maximize: bool = False

    def __init__(
        self,
        objective: Function,
        bounds: Any,
        inequalities: Sequence[Function] = (),
        equalities: Sequence[Function] = (),
        vectorized: bool = False,
        *,
        maximize: bool = False,
        integer: Sequence[bool] | None = None,
    ) -> None:
        self.box = Box.of(bounds, integer)
        self.maximize = maximize
        self._objective, self._inequalities, self._equalities = objective, inequalities, equalities
        self._vectorized = vectorized

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.dim} variables>"

    @property
    def lower(self) -> Floats:
        return self.box.lower

    @property
    def upper(self) -> Floats:
        return self.box.upper

    @property
    def dim(self) -> int:
        return self.box.dim

    @property
    def variable_names(self) -> list[str]:
        return [f"x{i + 1}" for i in range(self.dim)]

    def evaluate(self, points: ArrayLike) -> Evaluation:
        """The values at `points`, one candidate a row. A single point counts as one row."""
        try:
            rows = np.array(points, dtype=float, ndmin=2, order="C")
        except (TypeError, ValueError):
            raise InputError("points must be an array of numbers, one candidate a row.") from None
        if rows.ndim != 2 or rows.shape[1] != self.dim:
            raise InputError(
                f"points has shape {rows.shape}, but the problem has {self.dim} variables. "
                f"Give shape (n, {self.dim}), one candidate a row."
            )
        return self._evaluate(rows)

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        """`evaluate` for a run, whose points need no check.

        It may stop, and return fewer values, at the first feasible point whose cost is at most `stop_at`.
        """
        points = self.box.snap(points.copy())  # the optimiser reuses its array

        def columns(functions: Sequence[Function]) -> Floats:
            values = [f(points) if self._vectorized else [f(x) for x in points] for f in functions]
            return np.array(values, dtype=float).reshape(len(functions), len(points)).T

        with np.errstate(all="ignore"):
            f, g, h = columns([self._objective]), columns(self._inequalities), columns(self._equalities)
        return Evaluation.of(f[:, 0], g, h, self.maximize)
