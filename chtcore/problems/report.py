"""Report an answer in the problem's own words, with the state and the price of each constraint."""

import math
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from chtcore.method.critical import critical_slope
from chtcore.problems.problem import Problem
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.support.text import printable

__all__ = ["report"]

NEAR = 1e-4  # a constraint is active if moving the variables by this share of their size could break it
USED = 1e-3  # of an equality's tolerance; less is rounding
SMALL_GAIN = 0.01  # of f; a price, being a rate, does not foretell a larger change


class Answer(Protocol):
    """A report reads only this part of a search's Result."""

    @property
    def x(self) -> Floats: ...
    @property
    def f(self) -> float: ...
    @property
    def g(self) -> Floats: ...
    @property
    def h(self) -> Floats: ...
    @property
    def violation(self) -> float: ...
    @property
    def message(self) -> str: ...
    @property
    def standard_error(self) -> float | None: ...


@dataclass(frozen=True)
class VariableRow:
    name: str
    value: float
    bound: str  # "lower", "upper" or "fixed" if it lies on one, else ""


@dataclass(frozen=True)
class ConstraintRow:
    text: str
    status: str  # "slack", "active" or "violated"
    margin: float  # the room left, in the constraint's own units; negative when violated
    # How much f improves for each unit by which an inequality is loosened, or an equality's right side
    # raised.
    price: float | None = None
    off_by: float | None = None  # only for an equality: how far apart its sides are
    tolerance: float | None = None  # and how far apart they may be


@dataclass(frozen=True)
class Report:
    """With no defined point there is no answer, and the lists are empty. `prices` are sentences.

    `about_tolerance` is a remark, if the answer has made use of an equality's tolerance.
    """

    message: str
    variables: list[VariableRow]
    constraints: list[ConstraintRow]
    prices: list[str] = field(default_factory=list)
    about_tolerance: str = ""

    def text(self) -> str:
        lines = [self.message]
        if self.about_tolerance:
            lines.append(self.about_tolerance)
        if self.variables:
            width = max(len(row.name) for row in self.variables)
            remarks = {end: f"  (at its {end} bound)" for end in ("lower", "upper")}
            remarks |= {"": "", "fixed": "  (fixed)"}
            lines += ["", "Variables"]
            lines += [f"  {v.name:<{width}} = {v.value:.10g}{remarks[v.bound]}" for v in self.variables]
        if self.prices:
            lines += ["", "Prices", *(f"  {printable(sentence)}" for sentence in self.prices)]
        if self.constraints:  # last, where scripts look for them
            lines += ["", "Constraints"]
            for each in self.constraints:
                distance, text = f"margin {each.margin:<10.4g}", printable(each.text)
                if each.off_by is not None:
                    distance = f"off by {each.off_by:<10.4g}"
                    text += f"  (tolerance {each.tolerance:.4g})"
                lines.append(f"  {each.status:<8}  {distance}  {text}")
        return "\n".join(lines)


def report(problem: Problem, answer: Answer) -> Report:
    """Describe an answer: each variable with its bound, and each constraint with its state and its price.

    That evaluates up to six more points for each variable.

    Parameters
    ----------
    problem : Problem
        The problem that was solved.
    answer : Result
        What `minimize` returned.

    Returns
    -------
    Report
        It has the `message`, rows of `variables` and `constraints`, and `prices` as sentences. `text()` gives
        them all.

    Examples
    --------
    >>> from chtcore import Problem, minimize
    >>> beam = Problem(lambda x: x[0], [(1, 9)], {"deflection": lambda x: 12 / x[0] - 3})
    >>> report(beam, minimize(beam, max_evals=200)).prices[0]
    'Loosening deflection <= 0 by 1 saves about 1.33.'
    """
    if math.isinf(answer.violation):
        return Report(answer.message, [], [])
    x, g, h = answer.x, answer.g, answer.h
    steps = _small_steps(problem, x)
    sensitivity = _sensitivity(problem, x, np.concatenate([g, h]), steps) if len(g) + len(h) else np.zeros(0)
    tolerances = problem.evaluate(x).tolerance[0] if len(h) else np.zeros(0)
    margins = np.concatenate([-g, tolerances - np.abs(h)]) + 0.0
    slack = np.concatenate([-g > sensitivity[: len(g)], np.zeros(len(h), dtype=bool)])
    statuses = np.select([margins < 0, slack], ["violated", "slack"], "active")
    numbered = [f"g{i + 1} <= 0" for i in range(len(g))] + [f"h{i + 1} == 0" for i in range(len(h))]
    texts = problem._constraint_names() or numbered
    has_prices = not answer.violation and not answer.standard_error and (statuses == "active").any()
    prices, remark = _prices(problem, x) if has_prices else ([], "")
    rows = list(map(ConstraintRow, texts, statuses.tolist(), margins.tolist(), prices or [None] * len(texts)))
    for i, (value, tolerance) in enumerate(zip(h.tolist(), tolerances.tolist(), strict=True), len(g)):
        rows[i] = replace(rows[i], off_by=abs(value), tolerance=tolerance)
    sentences = [
        _sentence(row, i >= len(g), sensitivity[i] / NEAR, problem.maximize)
        for i, row in enumerate(rows)
        if row.price
    ]
    if remark:
        sentences.append(remark)
    about_tolerance = _about_tolerance(problem, answer, rows[len(g) :])
    return Report(answer.message, _variable_rows(problem, x, steps), rows, sentences, about_tolerance)


def _variable_rows(problem: Problem, x: Floats, steps: Floats) -> list[VariableRow]:
    near = np.where(problem.box.discrete, 0.0, steps / 100)
    at_bound = [problem.lower == problem.upper, x - problem.lower <= near, problem.upper - x <= near]
    bounds = np.select(at_bound, ["fixed", "lower", "upper"], "")
    return list(map(VariableRow, problem.variable_names, x.tolist(), bounds.tolist()))


def _about_tolerance(problem: Problem, answer: Answer, equalities: list[ConstraintRow]) -> str:
    """Explain why f is a little better than on paper, where each equality is exact."""
    if answer.violation or not any((row.off_by or 0) > USED * (row.tolerance or 0) for row in equalities):
        return ""
    remark = "An equality counts as met within its tolerance, and this answer uses some of that."
    gain = sum((row.price or 0.0) * value for row, value in zip(equalities, answer.h.tolist(), strict=True))
    if not 1e-9 * abs(answer.f) < abs(gain) < SMALL_GAIN * abs(answer.f):
        return remark
    exact = round(answer.f + (-gain if problem.maximize else gain), -math.floor(math.log10(abs(gain))))
    return f"{remark} With none, f would be about {exact:.10g} here."


def _prices(problem: Problem, x: Floats) -> tuple[list[float | None], str]:
    """Return each constraint's Lagrange multiplier if they are well defined, and a remark on them."""
    box = problem.box
    if (box.discrete | (box.lower == box.upper)).all():
        return [], ""
    try:
        found = critical_slope(problem, x)
    except InputError:
        return [], "There are no prices, since the forces do not balance at this point."
    if found.degenerate:
        return [], "There are no sure prices: the active limits overlap, or the problem has a kink here."
    held = ", with the discrete variables as they are" if box.discrete.any() else ""
    remark = f"A price is a rate, which holds for small changes{held}." if found.multipliers.any() else ""
    return list(found.multipliers.tolist()), remark


def _sentence(row: ConstraintRow, is_equality: bool, size: float, maximize: bool) -> str:
    """Quote the price for one unit, or for less where the constraint's terms are of a smaller `size`."""
    assert row.price is not None
    name = row.text.partition(":")[0]
    amount = 10.0 ** math.floor(math.log10(size / 2)) if 0 < size < 2 else 1.0
    change = f"Raising the right side of {name}" if is_equality else f"Loosening {name}"
    better, worse = ("gains", "loses") if maximize else ("saves", "costs")
    effect = better if row.price > 0 else worse
    return f"{change} by {amount:g} {effect} about {float(f'{abs(row.price) * amount:.3g}'):g}."


def _small_steps(problem: Problem, x: Floats) -> Floats:
    """Return steps that are small against each variable's value and range.

    Near zero, only the range counts.
    """
    box = problem.box
    width, is_away_from_zero = box.ranges(x), (box.lower > 0) | (box.upper < 0)
    floor = np.maximum(np.minimum(width, 1.0) / 100, width * 1e-8 * ~box.is_wide)
    floor[box.is_wide & is_away_from_zero] = 0.0
    return NEAR * np.minimum(width, np.maximum(np.abs(x), floor))


def _sensitivity(problem: Problem, x: Floats, values: Floats, steps: Floats) -> Floats:
    """Return how much each constraint changes when every variable takes its small step."""
    box, whole = problem.box, problem.box.discrete
    moves = np.diag(np.where(whole, 1.0, steps))
    points = box.from_places(box.places(x) + np.vstack([moves, -moves]))
    neighbours = problem.evaluate(np.clip(points, problem.lower, problem.upper))
    change = np.abs(np.hstack([neighbours.g, neighbours.h]) - values)
    change = np.nan_to_num(change, nan=0.0, posinf=0.0).reshape(2, len(x), -1).max(axis=0)
    return np.where(whole, 1e-9, 1.0) @ change  # a discrete value is exact, so only rounding error counts
