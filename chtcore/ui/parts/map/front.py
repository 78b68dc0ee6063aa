"""Draw fronts: in the space of the objectives, and on a map of the variables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, dot, dots, label_text, layout, plain
from chtcore.figures.landscape import landscape_chart
from chtcore.figures.lattice import Landscape
from chtcore.figures.palette import Style, colour
from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.ui.parts.map.slices import framed

MARGIN = 0.22  # of a front's extent, on each side
RING_ROOM = 14  # pixels above the axes
EMPTY = dot(None, colour("ink"))  # Plotly needs a trace to draw the axes


def window_around(points: Floats, margin: float = MARGIN) -> Floats:
    """Return the low and high corners of a window that holds these points, even if they are one or none."""
    points = np.clip(points[np.isfinite(points).all(axis=1)], -1e300, 1e300)
    if not len(points):
        return np.array([[0.0], [1.0]]).repeat(points.shape[1], axis=1)
    low, high = points.min(axis=0), points.max(axis=0)
    size = np.maximum(np.abs(low), np.abs(high))
    extent = np.where(high - low > 1e-9 * size, high - low, np.where(size > 0, size / 10, 1.0))
    return np.array([low - margin * extent, high + margin * extent])


def objectives_chart(
    problem: Problem, pair: tuple[int, int], window: Floats, title: str = "The objectives"
) -> Chart:
    names, axes = problem.objective_names, []
    for i in pair:
        name = f"{label_text(names[i])}: {'more' if problem.maximize[i] else 'less'} is better"
        span = window[:, i].tolist()
        axes.append(axis(name, span, nticks=5, mirror=True, tickformat=",.7~g", automargin=True))
    description = f"Each design's {names[pair[0]]} across, and its {names[pair[1]]} up."
    return Chart(title, description, [EMPTY], layout(*axes, l=60, t=RING_ROOM))


def variables_chart(problem: Problem, pair: tuple[int, int], points: Floats) -> Chart:
    """Draw the map, or beyond two variables just the axes of a `pair` of them. It holds these points."""
    if problem.dim == 2:
        if len(points):
            problem = framed(problem, points[np.abs(points).max(axis=1).argmax()])
        chart = landscape_chart(Landscape.whole(problem), contours=False)
        margin = chart.layout["margin"] | {"t": RING_ROOM}
        return replace(chart, title="The designs", layout=chart.layout | {"margin": margin})
    corners = window_around(points if problem.box.is_open.any() else np.array(problem.box.window()), 0.03)
    names = [label_text(name) for name in problem.variable_names]
    across, up = (axis(names[i], corners[:, i].tolist(), nticks=6, mirror=True) for i in pair)
    frame = layout(across, up, l=60, t=RING_ROOM)
    return Chart("The designs", "Each design, by two of its variables.", [EMPTY], frame)


def point_marks(
    points: Floats, style: Style, size: float, opacity: float = 1.0, numbers: Sequence[int] = ()
) -> Trace:
    """Mark points of two columns. If they have `numbers`, a click can pick one."""
    across, up = (plain([float(f"{value:.8g}") for value in column]) for column in points.T.tolist())
    trace = dots(across, up, colour(style.hue, opacity), style.symbol, size)
    trace["marker"]["line"]["width"] = 0  # outlines would bleach a dense front
    picks = {"customdata": list(numbers)} if numbers else {}
    return trace | {"cliponaxis": True} | picks


def ring_at(point: Floats) -> Trace:
    return dot(point, colour("ink"), "circle-open", 22)
