"""`Evaluation`: a problem's values at a batch of points."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.support.arrays import CONSTRAINTS, COST, VIOLATION, Floats, Ints

Senses = bool | tuple[bool, ...]  # whether to maximise, or with several objectives whether to maximise each


class Evaluation:
    """An evaluation holds f, g, h and the violation of n points.

    `Problem.evaluate` and `Evaluation.of` make one.

    Where any of a point's values is NaN or infinite, the point is undefined. Its violation is then infinite
    and its f is the worst possible, so it loses to every defined point.

    Attributes
    ----------
    f, violation : ndarray of shape (n,)
        The objective in the user's own sign, and the violation, which is 0 for a feasible point. With several
        objectives, f has a column for each.
    cost : ndarray of shape (n,)
        What optimisers minimise: f, negated if the problem maximises. With several objectives, the first.
    g, h : ndarray of shapes (n, m) and (n, k)
        The inequalities g ≤ 0 and the equalities h = 0.
    tolerance : ndarray of shape (n, k)
        How far from zero each h may be.

    Examples
    --------
    >>> values = Evaluation.of(np.array([3.0]), g=np.array([[-1.0, 0.5]]), h=np.empty((1, 0)))
    >>> values.violation.tolist()
    [0.5]
    """

    # One table, a point a column, so that a kernel fills or reads a whole batch through one argument. Where
    # the equalities have tolerances of their own, those are its last rows.
    __slots__ = ("_has_tolerances", "_inequality_count", "_maximize", "table")

    def __init__(self, table: Floats, inequality_count: int, maximize: Senses = False) -> None:
        self.table = table
        self._inequality_count = inequality_count
        self._maximize = maximize
        self._has_tolerances = False

    @classmethod
    def of(
        cls, f: Floats, g: Floats, h: Floats, maximize: Senses = False, tolerance: ArrayLike | None = None
    ) -> "Evaluation":
        """Make an evaluation from f, g and h, of shapes (n,), (n, m) and (n, k).

        With several objectives, f has a column for each, and `maximize` may have an entry for each.
        `tolerance` is one number, one for each equality, or of the shape of h. The default is 0.0001.
        """
        if getattr(f, "ndim", 1) == 2 and f.shape[1] > 1:
            return VectorEvaluation.of_columns(f, g, h, maximize, tolerance)
        first_h = CONSTRAINTS + g.shape[1]
        end = first_h + h.shape[1]
        table = np.empty((end if tolerance is None else end + h.shape[1], len(g)))
        table[COST], table[CONSTRAINTS:first_h] = (-f if maximize else f), g.T
        with np.errstate(all="ignore"):  # Eq. 3 and 4
            table[VIOLATION] = np.maximum(g, 0.0).sum(axis=-1)
            if h.shape[1]:
                allowed = np.asarray(EQUALITY_TOLERANCE if tolerance is None else tolerance)
                table[first_h:end], table[end:].T[:] = h.T, 0 if tolerance is None else allowed
                table[VIOLATION] += np.maximum(np.abs(h) - allowed, 0.0).sum(axis=-1)
        if not np.isfinite(table).all():
            table[:CONSTRAINTS, ~np.isfinite(table).all(axis=0)] = np.inf
        values = cls(table, g.shape[1], maximize)
        values._has_tolerances = tolerance is not None
        return values

    def __len__(self) -> int:
        return self.table.shape[1]

    def __repr__(self) -> str:
        return f"Evaluation(f={self.f!r}, violation={self.violation!r})"

    @property
    def f(self) -> Floats:
        """The objective in the user's own sign, shape (n,)."""
        return -self.cost if self._maximize else self.cost

    @property
    def cost(self) -> Floats:
        """What optimisers minimise: f, negated if the problem maximises."""
        return self.table[COST]

    @property
    def violation(self) -> Floats:
        return self.table[VIOLATION]

    @property
    def g(self) -> Floats:
        """The inequalities g ≤ 0, shape (n, m)."""
        return self.table[CONSTRAINTS : CONSTRAINTS + self._inequality_count].T

    @property
    def h(self) -> Floats:
        """The equalities h = 0, shape (n, k)."""
        rows = self.table[CONSTRAINTS + self._inequality_count :]
        return (rows[: len(rows) // 2] if self._has_tolerances else rows).T

    @property
    def tolerance(self) -> Floats:
        """How far from zero each h may be, shape (n, k)."""
        shape = self.h.shape
        if self._has_tolerances:
            return self.table[len(self.table) - shape[1] :].T
        return np.full(shape, EQUALITY_TOLERANCE)

    def with_table(self, table: Floats) -> Self:
        """Return an evaluation of other points of the same problem."""
        values = type(self)(table, self._inequality_count, self._maximize)
        values._has_tolerances = self._has_tolerances
        return values

    def _take(self, points: Any) -> Self:
        """Return the values of some points, which a list, a mask or a slice chooses."""
        return self.with_table(self.table[:, points])


class VectorEvaluation(Evaluation):
    """With several objectives, the costs after the first are the table's last rows."""

    __slots__ = ()
    _maximize: tuple[bool, ...]

    @classmethod
    def of_columns(
        cls, f: Floats, g: Floats, h: Floats, maximize: Senses, tolerance: ArrayLike | None
    ) -> "VectorEvaluation":
        senses = tuple(np.broadcast_to(maximize, f.shape[1]).tolist())
        costs = np.where(senses, -f, f).T
        first_cost = np.where(np.isfinite(costs).all(axis=0), costs[0], np.nan)
        first = Evaluation.of(first_cost, g, h, False, tolerance)
        later_costs = np.where(first.cost < np.inf, costs[1:], np.inf)
        values = cls(np.vstack([first.table, later_costs]), g.shape[1], senses)
        values._has_tolerances = first._has_tolerances
        return values

    @property
    def costs(self) -> Floats:
        """What optimisers minimise, with an objective in each row."""
        return self.table[[COST, *range(1 - len(self._maximize), 0)]]

    @property
    def f(self) -> Floats:
        return np.where(self._maximize, -self.costs.T, self.costs.T) + 0.0

    @property
    def h(self) -> Floats:
        return self._first_alone().h

    @property
    def tolerance(self) -> Floats:
        return self._first_alone().tolerance

    def _first_alone(self) -> Evaluation:
        values = Evaluation(self.table[: 1 - len(self._maximize)], self._inequality_count)
        values._has_tolerances = self._has_tolerances
        return values


def best_first(cost: Floats, violation: Floats) -> Ints:
    """Order points as a run's result is chosen: by violation, and then by cost."""
    return np.lexsort((cost, violation))


def keep_finished(error: BaseException, values: Evaluation) -> None:
    """Send the values of the points that were finished along with the error that cut their batch short."""
    vars(error)["_finished_values"] = values


def take_finished(error: BaseException) -> Evaluation | None:
    return vars(error).pop("_finished_values", None)
