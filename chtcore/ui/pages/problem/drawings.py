"""Draw the reader's problem: as a map, or beyond two variables as a slice and as parallel coordinates."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from chtcore.figures.landscape import landscape_chart, optimum_mark
from chtcore.figures.lattice import Landscape
from chtcore.problems import Problem
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.problem.prepared import Prepared
from chtcore.ui.parts.choosing.slices import AXES, choose_axes, inset, inset_window
from chtcore.ui.parts.map.population import answer_coordinates
from chtcore.ui.parts.map.slices import Slice, framed, slice_chart, window_outline

if TYPE_CHECKING:
    from chtcore.search import Result


def drawings(page: Page, prepared: Prepared, solved: "Result | None") -> tuple[Node | None, Node | None]:
    """Return the map with its controls, and the answer's parallel coordinates."""
    problem = prepared.problem
    if problem.dim < 2:
        return None, None
    # The form may have lost the variables that an earlier slice showed.
    numbers = [str(i + 1) for i in range(problem.dim)]
    page.change({name: None for name in AXES if page.params.get(name, "1") not in numbers})
    axes, controls = choose_axes(page, problem)
    key = prepared.fields, axes, solved and solved.x.tolist()
    if (page.kept("drawing") or (None,))[0] != key:
        page.keep("drawing", (key, _map(problem, axes, solved)))
    region = nodes.box("stack", page.kept("drawing")[1], nodes.box("toolbar", *controls))
    if solved is None or problem.dim == 2:
        return region, None
    coordinates = answer_coordinates(framed(problem, solved.x), solved.x, solved.feasible)
    return region, ChartView(coordinates, "answer-coordinates")


def _map(problem: Problem, axes: tuple[int, int], solved: "Result | None") -> Node:
    through = solved.x if solved else problem.box.centre
    point = np.take(through, axes)
    marks = [optimum_mark(point)] if solved else []
    if problem.dim == 2:
        plane = framed(problem, through)
        chart = landscape_chart(Landscape.whole(plane))
    else:
        plane, name = Slice(problem, through, axes), "answer" if solved else "box's centre"
        chart = slice_chart(plane, point, f"Slice through the {name}", name)
    window = inset_window(plane, point if solved and solved.feasible else None)
    if window is None:
        return nodes.box("with-inset", ChartView(chart, marks=marks, painted=True))
    whole = ChartView(chart, marks=[*marks, window_outline(window)], painted=True)
    return nodes.box("with-inset", whole, replace(inset(window), marks=marks))
