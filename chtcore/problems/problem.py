"""A constrained problem (Eq. 1) is given as Python functions."""

from collections.abc import Callable, Sequence
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_name, shown
from chtcore.problems.box import Box
from chtcore.problems.caller import Caller
from chtcore.problems.constraints import read_constraints
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.function import Function as Function
from chtcore.problems.function import UserFunction

_KEYWORDS = (
    "objective", "bounds", "inequalities", "equalities", "vectorized", "constraints", "maximize", "integer",
    "names",
)  # fmt: skip


class Problem:
    """A problem is to minimise an objective inside bounds, subject to every g(x) ≤ 0 and every h(x) = 0.

    A point is undefined where any value is NaN or infinite, or where a function divides by zero, overflows or
    leaves the domain of a `math` function. It then loses to every defined point.

    Parameters
    ----------
    objective : callable
        A function of one point, a 1-D array, that returns a number.
    bounds : sequence of (low, high), or scipy.optimize.Bounds
        One finite pair for each of up to 1,000 variables.
    inequalities, equalities : callable, or list or dict of callables, optional
        Each returns a number or several. An inequality is met at zero or below, and an equality within 0.0001
        of zero. A dictionary names its constraints.
    vectorized : bool, default False
        If True, each function gets n points, one a row, and returns shape (n,), or (n, k) for k constraints.
    constraints : SciPy constraint, or list of them, optional
        `LinearConstraint`, `NonlinearConstraint` or dictionaries, with SciPy's signs and limits.
    maximize : bool, default False
        If True, a larger f is better.
    integer : sequence of bool, optional
        Which variables are whole numbers. They are rounded before any function sees them.
    names : sequence of str, optional
        A name for each variable, for reports and figures.

    Examples
    --------
    A can of radius r and height h must hold at least 330 ml, and should use little metal.

    >>> can = Problem(
    ...     lambda x: 2 * np.pi * x[0] * (x[0] + x[1]),
    ...     bounds=[(1, 10), (1, 30)],
    ...     inequalities={"volume": lambda x: 330 - np.pi * x[0] ** 2 * x[1]},
    ...     names=["r", "h"],
    ... )
    >>> can.evaluate([[4, 8], [3, 10]]).violation.round(1).tolist()
    [0.0, 47.3]
    """

    name: str = "problem"
    title: str = ""
    note: str = ""  # a caveat that every result must carry
    best_f: float | None = None
    best_x: Floats | None = None
    maximize: bool = False
    _names: Sequence[str] | None = None
    _caller: Caller

    def __init__(
        self,
        objective: Function,
        bounds: Any,
        inequalities: Any = (),
        equalities: Any = (),
        vectorized: bool = False,
        *,
        constraints: Any = (),
        maximize: bool = False,
        integer: Sequence[bool] | None = None,
        names: Sequence[str] | None = None,
        **unknown: Never,
    ) -> None:
        for keyword in unknown:
            meant = check_name("keyword", keyword, _KEYWORDS)
            raise InputError(f"Unknown keyword {keyword!r}. Did you mean {meant}?")
        for keyword, flag in (("vectorized", vectorized), ("maximize", maximize)):
            if not isinstance(flag, bool | np.bool_):
                raise InputError(f"{keyword} must be True or False, not {shown(flag)}.")
        goal = UserFunction(objective, "The objective", vectorized, width=1)
        self.box = Box.of(bounds, integer)
        self.maximize = bool(maximize)
        if names is not None:
            self._names = [str(name) for name in names] if np.ndim(names) == 1 else []
            if not len(self._names) == len(set(self._names)) == self.dim:
                raise InputError(f"names must list a different name for each of the {self.dim} variables.")
        given = {"inequalities": inequalities, "equalities": equalities, "constraints": constraints}
        limited = []
        for keyword, constraints in given.items():
            limited += read_constraints(keyword, constraints, self.dim, vectorized)
        self._caller = Caller(goal, limited)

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
        return list(self._names or (f"x{i + 1}" for i in range(self.dim)))

    def _batch_kernel(self) -> tuple[Callable[[Floats, Floats, Floats], None], Floats] | None:
        """Return a kernel(points, table, constants) that fills an Evaluation's table, and its constants.

        The constants are a 3-D array. Only built-in problems have a kernel.
        """
        return None

    def _constraint_names(self) -> list[str] | None:
        """Return the text of each g and then of each h, or None where they have only numbers."""
        return self._caller.constraint_names if hasattr(self, "_caller") else None

    def evaluate(self, points: ArrayLike) -> Evaluation:
        """Evaluate the objective and the constraints.

        Parameters
        ----------
        points : array of shape (n, dim) or (dim,)
            The points, one a row. A single point counts as one row.

        Returns
        -------
        Evaluation
            Its `f`, `violation`, `g` and `h` have one row for each point.

        Examples
        --------
        >>> Problem(sum, [(0, 5), (0, 5)]).evaluate([[1, 2], [3, 4]]).f.tolist()
        [3.0, 7.0]
        """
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
        """Do the work of `evaluate` for a run, whose points need no check.

        It may stop, and return fewer values, at the first feasible point whose cost is at most `stop_at`.
        """
        return self._caller.evaluate(self.box.snap(points), stop_at, self.maximize)
