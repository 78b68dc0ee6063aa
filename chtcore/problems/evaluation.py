"""An evaluation holds a problem's values at a batch of points."""

import numpy as np

from chtcore.arrays import Floats
from chtcore.method.violations import violation

COST, VIOLATION, CONSTRAINTS = 0, 1, 2  # the rows of Evaluation.table


class Evaluation:
    """An evaluation holds f, g, h and the violation of n points.

    `Problem.evaluate` and `Evaluation.of` make one.

    Where any of a point's values is NaN or infinite, the point is undefined. Its violation is then infinite
    and its f is the worst possible, so it loses to every defined point.

    Attributes
    ----------
    f, violation : ndarray of shape (n,)
        The objective in the user's own sign, and the violation, which is 0 for a feasible point.
    cost : ndarray of shape (n,)
        What optimisers minimise: f, negated if the problem maximises.
    g, h : ndarray of shapes (n, m) and (n, k)
        The inequalities g ≤ 0 and the equalities h = 0.

    Examples
    --------
    >>> values = Evaluation.of(np.array([3.0]), g=np.array([[-1.0, 0.5]]), h=np.empty((1, 0)))
    >>> values.violation.tolist()
    [0.5]
    """

    # One table, a point a column, so that a kernel fills or reads a whole batch through one argument.
    __slots__ = ("_inequality_count", "_maximize", "table")

    def __init__(self, table: Floats, inequality_count: int, maximize: bool = False) -> None:
        self.table = table
        self._inequality_count = inequality_count
        self._maximize = maximize

    @classmethod
    def of(cls, f: Floats, g: Floats, h: Floats, maximize: bool = False) -> "Evaluation":
        """Make an evaluation from f, g and h, of shapes (n,), (n, m) and (n, k)."""
        with np.errstate(all="ignore"):
            table = np.vstack([-f if maximize else f, violation(g, h), g.T, h.T], dtype=float)
        table[:CONSTRAINTS, ~np.isfinite(table).all(axis=0)] = np.inf
        return cls(np.ascontiguousarray(table), g.shape[1], maximize)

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
        return self.table[CONSTRAINTS + self._inequality_count :].T

    def with_table(self, table: Floats) -> "Evaluation":
        """Return an evaluation of other points of the same problem."""
        return Evaluation(table, self._inequality_count, self._maximize)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C came in the middle of a batch. `values` belongs to the points that were finished by then."""

    def __init__(self, values: Evaluation) -> None:
        super().__init__()
        self.values = values
