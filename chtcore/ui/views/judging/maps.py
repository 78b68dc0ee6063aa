"""Draw an exercise as a map with no numbers on it, and the designs on that map.

Every place is a share of the map's width and height, as an Outcome's are.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    dots,
    layout,
    lines,
    polygons,
    rectangle,
    tagged,
    ticks,
    words,
)
from chtcore.figures.landscape import Landscape
from chtcore.figures.palette import colour
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Bools, Floats
from chtcore.ui.figures.isolines import zero_segments
from chtcore.ui.views.judging.exercises import Exercise

FINE, COARSE = 71, 15  # points along a side of the lattice, for the constraints and for the cost
COST_LINES = 8
RIM = 0.02  # around the map, so that designs on its edge are seen whole


def bare_axis(title: str, span: Sequence[float], labels: dict[float, str] | None = None) -> dict[str, Any]:
    return axis(title, span, showgrid=False, **ticks(labels or {}))


def map_chart(
    exercise: Exercise,
    description: str,
    axes: tuple[str, str] = ("", ""),
    under: Sequence[Trace] | None = None,
    over: Sequence[Trace] = (),
    crop: float = 0.0,
) -> Chart:
    """`under` takes the place of the lines of equal cost. `crop` is cut from the left and from the bottom."""
    ground = polygons([rectangle(-1, 2, -1, 2)], colour("muted", 0.07))
    traces = [ground, *(_cost_lines(exercise) if under is None else under), *laws(exercise), *over]
    left, bottom = (22 if name else 1 for name in axes[::-1])
    frame = layout(*(bare_axis(name, (crop - RIM, 1 + RIM)) for name in axes), l=left, b=bottom, r=1, t=1)
    return Chart("", description, traces, frame)


def without_words(chart: Chart) -> Chart:
    """Leave out a figure's words and numbers, where they would not fit."""
    axes = {name: bare_axis("", chart.layout[name]["range"]) for name in ("xaxis", "yaxis")}
    frame = chart.layout | axes | {"margin": dict.fromkeys("lrtb", 0)}
    return replace(chart, traces=[each for each in chart.traces if "text" not in each], layout=frame)


def on_map(exercise: Exercise, points: Any) -> Floats:
    return np.subtract(points, exercise.low) / exercise.size


def mark(place: Any, hue: str, symbol: str, size: float) -> Trace:
    return dots([round(float(place[0]), 4)], [round(float(place[1]), 4)], colour(hue), symbol, size)


def star(place: Any, size: float = 19) -> Trace:
    return tagged(mark(place, "ink", "star", size), "star")


def designs(places: Floats, hue: str = "pi", opacity: float = 0.9, size: float = 10) -> Trace:
    x, y = places.round(3).T.tolist()
    return tagged(dots(x, y, colour(hue, opacity), size=size), "designs") | {"cliponaxis": True}


def label(place: Any, text: str, hue: str, gap: float = 26, position: str = "", size: float = 15) -> Trace:
    """Set words beside a place: at this `position`, or else on a side where the map has room for them."""
    x, y = np.round(place, 3).tolist()
    side = "right" if x < 0.25 else "left" if x > 0.8 else "center"
    position = position or f"{'top' if y < 0.2 else 'bottom'} {side}"
    return words([(x, y, text)], colour(hue), size, position, gap, outlined=True)


def _lattice(exercise: Exercise, side: int) -> tuple[Landscape, Evaluation]:
    square = Landscape(Problem(sum, [(0, 1)] * 2), np.full(2, -RIM), np.full(2, 1 + RIM), side)
    return square, exercise.evaluate(exercise.low + square.points * exercise.size)


@lru_cache(32)
def _cost_lines(exercise: Exercise) -> list[Trace]:
    square, values = _lattice(exercise, COARSE)
    levels = np.quantile(values.cost, (np.arange(COST_LINES) + 0.5) / COST_LINES)
    pieces = np.vstack([zero_segments(square, values.cost - level) for level in levels])
    return [tagged(lines(pieces.round(3).tolist(), colour("muted", 0.16)), "cost")]


@lru_cache(32)
def laws(exercise: Exercise, side: int = FINE) -> list[Trace]:
    """What is legal is green. Beside an equality, that is a line, and what an inequality forbids is red."""
    square, values = _lattice(exercise, side)
    traces: list[Trace] = []
    edges: Floats = np.empty((0, 2, 2))
    if exercise.inequalities:
        worst = values.g.max(axis=1)
        # Each limit is traced alone, which keeps a thin tip whole, and is drawn where the others are met.
        traced = [zero_segments(square, g) for g in values.g.T]
        edges = np.vstack([each[_meets(exercise, each, but=i)] for i, each in enumerate(traced)])
        # The browser draws the edge between two bands sharply, so it is given the depth near that edge.
        step = np.abs(np.diff(worst.reshape(side, side))).max()
        depth = np.clip(128 + 64 * worst / step, 0, 255).astype(np.uint8)
        fills = (
            [colour("violation", 0), colour("violation", 0.11)]
            if exercise.equalities
            else [colour("feasible", 0.3), colour("feasible", 0)]
        )
        scale = [[stop, fills[stop > 0.5]] for stop in (0, 0.4, 0.6, 1)]
        traces.append(square.surface("contour", depth) | {"contours": {"size": 128}, "colorscale": scale})
    if exercise.equalities:
        traces.append(tagged(lines(edges.round(3).tolist(), colour("violation", 0.8), 1.5), "violation"))
        edges = zero_segments(square, values.h[:, 0])
        is_barred = ~_meets(exercise, edges)
        traces.append(lines(edges[is_barred].round(3).tolist(), colour("feasible", 0.3), 2))
        edges = edges[~is_barred]
    width = 3 if exercise.equalities else 1.5
    return [*traces, tagged(lines(edges.round(3).tolist(), colour("feasible"), width), "feasible")]


def _meets(exercise: Exercise, pieces: Floats, but: int = -1) -> Bools:
    """Return which pieces of a line meet every inequality, `but` one."""
    g = exercise.evaluate(exercise.low + pieces.mean(axis=1) * exercise.size).g
    return np.asarray(((g <= 0) | (np.arange(g.shape[1]) == but)).all(axis=1))
