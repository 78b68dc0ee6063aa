"""Read constraints in every accepted form, SciPy's included, as functions with limits."""

import math
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.problems.arguments import WithArguments
from chtcore.problems.function import UserFunction
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_name, shown

_LIMITS = {"inequalities": (-math.inf, 0.0), "equalities": (0.0, 0.0)}
_SCIPY_LIMITS = {"ineq": (0.0, math.inf), "eq": (0.0, 0.0)}  # SciPy's inequalities are ≥ 0


def is_scipy(value: object, kind: str) -> bool:
    """Test for one of SciPy's classes without importing SciPy. Whoever holds such an object has done that."""
    optimize = sys.modules.get("scipy.optimize")
    return isinstance(value, getattr(optimize, kind, ()))


def read_constraints(
    keyword: str, given: Any, dim: int, vectorized: bool, bind: Callable[[Any, str], Any]
) -> list[UserFunction]:
    """Read what `Problem` got as `keyword`: None, one constraint, several, or several by their names.

    `bind(function, place)` gives a plain function the problem's `args`.
    """
    if given is None:
        return []
    places: dict[str, Any]
    names = []
    if isinstance(given, Mapping) and not given.keys() & {"fun", "type"}:
        places, names = {f"{keyword}[{name!r}]": item for name, item in given.items()}, list(given)
    elif callable(given) or isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        places = {keyword: given}
    else:
        places = {f"{keyword}[{i}]": item for i, item in enumerate(given)}
    constraints = []
    for place, item in places.items():
        constraints.append(_constraint(keyword, place, bind(item, place), dim, vectorized))
        for remark in _unused_options(item):
            warnings.warn(f"{place}: {remark}.", stacklevel=3)  # the line that makes the Problem
    for name, constraint in zip(names, constraints, strict=False):
        constraint.given_name = str(name)
    return constraints


def _constraint(keyword: str, place: str, item: Any, dim: int, vectorized: bool) -> UserFunction:
    if is_scipy(item, "NonlinearConstraint"):  # SciPy's functions take one point, whatever the others take
        jac = item.jac if callable(item.jac) else None
        return UserFunction(item.fun, place, False, *_limits(place, item), jac=jac)
    if is_scipy(item, "LinearConstraint") or is_scipy(item, "Bounds"):
        given = getattr(item, "A", None)
        matrix = np.eye(dim) if given is None else given.toarray() if hasattr(given, "toarray") else given
        if matrix.shape[1] != dim:
            raise InputError(f"{place} has {matrix.shape[1]} columns. Give one for each of {dim} variables.")
        if np.size(item.lb) not in (1, len(matrix)):
            raise InputError(f"{place} has {np.size(item.lb)} limits. Give one, or {len(matrix)}.")
        linear = _Linear(np.array(matrix, dtype=float).T)
        low, high = _limits(place, item)
        return UserFunction(linear, place, vectorized, low, high, width=len(matrix), jac=linear.jac)
    if isinstance(item, Mapping) and callable(item.get("fun")):
        kind = check_name(f"type of {place},", item.get("type"), _SCIPY_LIMITS)
        if not np.iterable(arguments := item.get("args", ())):
            raise InputError(f"The args of {place} must be a tuple, such as ({shown(arguments)},).")
        function = WithArguments(item["fun"], tuple(arguments))
        jac = WithArguments(item["jac"], tuple(arguments)) if callable(item.get("jac")) else None
        constraint = UserFunction(function, place, False, *_SCIPY_LIMITS[kind], jac=jac)
        constraint.given_name = place
        return constraint
    if keyword not in _LIMITS:
        raise InputError(
            f"{place} must be SciPy's LinearConstraint or NonlinearConstraint. Pass a plain function in "
            "inequalities, for g(x) <= 0, or in equalities, for h(x) = 0."
        )
    return UserFunction(item, place, vectorized, *_LIMITS[keyword])


def _unused_options(item: Any) -> list[str]:
    """List the options of a SciPy constraint that no optimiser here follows."""
    given = item if isinstance(item, Mapping) else {}
    unused = [key for key in given if key not in ("type", "fun", "args", "jac")]
    remarks = [f"its key {shown(key)} is not used" for key in unused]
    if np.any(getattr(item, "keep_feasible", False)):
        remarks.append(
            "keep_feasible is not followed, so your functions will be called where it is broken. Have them "
            "return NaN wherever they cannot work, or name what they raise there in undefined_on"
        )
    return remarks


def _limits(place: str, constraint: Any) -> tuple[Floats, Floats]:
    try:
        low, high = np.broadcast_arrays(np.array(constraint.lb, float), np.array(constraint.ub, float))
        if low.ndim <= 1 and low.size and ((low <= high) & (low < np.inf) & (high > -np.inf)).all():
            return low, high
    except (TypeError, ValueError):
        pass
    raise InputError(f"{place} needs numbers lb <= ub, as many of each. Use np.inf for an open side.")


@dataclass(frozen=True, eq=False)
class _Linear:
    transposed: Floats

    def __call__(self, x: Floats) -> Floats:
        return x @ self.transposed

    def jac(self, x: Floats) -> Floats:
        return self.transposed.T
