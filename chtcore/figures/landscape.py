"""Draw a two-variable problem as a map, with the objective's contours and the feasible region."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    dots,
    label_text,
    layout,
    lines,
    packed,
    polygons,
    tagged,
)
from chtcore.figures.palette import colour
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Floats

MAX_DRAWN_CONSTRAINTS = 8
BISECTIONS = 6
FEASIBLE_FILL = colour("feasible", 0.24)
CONTOURS_NAME = "equal f"


@dataclass(frozen=True, eq=False)
class Landscape:
    """A landscape holds a problem's values on a square lattice over the window from `low` to `high`."""

    problem: Problem
    low: Floats
    high: Floats
    side: int = 91

    @classmethod
    def whole(cls, problem: Problem, side: int = 91) -> "Landscape":
        low, high = problem.box.window()
        pinned = 0.5 * (low == high)  # a fixed variable still needs some width
        return cls(problem, low - pinned, high + pinned, side)

    @cached_property
    def points(self) -> Floats:
        across, up = np.meshgrid(*np.linspace(self.low, self.high, self.side).T)
        return np.column_stack([across.ravel(), up.ravel()])

    @cached_property
    def values(self) -> Evaluation:
        """A fixed variable keeps its value across the window, which is only there to give it some width."""
        return self.problem.evaluate(np.clip(self.points, self.problem.lower, self.problem.upper))

    @cached_property
    def scales(self) -> tuple[float, float]:
        """Δf and ϑ̄, measured on the lattice."""
        return measured_scales(self.values)

    def surface(self, kind: str, heights: np.ndarray) -> Trace:
        """Return a trace with one height for each lattice point."""
        (x0, y0), (dx, dy) = self.low.tolist(), ((self.high - self.low) / (self.side - 1)).tolist()
        place = {"x0": x0, "y0": y0, "dx": dx, "dy": dy, "z": packed(heights.reshape(self.side, self.side))}
        return {"type": kind, "showscale": False, "showlegend": False, "hoverinfo": "skip"} | place


def measured_scales(values: Evaluation) -> tuple[float, float]:
    """Return Δf and ϑ̄ among these points. They are bounded, so that slopes and areas stay finite."""
    defined = np.isfinite(values.violation)
    if not defined.any():
        return 1.0, 1.0
    cost = values.cost[defined]
    spreads = float(cost.max()) - float(cost.min()), float(values.violation[defined].max())
    f_range, v_max = (min(max(spread, 1e-100), 1e100) if spread else 1.0 for spread in spreads)
    return f_range, v_max


def landscape_chart(
    landscape: Landscape, title: str = "", contours: bool = True, optimum: bool = True
) -> Chart:
    problem, values = landscape.problem, landscape.values
    (left, bottom), (right, top) = landscape.low.tolist(), landscape.high.tolist()
    traces = _feasible_region(landscape)
    known = np.unique(values.cost[np.isfinite(values.cost)])
    if contours and len(known) > 1:
        # Contours at quantiles, so that they stay evenly spread however steep the objective is.
        levels = np.interp(values.cost, np.quantile(known, np.linspace(0, 1, 51)), np.linspace(0, 1, 51))
        style = {"contours": {"coloring": "none", "start": 0.02, "end": 1, "size": 0.08}}
        line = {"line": {"color": colour("muted", 0.35), "width": 1}}
        traces.append(landscape.surface("contour", levels.astype(np.float32)) | style | line)
        traces.append(lines([], colour("muted", 0.5), name=CONTOURS_NAME))
    if optimum and (best := problem.best_x) is not None:
        inside = bool(((landscape.low <= best) & (best <= landscape.high)).all())
        place = best.tolist() if inside else [None, None]
        traces.append(tagged(dots([place[0]], [place[1]], colour("ink"), "star", 14, "optimum"), "optimum"))
    description = (
        f"A map of the problem from ({left:.4g}, {bottom:.4g}) to ({right:.4g}, {top:.4g}), with lines of "
        f"equal objective. About {np.mean(values.violation == 0):.0%} of it is feasible, drawn in green."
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
    """Add traces to a map, and make room in its key by leaving out the entry for the contours."""
    kept = [trace for trace in chart.traces if trace.get("name") != CONTOURS_NAME]
    return replace(chart, traces=[*kept, *traces])


def shading(landscape: Landscape, shares: Floats, hue: str) -> Trace:
    """Shade each lattice point by its share, from 0 to 1."""
    scale = {"colorscale": [[0, colour(hue, 0)], [1, colour(hue, 0.3)]], "zmin": 0, "zmax": 255}
    return landscape.surface("heatmap", np.rint(255 * shares).astype(np.uint8)) | scale | {"zsmooth": "best"}


def winners_mark(landscape: Landscape, chance: Floats) -> Trace:
    """Shade each lattice point by its chance of winning."""
    return shading(landscape, chance, "first_fill")


def level_line(landscape: Landscape, level: float, name: str) -> list[Trace]:
    """Return the line on which the violation equals `level`."""
    heights = np.minimum(landscape.values.violation, 1e30).astype(np.float32)
    look = {"color": colour("epsilon"), "width": 2, "dash": "dot"}
    contours = {"type": "constraint", "operation": "=", "value": level}
    line = landscape.surface("contour", heights) | {"contours": contours, "line": look}
    return [line, lines([], colour("epsilon"), 2, "dot", name)]


def _feasible_region(landscape: Landscape) -> list[Trace]:
    """Paint the lattice green, and let each constraint cover what it forbids, to keep thin parts sharp.

    The green is a trace and not the plot's background, so ground that was never evaluated stays blank.
    """
    values = landscape.values
    undefined = np.isinf(values.violation)
    limits = list(values.g.T)
    if len(limits) > MAX_DRAWN_CONSTRAINTS:
        limits = [scaled(values.g).max(axis=1)]
    limits = [g for g in limits if not (g <= 0).all()]
    hidden = [*limits, *[undefined - 0.5] * bool(undefined.any())]

    def contour(heights: Floats, operation: str, ink: str = "", width: float = 0) -> Trace:
        return landscape.surface("contour", scaled(heights).astype(np.float32)) | {
            "contours": {"type": "constraint", "operation": operation, "value": 0},
            "line": {"color": ink or colour("paper", 0), "width": width},
            "connectgaps": False,
        }

    if not values.h.size:
        green = [
            contour(np.ones(len(values)), "<") | {"fillcolor": FEASIBLE_FILL},
            polygons([], FEASIBLE_FILL, "feasible"),
            *(contour(np.nan_to_num(g, nan=1.0), "=", colour("feasible"), 3) for g in limits),
        ]
    else:
        # Of several equalities, only the crossings are feasible.
        is_alone = values.h.shape[1] == 1
        ink, name = (colour("feasible"), "feasible") if is_alone else (colour("ink", 0.8), "equalities")
        drawn = range(min(values.h.shape[1], MAX_DRAWN_CONSTRAINTS))
        green = [contour(without_jumps(landscape, i), "=", ink, 2.5) for i in drawn]
        green.append(lines([], ink, 2.5, name=name))
    covers = [contour(np.nan_to_num(g, nan=1.0), "<") | {"fillcolor": colour("paper")} for g in hidden]
    edges = [contour(g, "=", colour("ink", 0.45), 1) for g in limits]
    return green + covers + edges


def scaled(heights: Floats) -> Floats:
    """Return each column in units of its typical size, so that single precision keeps every sign.

    NaN stays.
    """
    with np.errstate(all="ignore"):
        sizes = np.ma.median(np.ma.masked_equal(np.ma.masked_invalid(np.abs(heights) / 2), 0), axis=0)
        return np.clip(heights / np.ma.filled(sizes, 1.0), -1e30, 1e30)


def without_jumps(landscape: Landscape, equality: int) -> Floats:
    """Return an equality's values, with NaN where they change sign at a pole or a step."""
    heights, points = landscape.values.h[:, equality].copy(), landscape.points
    index = np.arange(len(heights)).reshape(landscape.side, -1)
    first = np.concatenate([index[:, :-1].ravel(), index[:-1].ravel()])
    second = np.concatenate([index[:, 1:].ravel(), index[1:].ravel()])
    crosses = np.sign(heights[first]) * np.sign(heights[second]) < 0
    first, second = first[crosses], second[crosses]
    if not crosses.any():
        return heights
    a, b, at_a, at_b = points[first], points[second], heights[first], heights[second]
    for _ in range(BISECTIONS):
        middle = (a + b) / 2
        found = landscape.problem.evaluate(middle).h[:, equality]
        is_like_a = np.sign(found) == np.sign(at_a)
        a, at_a = np.where(is_like_a[:, None], middle, a), np.where(is_like_a, found, at_a)
        b, at_b = np.where(is_like_a[:, None], b, middle), np.where(is_like_a, at_b, found)
    with np.errstate(all="ignore"):
        narrows = np.abs(at_a - at_b) < np.abs(heights[first] - heights[second]) / 2
    jumps = ~(narrows | (np.minimum(np.abs(at_a), np.abs(at_b)) <= EQUALITY_TOLERANCE))
    heights[first[jumps]] = heights[second[jumps]] = np.nan
    return heights
