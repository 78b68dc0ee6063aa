"""Let SciPy's `minimize` run ours."""

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from chtcore.problems import Problem
from chtcore.problems.constraints import is_scipy
from chtcore.search.optimiser import MAX_EVALS
from chtcore.search.plain_numbers import checked_points
from chtcore.search.run.result import Result
from chtcore.search.run.solve import minimize
from chtcore.support.checks import check_whole
from chtcore.support.packages import require

TOLERANCE = 1e-6  # of an equality, as in SciPy's SLSQP
_PASSED_ON = ("method", "max_evals", "seed", "target", "workers", "max_time", "checkpoint")
_OF_NO_USE = ("maxiter", "ftol", "xtol", "gtol", "eps")  # auto decides these, and they do no harm
SOLVED, NOT_FINISHED, NOT_FEASIBLE, DOUBTFUL, STOPPED_BY_CALLBACK = 0, 1, 2, 3, 99


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """Solve a problem that is written for SciPy. Pass this as the `method` of `scipy.optimize.minimize`.

    Parameters
    ----------
    fun, x0, args, jac, bounds, constraints, callback
        As for SciPy. Bounds may be open or left out, and an `x0` outside them is moved inside.
    hess, hessp
        These are not used.
    **options
        From SciPy's `options`: `method`, `max_evals` or `maxfev`, `seed`, `target`, `workers`, `max_time` and
        `checkpoint`, as for our `minimize`; `undefined_on`, as for `Problem`; `integrality`; and `disp`.
        `tol` is the equalities' tolerance, 1e-6 by default.
        `maxiter`, `ftol`, `xtol`, `gtol` and `eps` have no effect.

    Returns
    -------
    scipy.optimize.OptimizeResult
        It has `x`, `fun`, `success`, `status`, `message`, `nfev`, `nit` (the batches) and `maxcv`. `success`
        means that the point is feasible, the run ended by itself or at its target, and nothing drew a
        warning.

    Examples
    --------
    >>> from scipy.optimize import minimize
    >>> at_least_two = {"type": "ineq", "fun": lambda x: x[0] + x[1] - 2}
    >>> found = minimize(lambda x: x @ x, [3, 0], method=scipy_method, constraints=at_least_two)
    >>> found.success, found.x.round(4).tolist()
    (True, [1.0, 1.0])
    """
    require("scipy_method", "scipy", otherwise="call chtcore.minimize")
    from scipy.optimize import OptimizeWarning

    start = np.atleast_1d(x0)
    if bounds is None:
        bounds = [(None, None)] * len(start)
    elif is_scipy(bounds, "Bounds") and np.size(bounds.lb) == 1:
        bounds = [(bounds.lb.item(), bounds.ub.item())] * len(start)
    tolerance, is_shown = options.pop("tol", None), options.pop("disp", False)
    problem = Problem(
        fun,
        bounds,
        constraints=constraints,
        integer=options.pop("integrality", None),
        tolerance=TOLERANCE if tolerance is None else tolerance,
        args=args,
        jac=jac if callable(jac) else None,
        undefined_on=options.pop("undefined_on", ()),
    )
    if (budget := options.pop("maxfev", None)) is not None:
        options["max_evals"] = check_whole("maxfev", budget, 1, MAX_EVALS)
    if unknown := options.keys() - {*_PASSED_ON, *_OF_NO_USE}:
        warnings.warn(f"Unknown solver options: {', '.join(sorted(unknown))}", OptimizeWarning, stacklevel=3)
    progress = _Progress(callback)
    start = np.clip(checked_points(start, problem.dim), problem.box.lower, problem.box.upper)
    passed_on = {name: options[name] for name in _PASSED_ON if name in options}
    result = minimize(problem, x0=start, callback=progress, **passed_on)
    if is_shown:
        print(result.message)
    return _as_scipy(result, progress.batches)


class _Progress:
    """Count the batches, and call back as SciPy does: with x, or by the name `intermediate_result`."""

    def __init__(self, callback: Callable[..., Any] | None) -> None:
        self.batches, self._callback = 0, callback
        try:
            self._names = list(inspect.signature(callback).parameters) if callback else []
        except ValueError:  # a built-in function may not say
            self._names = []

    def __call__(self, so_far: Result) -> bool:
        self.batches += 1
        try:
            if self._callback and self._names == ["intermediate_result"]:
                self._callback(intermediate_result=_as_scipy(so_far, self.batches))
            elif self._callback:
                self._callback(so_far.x)
        except StopIteration:
            return True
        return False


def _as_scipy(result: Result, batches: int) -> Any:
    from scipy.optimize import OptimizeResult

    status = SOLVED if result.stopped in ("converged", "target") else NOT_FINISHED
    status = DOUBTFUL if result.warnings and status == SOLVED else status
    status = status if result.feasible else NOT_FEASIBLE
    status = STOPPED_BY_CALLBACK if result.stopped == "interrupted" else status
    return OptimizeResult(
        x=result.x,
        fun=result.f,
        success=status == SOLVED,
        status=status,
        message=result.message,
        nfev=result.evaluations,
        nit=batches,
        maxcv=float(np.max([0.0, *result.g, *np.abs(result.h)])),
    )
