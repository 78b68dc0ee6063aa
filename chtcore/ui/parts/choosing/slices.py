"""Choose the two variables of a slice, and place a magnified inset on a map."""

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.parts.map.slices import feasible_window, has_tiny_region, inset_chart

AXES = ("across", "up")


def choose_axes(
    page: Page, problem: Problem, clears: tuple[str, ...] = ()
) -> tuple[tuple[int, int], list[Node]]:
    """Return the indices of the two variables to show, and their controls. Two variables leave no choice."""
    if problem.dim <= 2:
        return (0, 1), []
    names = {str(i + 1): name for i, name in enumerate(problem.variable_names)}
    settings = [Choice(name, name.title(), str(i + 1), names, clears=clears) for i, name in enumerate(AXES)]
    across, up = (int(page[setting]) - 1 for setting in settings)
    if across == up:
        up = (across + 1) % problem.dim
        page.change({AXES[1]: str(up + 1)})
    return (across, up), page.each(*settings)


def inset_window(plane: Problem, near: Floats | None) -> Landscape | None:
    """Return the window that an inset should magnify, if the feasible region around `near` needs one."""
    return feasible_window(plane, near) if near is not None and has_tiny_region(plane) else None


def inset(window: Landscape, role: str = "") -> ChartView:
    """Make an inset for the corner of the map that is furthest from what it magnifies."""
    is_right, is_high = (window.low + window.high) > np.add(*window.problem.box.window())
    corner = f"{'left' if is_right else 'right'} {'low' if is_high else 'high'}"
    return ChartView(inset_chart(window), f"inset {corner}", painted=True, role=role)
