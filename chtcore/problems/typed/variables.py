"""Check what a formulation says of its variables, and make their box."""

import math
import re

import numpy as np

from chtcore.problems.box import Box
from chtcore.problems.typed.errors import ParseError, within
from chtcore.problems.typed.expressions.parser import Scope, parse
from chtcore.problems.typed.expressions.program import Program
from chtcore.problems.typed.expressions.roots import Roots
from chtcore.problems.typed.formulation import Formulation, Variable
from chtcore.problems.values import Values
from chtcore.support.checks import InputError, check_number, shown

MAX_LISTED = 1_000
_INFINITY = re.compile(r"\s*([-−–+]?)\s*(?:inf|infinity|∞)\s*", re.IGNORECASE)


def constant(text: str, offset: int = 0) -> float:
    """Return the value of a number such as 2*pi or -inf, which stands at `offset` in its line."""
    if infinite := _INFINITY.fullmatch(text):
        return math.inf if infinite[1] in ("", "+") else -math.inf
    program = Program([])
    try:
        return program.constant(program.add(Roots().real(parse(text, Scope())))) or 0.0
    except ParseError as error:
        raise ParseError(error.reason, offset + (error.offset or 0)) from None


def add_variable(
    formulation: Formulation,
    variable: Variable,
    values: list[float] | None = None,
    step: float | None = None,
    start: float | None = None,
) -> None:
    """Add a variable. With `values`, its bounds are their least and greatest."""
    if values is not None:
        if not values:
            raise ParseError(f"{shown(variable.name)} has no values. List at least one.")
        formulation.values[variable.name] = sorted(set(values))
        variable = variable._replace(low=min(values), high=max(values))
    formulation.variables.append(variable)
    for table, entry in ((formulation.steps, step), (formulation.starts, start)):
        if entry is not None:
            table[variable.name] = entry


def checked_box(formulation: Formulation) -> Box:
    names = [variable.name for variable in formulation.variables]
    for stray in {*formulation.values, *formulation.steps, *formulation.starts} - set(names):
        raise ParseError(
            f"{shown(stray)} has values, a step or a start, but is no variable.", None, "variables"
        )
    bounds = []
    for entry, variable in enumerate(formulation.variables):
        with within("variables", entry):
            try:
                bounds.append(_checked_bounds(formulation, variable))
            except InputError as error:
                raise ParseError(f"{shown(variable.name)}: {error}") from None
    box = Box.of(bounds, [variable.integer for variable in formulation.variables])
    start = np.array([formulation.starts.get(name, math.nan) for name in names], dtype=float)
    is_given = ~np.isnan(start)
    nearest = box.snap(np.where(is_given, np.clip(start, box.lower, box.upper), box.centre))
    for entry in np.flatnonzero(is_given & ~np.isclose(start, nearest, rtol=1e-12, atol=0)).tolist():
        name = shown(names[entry])
        reason = f"{name} cannot start at {start[entry]:g}. Its nearest value is {nearest[entry]:g}."
        raise ParseError(reason, None, "variables", entry)
    return box.starting_at(np.where(is_given, nearest, np.nan))


def _checked_bounds(formulation: Formulation, variable: Variable) -> tuple[float, float] | Values:
    """Return a variable's entry in the `bounds` of a Problem."""
    name, low, high, integer = variable
    values, step = formulation.values.get(name), formulation.steps.get(name)
    if name in formulation.starts:
        check_number("The start", formulation.starts[name])
    if values is not None:
        if step is not None or len(values) > MAX_LISTED:
            raise InputError(f"Give up to {MAX_LISTED:,} values, or bounds and a step, but not both.")
        if integer and any(value % 1 for value in values):
            raise InputError("It is marked integer, but not all its values are whole.")
        return Values(values)
    where = f"The bounds of {shown(name)}, {low:g} and {high:g},"
    if math.isnan(high - low):
        raise ParseError(f"{where} are not a finite range, nor an open one. For no bound, write -inf or inf.")
    if low > high:
        raise ParseError(f"{where} are reversed. Did you mean [{high:g}, {low:g}]?")
    if integer and np.ceil(low) > high:
        raise ParseError(f"{where} hold no whole number. Widen them.")
    if step is None:
        return low, high
    bounds = Values.stepped(low, high, step)
    if step > high - low > 0:
        raise InputError(f"The step {step:g} is longer than the range, so only {low:g} is left. Shorten it.")
    if integer and (step % 1 or (math.isfinite(low) and low % 1)):
        raise InputError("It is marked integer, but its steps are not whole. Leave out one of the two.")
    return bounds
