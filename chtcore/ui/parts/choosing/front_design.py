"""Let the reader pick a point of a front, and show the design that it stands for."""

from chtcore.figures.numbers import number
from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole

POINT = "point"
PAIRS = {2: [(0, 1)], 3: [(0, 1), (0, 2), (1, 2)]}  # of objectives, by their count


def pick_point(page: Page, count: int, default: int, clears: tuple[str, ...] = ()) -> tuple[int, Node | None]:
    """Return the index of the chosen point, and a slider for those who cannot click."""
    setting = Whole(POINT, "Point on the front", default + 1, 1, count, slider=True, clears=clears)
    return page[setting] - 1, page.control(setting) if count > 1 else None


def middle_of(values: Floats) -> int:
    """Return the index of the value that is nearest to the middle of their range."""
    return int(abs(values - values.min() / 2 - values.max() / 2).argmin()) if len(values) else 0


def design_table(problem: Problem, x: Floats, f: Floats) -> Node:
    goals = zip(problem.objective_names, f.tolist(), strict=True)
    variables = zip(problem.variable_names, x.tolist(), strict=True)
    return nodes.box(
        "picked",
        nodes.box("facts goals", *(nodes.plain(f"{name} = {number(value, 5)}") for name, value in goals)),
        nodes.box("facts", *(nodes.plain(f"{name} = {number(value, 5)}") for name, value in variables)),
    )
