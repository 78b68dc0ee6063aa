"""Draw a two-variable problem as a map, and shade where a solution would win."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.figures.chart import Chart, Trace, axis, dot, label_text, layout, lines, tagged, words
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
        traces += downhill(landscape, "better")
    if optimum and (best := problem.best_x) is not None:
        inside = bool(((landscape.low <= best) & (best <= landscape.high)).all())
        traces.append(optimum_mark(best if inside else None, 17, "optimum"))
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


def optimum_mark(place: ArrayLike | None, size: float = 16, name: str = "") -> Trace:
    return tagged(dot(place, colour("ink"), "star", size, name), "optimum")


def ring_with_label(place: Floats, text: str, size: float, position: str, gap: float) -> list[Trace]:
    """Ring a place where a search ends by mistake."""
    (a, b), ink = place.tolist(), colour("differs")
    ring = tagged(dot(place, ink, "circle-open", size), "differs")
    return [ring, words([(a, b, text)], ink, 14, position, gap, outlined=True)]


def winners_mark(landscape: Landscape, chance: Floats) -> Trace:
    """Shade each lattice point by its chance of winning."""
    shades = [[0, colour("first_fill", 0)], [1, colour("first_fill", 0.3)]]
    look = {"colorscale": shades, "zmin": 0, "zmax": 255, "zsmooth": "best"}
    return landscape.surface("heatmap", np.rint(255 * chance).astype(np.uint8)) | look


def level_line(landscape: Landscape, level: float, name: str) -> Trace:
    """Return the line on which the violation equals `level`."""
    paths = joined(landscape, zero_segments(landscape, landscape.values.violation - level))
    return lines(paths, colour("epsilon"), 2.5, "dash", name)
