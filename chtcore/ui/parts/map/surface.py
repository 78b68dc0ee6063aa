"""Draw the surface f + ϑ/e that infeasible members feel, as filled contours or in three dimensions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    dots_3d,
    label_text,
    packed,
    plain,
    polygons,
    scene_axis,
    scene_layout,
)
from chtcore.figures.landscape import map_layout, optimum_mark, ring_with_label
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints, labels_of
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.problems import Evaluation
from chtcore.support.arrays import Floats

TITLE = "The surface f + ϑ/e"
BANDS = 15
SHADES = {0: "surface_low", 0.4: "surface_middle", 1: "surface_high"}  # by height, in three dimensions
ZOOMS = 3  # times that the lattice is refined around its lowest point


@dataclass(frozen=True, eq=False)
class Surface:
    """The penalised cost over a map, at one slope e. `optimum` is the constrained optimum's place on it."""

    landscape: Landscape
    slope: float
    optimum: Floats

    def heights(self, values: Evaluation) -> Floats:
        with np.errstate(over="ignore"):
            return values.cost + values.violation / self.slope

    @cached_property
    def false_bottom(self) -> Floats | None:
        """The lowest point, if that is infeasible and lower than the optimum."""
        view = whole = self.landscape
        for _ in range(ZOOMS):
            lowest, cell = view.points[self.heights(view.values).argmin()], (view.high - view.low) / view.side
            low, high = np.clip([lowest - 2 * cell, lowest + 2 * cell], whole.low, whole.high)
            view = Landscape(view.problem, low, high, 17)
        heights = self.heights(view.values)
        at = int(heights.argmin())
        is_apart = (np.abs(view.points[at] - self.optimum) > 1e-3 * (whole.high - whole.low)).any()
        is_lower = heights[at] < view.problem.evaluate(self.optimum).cost[0]
        return view.points[at] if is_lower and is_apart and view.values.violation[at] > 0 else None

    @cached_property
    def _floor_and_scale(self) -> tuple[float, float]:
        known = self.heights(self.landscape.values)
        known = np.append(known[np.isfinite(known)], self.landscape.problem.evaluate(self.optimum).cost)
        return float(known.min()), float(np.median(known) - known.min()) or 1.0

    def compressed(self, values: Evaluation) -> Floats:
        """Return heights from 0 to 1. They are to scale near the bottom, and level off far above it."""
        floor, scale = self._floor_and_scale
        return 1 - 1 / (1 + np.maximum(self.heights(values) - floor, 0) / scale)

    @property
    def description(self) -> str:
        where = "the optimum"
        if self.false_bottom is not None:
            where = f"a false bottom outside, at {', '.join(map(number, self.false_bottom))}"
        return f"The surface f + ϑ/e at slope {number(self.slope)}. Its lowest point is {where}."


def contour_chart(surface: Surface, title: str = TITLE) -> Chart:
    """Draw what changes with the slope. `contour_marks` has the rest."""
    landscape = surface.landscape
    # The root crowds the bands towards the bottom, which is where the shape matters.
    shades = np.rint(255 * np.sqrt(surface.compressed(landscape.values))).astype(np.uint8)
    bands = landscape.surface("contour", shades) | {
        "contours": {"start": 0, "end": 255, "size": 255 / BANDS, "showlines": False},
        "colorscale": [[0, colour("pi", 0.8)], [0.5, colour("pi", 0.3)], [1, colour("pi", 0)]],
        "zmin": 0,
        "zmax": 255,
    }
    traces = [bands, polygons([], colour("pi", 0.7), "low"), polygons([], colour("pi", 0.12), "high")]
    if (bottom := surface.false_bottom) is not None:
        across, up = (bottom - landscape.low) / np.maximum(landscape.high - landscape.low, 1e-300)
        side = "left" if across > 0.7 else "right"
        rise = "bottom" if up > 0.88 or (up > 0.1 and bottom[1] < surface.optimum[1]) else "top"
        traces += ring_with_label(bottom, "false bottom", 26, f"{rise} {side}", gap=24)
    traces.append(optimum_mark(None, 14, "optimum"))
    return Chart(title, surface.description, traces, map_layout(landscape))


def contour_marks(landscape: Landscape, optimum: Floats) -> list[Trace]:
    """Draw the feasible region and the optimum, which stay as they are at every slope."""
    return [*constraints(landscape, labels_of(landscape)), optimum_mark(optimum)]


def surface_chart(surface: Surface) -> Chart:
    landscape = surface.landscape
    across, up = np.linspace(landscape.low, landscape.high, landscape.side).T
    heights = surface.compressed(landscape.values).astype(np.float32).reshape(landscape.side, -1)
    hidden = {"highlight": False}
    levels = hidden | {"show": True, "start": 0.03, "end": 1, "size": 0.06, "color": colour("paper")}
    sheet = {
        "type": "surface",
        "x": across.tolist(),
        "y": up.tolist(),
        "z": packed(heights),
        "colorscale": [[height, colour(hue)] for height, hue in SHADES.items()],
        "contours": {"x": hidden, "y": hidden, "z": levels},
        "lighting": {"ambient": 0.75, "diffuse": 0.5, "specular": 0.05},
        "opacity": 0.92,
        "showscale": False,
        "hoverinfo": "skip",
    }
    edge = next(trace for trace in constraints(landscape) if trace.get("meta") == "feasible")
    points = np.array([edge["x"], edge["y"]], dtype=float).T
    known = ~np.isnan(points).any(axis=1)
    traces = [sheet, points_on(surface, points[known][::2], "feasible", 2, "edge of feasible")]
    traces.append(points_on(surface, surface.optimum[None], "ink", 7, "optimum", "diamond"))
    if (bottom := surface.false_bottom) is not None:
        traces.append(points_on(surface, bottom[None], "differs", 14, "false bottom", "circle-open"))
    names = [label_text(name) for name in landscape.problem._names or ("variable 1", "variable 2")]
    axes = [scene_axis(name, (landscape.low[i], landscape.high[i])) for i, name in enumerate(names)]
    axes.append(scene_axis("f + ϑ/e", (-0.02, 1)) | {"showticklabels": False})
    frame = scene_layout(axes, eye=(0.8, -1.2, 1.7), aspect=(1, 1, 0.8))
    return Chart(f"{TITLE}, with its heights compressed", surface.description, traces, frame)


def points_on(
    surface: Surface, points: Floats, hue: str, size: float, name: str = "", symbol: str = "circle"
) -> Trace:
    """Draw points just above the three-dimensional surface."""
    heights = surface.compressed(surface.landscape.problem.evaluate(points)) + 0.02
    return dots_3d([*plain(points.T), plain(heights, 3)], colour(hue), symbol, size, name)
