"""Draw the space (y₁, y₂, z) of two objectives, which the reader can turn."""

from typing import Any

import numpy as np

from chtcore.figures.chart import Chart, Trace, layout, plain
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.method import MultiGrid

SHOWN_PAIRS = 1500


def objectives_chart(
    space: MultiGrid, pair: tuple[float, float, float], contradictions: bool = True
) -> Chart:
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
        "opacity": 0.35,
        "showscale": False,
        "hoverinfo": "skip",
        "contours": {name: {"highlight": False} for name in "xyz"},
    }
    traces = [
        hyperplane,
        _cloud(points[(verdict < 0) & ~against], "first_fill", "circle", 2.2, "x₁ better"),
        _cloud(points[(verdict > 0) & ~against], "second_fill", "square", 2.2, "x₂ better"),
        *(
            [_cloud(points[against], "differs", "diamond", 4, "φ against the hyperplane")]
            if contradictions
            else []
        ),
        _cloud(np.array([pair]), "ink", "circle", 8, "the pair"),
    ]
    scene = {
        "xaxis": _axis("y₁", first.f_range),
        "yaxis": _axis("y₂", second.f_range),
        "zaxis": _axis("z", 2 * first.v_max),
        "aspectmode": "cube",
        "camera": {"eye": {"x": 1.25, "y": -1.65, "z": 0.4}, "center": {"x": 0, "y": 0, "z": -0.12}},
        "dragmode": "turntable",
        "uirevision": "kept",  # the reader's rotation survives a redraw
    }
    frame = {name: value for name, value in layout({}, {}, l=0, r=0, t=0, b=0).items() if "axis" not in name}
    description = (
        "Random pairs in the space of two objective differences and one violation difference, coloured by "
        f"verdict, with the hyperplane z = −{number(first.slope)}·y₁ − {number(second.slope)}·y₂."
    )
    return Chart("Two objectives", description, traces, frame | {"scene": scene, "dragmode": "turntable"})


def _cloud(points: np.ndarray, hue: str, symbol: str, size: float, name: str) -> Trace:
    marker = {
        "color": colour(hue),
        "symbol": symbol,
        "size": size,
        "line": {"width": 0, "color": colour(hue)},
    }
    places = dict(zip("xyz", plain(points.T, 3), strict=True))
    named = {"name": name, "showlegend": True, "hoverinfo": "skip"}
    return {"type": "scatter3d", "mode": "markers", "marker": marker} | places | named


def _axis(title: str, end: float) -> dict[str, Any]:
    grid = {"gridcolor": colour("muted", 0.3), "zerolinecolor": colour("muted", 0.6), "showspikes": False}
    return {"title": {"text": title}, "range": [-end, end], "nticks": 5, "showbackground": False} | grid
