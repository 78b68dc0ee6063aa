"""Draw the space (y₁, y₂, z) of two objectives, which the reader can turn."""

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots_3d, plain, scene_axis, scene_layout
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.method import MultiGrid

SHOWN_PAIRS = 700


def objectives_chart(space: MultiGrid, pair: tuple[float, float, float], contradictions: bool) -> Chart:
    first, second = space.grids
    y, z = space.sample(SHOWN_PAIRS)
    points, verdict = np.column_stack([y, z]), space.verdict(y, z)
    against = (verdict != space.side(y, z)) & contradictions
    corners = np.array([[-1, 1], [-1, 1]]) * [[first.f_range], [second.f_range]]
    hyperplane = {
        "type": "surface",
        "x": plain(corners[0]),
        "y": plain(corners[1]),
        "z": plain(-np.add.outer(second.slope * corners[1], first.slope * corners[0])),
        "colorscale": [[0, colour("muted")], [1, colour("muted")]],
        "opacity": 0.4,
        "showscale": False,
        "hoverinfo": "skip",
        "contours": {name: {"highlight": False} for name in "xyz"},
    }
    traces = [
        hyperplane,
        _cloud(points[(verdict < 0) & ~against], "first_fill", "circle", 2.4, "x₁ better"),
        _cloud(points[(verdict > 0) & ~against], "second_fill", "square", 2.2, "x₂ better"),
    ]
    if contradictions:
        traces.append(_cloud(points[against], "differs", "diamond", 4, "φ against the hyperplane"))
    traces.append(_cloud(np.array([pair]), "ink", "circle", 8, "the pair"))
    ends = {"y₁": first.f_range, "y₂": second.f_range, "z": 2 * first.v_max}
    axes = [scene_axis(name, (-end, end)) for name, end in ends.items()]
    frame = scene_layout(axes, eye=(1.45, -1.35, 0.5), aspect=(1, 1, 1))
    description = (
        "Random pairs in the space of two objective differences and one violation difference, coloured by "
        f"verdict, with the hyperplane z = −{number(first.slope)}·y₁ − {number(second.slope)}·y₂."
    )
    return Chart("Two objectives", description, traces, frame)


def _cloud(points: np.ndarray, hue: str, symbol: str, size: float, name: str) -> Trace:
    return dots_3d(plain(points.T, 3), colour(hue), symbol, size, name)
