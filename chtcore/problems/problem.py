"""`Problem`: a constrained problem (Eq. 1), given as Python functions."""

import inspect
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.arguments import with_arguments
from chtcore.problems.box import Box
from chtcore.problems.caller import Caller, SimulationCaller
from chtcore.problems.constraints import read_constraints
from chtcore.problems.evaluation import Evaluation, take_finished
from chtcore.problems.function import Function as Function
from chtcore.problems.function import UserFunction
from chtcore.problems.layout import Tolerance
from chtcore.problems.linear.program import LinearProgram
from chtcore.problems.objectives import check_objectives, checked_senses
from chtcore.problems.slips import lows_and_highs, made_in_a_loop
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_name, shown
from chtcore.support.overrides import is_overridden


class Problem:
    """A problem is to minimise an objective inside bounds, subject to every g(x) ≤ 0 and every h(x) = 0.

    A point is undefined where any value is NaN or infinite, or where a function divides by zero, overflows or
    leaves the domain of a `math` function. It then loses to every defined point.

    Parameters
    ----------
    objective : callable
        A function of one point, a 1-D array, that returns a number, or with several `objectives` a list.
    bounds : sequence of (low, high), or scipy.optimize.Bounds
        One pair for each of up to 1,000 variables. None, infinity or 1e20 leaves a side open. In place of a
        pair, `Values` gives the only values that a variable may take.
    inequalities, equalities : callable, or list or dict of callables, optional
        Each returns a number or several. An inequality is met at zero or below, and an equality within
        `tolerance` of zero. A dictionary names its constraints.
    vectorized : bool, default False
        If True, each function gets n points, one a row, and returns shape (n,), or (n, k) for k constraints.
    constraints : SciPy constraint, or list of them, optional
        `LinearConstraint`, `NonlinearConstraint` or dictionaries, with SciPy's signs and limits.
    maximize : bool, or sequence of bool, default False
        If True, a larger f is better. With several objectives, it may have an entry for each.
    integer : sequence of bool, optional
        Which variables are whole numbers. They are rounded before any function sees them.
    names : sequence of str, optional
        A name for each variable, for reports and figures.
    tolerance : float or sequence, default 0.0001
        How far from zero an equality may be, in its own units. Give one number, or for each equality a number
        or a function of x.
    args : tuple, optional
        Further arguments for the objective, for `jac`, and for each inequality or equality that takes them.
    jac : callable, optional
        A function of one point that returns the objective's gradient, for the local steps of "auto".
    undefined_on : exception class, or tuple of them, optional
        A point at which a function raises one of these is undefined, and the run goes on.
    objectives : {1, 2, 3}, default 1
        How many numbers the objective returns. With two or three, use `pareto_front` in place of `minimize`.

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
    maximize: Any = False  # a bool, or with several objectives a tuple of them
    objectives: int = 1
    _names: Sequence[str] | None = None
    _slips: Sequence[str] = ()  # signs that this is not the problem that was meant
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
        maximize: bool | Sequence[bool] = False,
        integer: Sequence[bool] | None = None,
        names: Sequence[str] | None = None,
        tolerance: Any = EQUALITY_TOLERANCE,
        args: Any = (),
        jac: Function | None = None,
        undefined_on: Any = (),
        objectives: int = 1,
        **unknown: Never,
    ) -> None:
        for keyword in unknown:
            known = [name for name in inspect.signature(Problem).parameters if name != "unknown"]
            meant = check_name("keyword", keyword, known)
            raise InputError(f"Unknown keyword {keyword!r}. Did you mean {meant}?")
        if not isinstance(vectorized, bool | np.bool_):
            raise InputError(f"vectorized must be True or False, not {shown(vectorized)}.")
        # An older subclass may have its own attribute `objectives`, which a 1 here would overwrite.
        if (count := check_objectives(objectives)) > 1:
            self.objectives = count
        self.maximize = checked_senses(maximize, count)
        if jac is not None and count > 1:
            raise InputError("pareto_front has no use for jac. Leave it out.")
        if jac is not None and not callable(jac):
            raise InputError(f"jac must be a function of x that returns the gradient, not {shown(jac)}.")
        if isinstance(args, list):
            raise InputError(
                "args must be a tuple. For one list, write args=(values,); else args=tuple(values)."
            )
        args = args if isinstance(args, tuple) else (args,)
        bind = partial(with_arguments, arguments=args, like=objective)
        bound = with_arguments(objective, "The objective", args)
        goal = UserFunction(bound, "The objective", vectorized, width=count, jac=bind(jac, "jac"))
        self.box = Box.of(bounds, integer)
        if names is not None:
            self._names = [str(name) for name in names] if np.ndim(names) == 1 else []
            if not len(self._names) == len(set(self._names)) == self.dim:
                raise InputError(f"names must list a different name for each of the {self.dim} variables.")
        given = {"inequalities": inequalities, "equalities": equalities, "constraints": constraints}
        limited = []
        for keyword, constraints in given.items():
            limited += read_constraints(keyword, constraints, self.dim, vectorized, bind)
        self._caller = Caller(goal, limited, Tolerance(tolerance, vectorized), self.maximize)
        self._caller.set_undefined_on(undefined_on)
        self._slips = lows_and_highs(bounds) + made_in_a_loop(limited)

    @staticmethod
    def from_simulation(
        simulate: Function,
        bounds: Any,
        *,
        maximize: bool | Sequence[bool] = False,
        integer: Sequence[bool] | None = None,
        names: Sequence[str] | None = None,
        tolerance: Any = EQUALITY_TOLERANCE,
        args: Any = (),
        undefined_on: Any = (),
        objectives: int = 1,
    ) -> "Problem":
        """Make a problem from one function that gives the objective and the constraints together.

        Parameters
        ----------
        simulate : callable
            It is called once for a point, and returns (f, g) or (f, g, h). Each of g and h is a number or a
            list, which may be empty. A simulation that failed returns NaN.
        bounds, maximize, integer, names, tolerance, args, undefined_on, objectives
            As for `Problem`.

        Returns
        -------
        Problem
            It is ready for `minimize`.

        Examples
        --------
        >>> def simulate(x):
        ...     return 3 * x[0], [2 / x[0] - 1]  # the mass, and the stress beyond its limit
        >>> Problem.from_simulation(simulate, [(1, 5)]).evaluate([1]).violation.tolist()
        [1.0]
        """
        problem = Problem(
            simulate,
            bounds,
            maximize=maximize,
            integer=integer,
            names=names,
            args=args,
            objectives=objectives,
        )
        function = problem._caller.functions[0].function
        goal = UserFunction(function, "The f of simulate", False, width=problem.objectives)
        g = UserFunction(function, "The g of simulate", False, high=0.0)
        h = UserFunction(function, "The h of simulate", False, 0.0, 0.0)
        g.given_name, h.given_name = "g", "h"
        problem._caller = SimulationCaller(goal, [g, h], Tolerance(tolerance), problem.maximize)
        problem._caller.set_undefined_on(undefined_on)
        return problem

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.dim} variables>"

    @property
    def lower(self) -> Floats:
        return self.box.given[0]

    @property
    def upper(self) -> Floats:
        return self.box.given[1]

    @property
    def dim(self) -> int:
        return self.box.dim

    @property
    def variable_names(self) -> list[str]:
        return list(self._names or (f"x{i + 1}" for i in range(self.dim)))

    @cached_property
    def objective_names(self) -> list[str]:
        return [f"f{i + 1}" for i in range(self.objectives)]

    def _batch_kernel(self) -> tuple[Callable[[Floats, Floats, Floats], None], Floats] | None:
        """Return a kernel(points, table, constants) that fills an Evaluation's table, and its constants.

        The constants are a 3-D array. Only built-in problems have a kernel.
        """
        return None

    def _linear_program(self) -> LinearProgram | None:
        """Return the problem as a linear program, if its formulas are known and are linear."""
        return None

    def _own_caller(self) -> Caller | None:
        """Return what calls the user's functions, unless the values come from elsewhere."""
        is_plain = not is_overridden(self, Problem, "evaluate", "_evaluate")
        if not is_plain or not hasattr(self, "_caller"):
            return None
        self._caller.maximize = self.maximize  # or a change to `maximize` would have no effect
        return self._caller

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
        try:
            return self._evaluate(rows)
        except BaseException as error:
            take_finished(error)  # or an outer run would take this batch's values for its own
            raise

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        """Do the work of `evaluate` for a run, whose points need no check.

        It may stop, and return fewer values, at the first feasible point whose cost is at most `stop_at`.
        """
        self._caller.maximize = self.maximize
        return self._caller.evaluate(self.box.snap(points), stop_at)
