"""Solving the reader's problem a slice at a time, and its answer in the problem's own words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from chtcore.figures.numbers import number
from chtcore.problems import Problem
from chtcore.problems.report import Report, report
from chtcore.ui import nodes
from chtcore.ui.jobs import finishing
from chtcore.ui.nodes import Cell, Node

if TYPE_CHECKING:
    from chtcore.search import Result

_STATES = {"slack": ("slack", ""), "active": ("active", "hue"), "violated": ("✗ violated", "hue hue-penalty")}
_BOUNDS = {"": "", "fixed": "fixed", "lower": "at its lower bound", "upper": "at its upper bound"}


def solving(problem: Problem, budget: int, seed: int) -> Iterator["tuple[Result, Report] | None"]:
    from chtcore.search.run import Run

    result = yield from finishing(Run(problem, "auto", budget, seed))
    yield result, report(problem, result)


def answer(result: "Result", told: Report) -> Node:
    verdict = (
        ("Feasible", "verdict hue-feasible") if result.feasible else ("Not feasible", "verdict hue-penalty")
    )
    variables: list[list[Cell]] = [
        [row.name, number(row.value, 7), _BOUNDS[row.bound]] for row in told.variables
    ]
    constraints: list[list[Cell]] = [
        [row.text, _STATES[row.status], number(row.margin, 3)] for row in told.constraints
    ]
    return nodes.box(
        "readout answer",
        nodes.box("row", nodes.plain(*verdict), nodes.plain(told.message.removeprefix(f"{verdict[0]}: "))),
        nodes.box(
            "columns",
            nodes.table("Variables", ["Variable", "Value", "Bound"], variables, "long")
            if variables
            else None,
            nodes.table("Constraints", ["Constraint", "State", "Room left"], constraints, "long")
            if constraints
            else None,
        ),
    )
