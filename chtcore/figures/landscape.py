"""A two-variable problem as a map: the objective's contours and the feasible region."""

from dataclasses import dataclass
from functools import cached_property
from html import escape

import numpy as np

from chtcore.arrays import Floats
from chtcore.figures.chart import Chart, Trace, axis, dots, layout, lines, packed, polygons
from chtcore.figures.palette import colour
from chtcore.problems import Evaluation, Problem

MAX_DRAWN_CONSTRAINTS = 8
FEASIBLE_FILL = colour("feasible", 0.24)


@dataclass(frozen=True, eq=False)
class Landscape:
    """A problem's values on a square lattice over the window from `low` to `high`."""

    problem: Problem
    low: Floats
    high: Floats
    side: int = 91

    @classmethod
    def whole(cls, problem: Problem, side: int = 91) -> "Landscape":
        pinned = 0.5 * (problem.lower == problem.upper)  # a fixed variable still needs some width
        return cls(problem, problem.lower - pinned, problem.upper + pinned, side)

    @cached_property
    def values(self) -> Evaluation:
        across, up = np.meshgrid(*np.linspace(self.low, self.high, self.side).T)
        return self.problem.evaluate(np.column_stack([across.ravel(), up.ravel()]))

    def surface(self, kind: str, heights: np.ndarray) -> Trace:
        """A trace with one height for each lattice point."""
        (x0, y0), (dx, dy) = self.low.tolist(), ((self.high - self.low) / (self.side - 1)).tolist()
        place = {"x0": x0, "y0": y0, "dx": dx, "dy": dy, "z": packed(heights.reshape(self.side, self.side))}
        return {"type": kind, "showscale": False, "showlegend": False, "hoverinfo": "skip"} | place


def landscape_chart(
    landscape: Landscape, title: str = "", contours: bool = True, optimum: bool = True
) -> Chart:
    problem, values = landscape.problem, landscape.values
    (left, bottom), (right, top) = landscape.low.tolist(), landscape.high.tolist()
    traces = list(_feasible_region(landscape))
    known = np.unique(values.cost[np.isfinite(values.cost)])
    if contours and len(known) > 1:
        # Contours at quantiles, so that they stay evenly spread however steep the objective is.
        levels = np.interp(values.cost, np.quantile(known, np.linspace(0, 1, 51)), np.linspace(0, 1, 51))
        style = {"contours": {"coloring": "none", "start": 0.02, "end": 1, "size": 0.08}}
        line = {"line": {"color": colour("muted", 0.35), "width": 1}}
        traces.append(landscape.surface("contour", levels.astype(np.float32)) | style | line)
        traces.append(lines([], colour("muted", 0.5), name="equal f"))
    if optimum and (best := problem.best_x) is not None:
        inside = bool(((landscape.low <= best) & (best <= landscape.high)).all())
        place = best.tolist() if inside else [None, None]
        traces.append(dots([place[0]], [place[1]], colour("ink"), "star", 14, "optimum"))
    across, up = map(escape, problem._names or ("variable 1", "variable 2"))
    frame = {"showgrid": False, "mirror": True, "nticks": 6, "ticks": "", "constrain": "domain"}
    description = (
        f"A map of the problem from ({left:.4g}, {bottom:.4g}) to ({right:.4g}, {top:.4g}), with lines of "
        f"equal objective. About {np.mean(values.violation == 0):.0%} of it is feasible, drawn in green."
    )
    square = {"scaleanchor": "x", "scaleratio": (right - left) / (top - bottom), "constraintoward": "top"}
    axes = axis(across, (left, right), **frame), axis(up, (bottom, top), **frame, **square)
    background = {} if values.h.size else {"plot_bgcolor": FEASIBLE_FILL}
    return Chart(title, description, traces, layout(*axes) | background)


def winners_mark(landscape: Landscape, chance: Floats) -> Trace:
    """Shading whose depth is each lattice point's chance of winning."""
    scale = {
        "colorscale": [[0, colour("first_fill", 0)], [1, colour("first_fill", 0.3)]],
        "zmin": 0,
        "zmax": 255,
    }
    return landscape.surface("heatmap", np.rint(255 * chance).astype(np.uint8)) | scale | {"zsmooth": "best"}


def level_line(landscape: Landscape, level: float, name: str) -> list[Trace]:
    """The line on which the violation equals `level`."""
    heights = np.minimum(landscape.values.violation, 1e30).astype(np.float32)
    look = {"color": colour("epsilon"), "width": 2, "dash": "dot"}
    contours = {"type": "constraint", "operation": "=", "value": level}
    line = landscape.surface("contour", heights) | {"contours": contours, "line": look}
    return [line, lines([], colour("epsilon"), 2, "dot", name)]


def _feasible_region(landscape: Landscape) -> list[Trace]:
    """Green everywhere, then each constraint paints over what it forbids: thin regions stay sharp."""
    values = landscape.values
    undefined = np.isinf(values.violation)
    limits = list(values.g.T)
    if len(limits) > MAX_DRAWN_CONSTRAINTS:
        limits = [values.g.max(axis=1)]
    if undefined.any():
        limits.append(undefined - 0.5)
    equalities = values.h.T[:MAX_DRAWN_CONSTRAINTS]

    def contour(heights: Floats, operation: str, width: float, opacity: float) -> Trace:
        finite = np.clip(np.nan_to_num(heights, nan=1.0), -1e30, 1e30).astype(np.float32)
        return landscape.surface("contour", finite) | {
            "contours": {"type": "constraint", "operation": operation, "value": 0},
            "line": {"color": colour("feasible", opacity), "width": width},
        }

    if len(equalities):
        region = [contour(h, "=", 2.5, 1) for h in equalities] + [
            lines([], colour("feasible"), 2.5, name="feasible")
        ]
    else:
        region = [polygons([], FEASIBLE_FILL, "feasible")]
    covers = [contour(g, "<", 0, 0) | {"fillcolor": colour("paper")} for g in limits if not (g <= 0).all()]
    return region + covers + [contour(g, "=", 1.2, 0.8) for g in limits]
