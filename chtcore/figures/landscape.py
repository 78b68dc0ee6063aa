"""Draw a two-variable problem as a map, and shade where a solution would win."""

from dataclasses import replace
from typing import Any

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, dots, label_text, layout, lines, tagged
from chtcore.figures.isolines import joined, zero_segments
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints, downhill, labels_of, terrain
from chtcore.figures.palette import colour
from chtcore.support.arrays import Floats


def landscape_chart(
    landscape: Landscape, title: str = "", contours: bool = True, optimum: bool = True
) -> Chart:
    """Without `contours`, the ground is flat."""
    problem = landscape.problem
    (left, bottom), (right, top) = landscape.low.tolist(), landscape.high.tolist()
    traces = [terrain(landscape, None if contours else []), *constraints(landscape, labels_of(landscape))]
    if contours:
        traces += downhill(landscape, "higher f" if problem.maximize else "lower f")
    if optimum and (best := problem.best_x) is not None:
        inside = bool(((landscape.low <= best) & (best <= landscape.high)).all())
        place = best.tolist() if inside else [None, None]
        traces.append(tagged(dots([place[0]], [place[1]], colour("ink"), "star", 17, "optimum"), "optimum"))
    description = (
        f"A map of the problem from ({left:.4g}, {bottom:.4g}) to ({right:.4g}, {top:.4g}), darker where f"
        f" is better. About {np.mean(landscape.values.violation == 0):.0%} of it is feasible, drawn in green."
    )
    return Chart(title, description, traces, map_layout(landscape))


def map_layout(landscape: Landscape) -> dict[str, Any]:
    """Lay out a square map of the landscape's window."""
    (left, bottom), (right, top) = landscape.low.tolist(), landscape.high.tolist()
    across, up = map(label_text, landscape.problem._names or ("variable 1", "variable 2"))
    frame = {"showgrid": False, "mirror": True, "nticks": 6, "ticks": "", "constrain": "domain"}
    square = {"scaleanchor": "x", "scaleratio": (right - left) / (top - bottom), "constraintoward": "top"}
    return layout(axis(across, (left, right), **frame), axis(up, (bottom, top), **frame, **square))


def with_other_key(chart: Chart, *traces: Trace) -> Chart:
    return replace(chart, traces=[*chart.traces, *traces])


def shading(landscape: Landscape, shares: Floats, hue: str) -> Trace:
    """Shade each lattice point by its share, from 0 to 1."""
    scale = {"colorscale": [[0, colour(hue, 0)], [1, colour(hue, 0.3)]], "zmin": 0, "zmax": 255}
    return landscape.surface("heatmap", np.rint(255 * shares).astype(np.uint8)) | scale | {"zsmooth": "best"}


def winners_mark(landscape: Landscape, chance: Floats) -> Trace:
    """Shade each lattice point by its chance of winning."""
    return shading(landscape, chance, "first_fill")


def level_line(landscape: Landscape, level: float, name: str) -> Trace:
    """Return the line on which the violation equals `level`."""
    paths = joined(landscape, zero_segments(landscape, landscape.values.violation - level))
    return lines(paths, colour("epsilon"), 2.5, "dash", name)
