"""Draw a population on the map if it has two variables, and as parallel coordinates otherwise."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, dots, label_text, layout, lines, plain, ticks, words
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import number
from chtcore.figures.palette import Style, colour
from chtcore.problems import Problem
from chtcore.support.arrays import Floats

MAX_AXES = 30
MAX_MEMBERS = 100
ZOOM_STEP, DEEPEST_ZOOM = 5.0, 1e-5
MAGNIFIED_SIDE = 46


def closer_view(view: Landscape, points: Floats) -> Landscape:
    """Return a window around `points`: the same one until they leave it or would fit in a far smaller one."""
    whole = Landscape.whole(view.problem)
    box, low, high = whole.high - whole.low, points.min(axis=0), points.max(axis=0)
    share, needed = float(((view.high - view.low) / box).max()), float(((high - low) / box).max())
    is_inside = bool((low >= view.low).all() and (high <= view.high).all())
    if is_inside and (needed * ZOOM_STEP * 1.5 > share or share < ZOOM_STEP * DEEPEST_ZOOM):
        return view
    size = box * min(max(needed * (1.5 if is_inside else 3), DEEPEST_ZOOM), 1)
    start = np.clip((low + high - size) / 2, whole.low, whole.high - size)
    # Plotly's work grows with the lattice, and a magnified one is finer than the whole map's with fewer
    # points.
    side = MAGNIFIED_SIDE if (size <= box / 2).all() else whole.side
    return Landscape(view.problem, np.minimum(start, low), np.maximum(start + size, high), side)


def member_dots(
    view: Landscape, points: Floats, style: Style, digits: int = 4, is_faint: bool = False
) -> Trace:
    decimals = min(digits - math.floor(math.log10((view.high - view.low).min())), 15)
    x, y = plain(points[:MAX_MEMBERS].T, decimals)
    trace = dots(x, y, colour(style.hue, 0.13 if is_faint else 0.9), style.symbol, 4 if is_faint else 8.5)
    if is_faint:
        trace["marker"]["line"]["color"] = colour("paper", 0)
    return trace | {"cliponaxis": True, "meta": "" if is_faint else "designs"}


def coordinates_chart(problem: Problem, title: str) -> Chart:
    count = min(problem.dim, MAX_AXES)
    names = [label_text(name[:8]) for name in problem.variable_names]
    labels = {float(i): names[i] for i in range(0, count, math.ceil(count / 10))}
    name = "variable" if count == problem.dim else f"the first {count} of {problem.dim} variables"
    upright = axis("", (-0.03, 1.03), **ticks({0: "lower<br>bound", 1: "upper<br>bound"}))
    key = [
        lines([], colour("feasible"), name="feasible"),
        lines([], colour("muted"), dash="dot", name="infeasible"),
    ]
    description = (
        "Each member of the population is a line across the variables, at its place between each variable's "
        "bounds. The lines gather into one as the population converges."
    )
    return Chart(
        title, description, key, layout(axis(name, (-0.3, count - 0.7), **ticks(labels)), upright, t=22)
    )


def coordinate_lines(problem: Problem, points: Floats, violation: Floats) -> list[Trace]:
    low, high = problem.box.window()
    shares = np.round(np.clip((points[:40] - low) / np.where(high > low, high - low, 1.0), 0, 1), 3)[
        :, :MAX_AXES
    ]

    def paths(rows: Floats) -> list[Sequence[tuple[float, float]]]:
        return [
            list(enumerate(row)) if len(row) > 1 else [(-0.2, row[0]), (0.2, row[0])] for row in rows.tolist()
        ]

    feasible = violation[:40] == 0
    return [
        lines(paths(shares[~feasible]), colour("muted", 0.55), dash="dot"),
        lines(paths(shares[feasible]), colour("feasible", 0.6), 1.2),
    ]


def answer_coordinates(problem: Problem, x: Floats, is_feasible: bool) -> Chart:
    """Draw one point as a line across the variables, with their values while there is room."""
    chart = coordinates_chart(problem, "The answer, between each variable's bounds")
    hue = "feasible" if is_feasible else "muted"
    path = coordinate_lines(problem, x[None], np.zeros(1))[1]
    across, up = path["x"][:-1], path["y"][:-1]
    traces = [path | {"line": {"color": colour(hue), "width": 2}}, dots(across, up, colour(hue), size=9)]
    if problem.dim <= 10:
        traces.append(
            words(zip(across, up, map(number, x), strict=True), colour("ink"), 13, "top center", gap=9)
        )
    description = "The answer as one line across the variables, at its place between each variable's bounds."
    return replace(chart, description=description, traces=traces)
