"""Solve the reader's problem a slice at a time, and give its answer in the problem's own words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from chtcore.figures.numbers import number
from chtcore.problems import Problem
from chtcore.problems.report import Report, report
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Cell, Node
from chtcore.ui.parts.runs.stepping import best_method, finishing

if TYPE_CHECKING:
    from chtcore.search import Result

_STATES = {"slack": ("slack", ""), "active": ("active", "hue"), "violated": ("✗ violated", "hue hue-error")}
_BOUNDS = {"": "", "fixed": "fixed", "lower": "at its lower bound", "upper": "at its upper bound"}


def solving(problem: Problem, budget: int, seed: int) -> Iterator["tuple[Result, Report] | None"]:
    from chtcore.search.auto.without_scipy import AutoWithoutSciPy
    from chtcore.search.run.loop import Run

    method = "auto" if best_method() == "auto" else AutoWithoutSciPy()
    result = yield from finishing(Run(problem, method, budget, seed))
    yield result, report(problem, result)


def warnings_apart(message: str, warnings: tuple[str, ...]) -> tuple[Node, list[Node]]:
    """Return a run's message without the warnings that end it, and a notice for each of those."""
    texts = [f"Warning: {warning}" for warning in warnings]
    rest = message.removesuffix(" ".join(texts)).rstrip()
    return nodes.plain(rest), [nodes.plain(text, "notice") for text in texts]


def answer(result: "Result", told: Report) -> Node:
    verdict, _, rest = told.message.partition(": ")
    if "unbounded" in result.evidence:
        verdict = "Looks unbounded"
    hue = "hue-feasible" if verdict == "Feasible" else "hue-error"
    message, notices = warnings_apart(rest, result.warnings)
    variables: list[list[Cell]] = [
        [row.name, number(row.value, 7), _BOUNDS[row.bound]] for row in told.variables
    ]
    inequalities: list[list[Cell]] = []
    equalities: list[list[Cell]] = []
    for row in told.constraints:
        if row.off_by is None or row.tolerance is None:
            inequalities.append([row.text, _STATES[row.status], number(row.margin)])
        else:
            state = _STATES["violated"] if row.status == "violated" else ("met", "hue")
            equalities.append([row.text, state, number(row.off_by), number(row.tolerance)])
    tables = [
        ("Variables", ["Variable", "Value", "Bound"], variables),
        ("Constraints", ["Constraint", "State", "Room left"], inequalities),
        ("Equalities", ["Equality", "State", "Off by", "Tolerance"], equalities),
    ]
    return nodes.readout(
        nodes.box("row", nodes.plain(verdict, f"verdict {hue}"), message),
        nodes.plain(told.about_tolerance) if told.about_tolerance else None,
        *notices,
        nodes.box("columns", *(nodes.table(label, head, rows) for label, head, rows in tables if rows)),
        _prices(told.prices),
        style="answer",
    )


def _prices(sentences: list[str]) -> Node | None:
    if not sentences:
        return None
    *prices, remark = sentences
    heading = nodes.heading("What each limit costs you", 3) if prices else None
    return nodes.box("prices", heading, *map(nodes.plain, prices), nodes.plain(remark, "small"))
