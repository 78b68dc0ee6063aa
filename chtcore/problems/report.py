"""Report an answer in the problem's own words, with each constraint as slack, active or violated."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from chtcore.arrays import Floats
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.problem import Problem
from chtcore.text import printable

NEAR = 1e-4  # a constraint is active if moving the variables by this share of their size could break it


class Answer(Protocol):
    """A report reads only this part of a search's Result."""

    @property
    def x(self) -> Floats: ...
    @property
    def g(self) -> Floats: ...
    @property
    def h(self) -> Floats: ...
    @property
    def violation(self) -> float: ...
    @property
    def message(self) -> str: ...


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


@dataclass(frozen=True)
class Report:
    """With no defined point there is no answer, and both lists are empty."""

    message: str
    variables: list[VariableRow]
    constraints: list[ConstraintRow]

    def text(self) -> str:
        lines = [self.message]
        if self.variables:
            width = max(len(row.name) for row in self.variables)
            remarks = {"": "", "fixed": "  (fixed)"} | {
                b: f"  (at its {b} bound)" for b in ("lower", "upper")
            }
            lines += ["", "Variables"]
            lines += [f"  {v.name:<{width}} = {v.value:.10g}{remarks[v.bound]}" for v in self.variables]
        if self.constraints:
            lines += ["", "Constraints"]
            lines += [
                f"  {c.status:<8}  margin {c.margin:<10.4g}  {printable(c.text)}" for c in self.constraints
            ]
        return "\n".join(lines)


def report(problem: Problem, answer: Answer) -> Report:
    """Describe an answer.

    To tell active from slack at any scale, this evaluates two more points a variable.
    """
    if math.isinf(answer.violation):
        return Report(answer.message, [], [])
    x, g, h = answer.x, answer.g, answer.h
    steps = _small_steps(problem, x)
    sensitivity = _sensitivity(problem, x, g, steps) if (g < 0).any() else np.zeros(len(g))
    margins = np.concatenate([-g, EQUALITY_TOLERANCE - np.abs(h)]) + 0.0
    slack = np.concatenate([-g > sensitivity, np.zeros(len(h), dtype=bool)])
    statuses = np.select([margins < 0, slack], ["violated", "slack"], "active")
    texts = problem._constraint_names() or [
        *(f"g{i + 1} <= 0" for i in range(len(g))),
        *(f"h{i + 1} == 0" for i in range(len(h))),
    ]
    near = np.where(problem.box.integer, 0.0, steps / 100)
    at_bound = [problem.lower == problem.upper, x - problem.lower <= near, problem.upper - x <= near]
    bounds = np.select(at_bound, ["fixed", "lower", "upper"], "")
    return Report(
        answer.message,
        list(map(VariableRow, problem.variable_names, x.tolist(), bounds.tolist())),
        list(map(ConstraintRow, texts, statuses.tolist(), margins.tolist())),
    )


def _small_steps(problem: Problem, x: Floats) -> Floats:
    """Return steps that are small against each variable's value and range.

    Near zero, only the range counts.
    """
    width = problem.upper - problem.lower
    floor = np.maximum(np.minimum(width, 1.0) / 100, width * 1e-8)
    return NEAR * np.minimum(width, np.maximum(np.abs(x), floor))


def _sensitivity(problem: Problem, x: Floats, g: Floats, steps: Floats) -> Floats:
    """Return how much each inequality changes when every variable takes its small step."""
    whole = problem.box.integer
    moves = np.diag(np.where(whole, 1.0, steps))
    neighbours = problem.evaluate(np.clip(np.vstack([x + moves, x - moves]), problem.lower, problem.upper))
    change = np.nan_to_num(np.abs(neighbours.g - g), nan=0.0, posinf=0.0).reshape(2, len(x), -1).max(axis=0)
    return np.where(whole, 1e-9, 1.0) @ change  # a whole number is exact, so only rounding error counts
