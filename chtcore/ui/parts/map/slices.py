"""Show a problem in two variables: as a slice through a point, or magnified around a tiny feasible region."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, lines, rectangle, tagged
from chtcore.figures.landscape import landscape_chart, with_other_key
from chtcore.figures.lattice import Landscape
from chtcore.figures.palette import colour
from chtcore.figures.scales import with_short_ticks
from chtcore.problems import Evaluation, Problem
from chtcore.problems.evaluation import best_first
from chtcore.support.arrays import Floats

TINY = 0.015  # a feasible region needs an inset below this share of the map
LOST = 0.01  # a point this near to zero, as a share of an open side's window, needs a window of its own
FOCUS_SAMPLES = 4000
ZOOMS = 14  # halvings of the window in which feasible points are sought

AnyProblem = TypeVar("AnyProblem", bound=Problem)


class Slice(Problem):
    """The variables `axes` of `problem` vary, and the others are held as in `through`."""

    def __init__(self, problem: Problem, through: Floats, axes: Sequence[int]) -> None:
        self._whole, self._through, self._axes = problem, through, list(axes)
        self.box, point = problem.box.part(axes), through[self._axes]
        low, high = self.box.window()
        is_lost = (point < low) | (point > high) | ((point != 0) & (np.abs(point) < LOST * (high - low)))
        if (is_lost & self.box.is_open).any():
            self.box = self.box.focused_on(point)
        self.maximize, self._names = problem.maximize, [problem.variable_names[i] for i in axes]

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        whole = np.tile(self._through, (len(points), 1))
        whole[:, self._axes] = points
        return self._whole.evaluate(whole)


def focused(problem: AnyProblem) -> AnyProblem:
    """Aim the drawings of a problem with an open side at the best of some random points."""
    if problem.box.is_open.any():
        points = problem.box.snap(problem.box.sample(FOCUS_SAMPLES, np.random.default_rng(1)))
        values = problem.evaluate(points)
        # The largest of a few good points, since a single one may be nearly zero by chance.
        good = points[best_first(values.cost, values.violation)[:8]]
        problem.box = problem.box.focused_on(good[np.abs(good).argmax(axis=0), np.arange(problem.dim)])
    return problem


def framed(problem: Problem, x: Floats | None) -> Problem:
    """Return a problem whose drawings hold `x`, even if that is far out along an open side."""
    return Slice(problem, x, range(problem.dim)) if x is not None and problem.box.is_open.any() else problem


def slice_chart(plane: Slice, point: Floats, title: str, name: str) -> Chart:
    """Draw a slice, with a star called `name` at the `point` that it goes through."""
    chart = landscape_chart(Landscape.whole(plane), title)
    star = dots(point[:1].tolist(), point[1:].tolist(), colour("ink"), "star", 14, name)
    return with_other_key(chart, tagged(star, "optimum"))


def has_tiny_region(problem: Problem) -> bool:
    """Return whether the feasible region is too small to see on a whole map. An equality's line never is."""
    values = Landscape.whole(problem).values
    return not values.h.size and bool(np.mean(values.violation == 0) < TINY)


def feasible_window(problem: Problem, near: Floats) -> Landscape | None:
    """Return a window around the feasible points that are found by zooming in on `near`, if it magnifies."""
    whole = Landscape.whole(problem)
    width, found = whole.high - whole.low, [near[None]]
    for zoom in 0.5 ** np.arange(ZOOMS):
        view = Landscape(
            problem,
            np.maximum(near - zoom * width, whole.low),
            np.minimum(near + zoom * width, whole.high),
            41,
        )
        found.append(view.points[view.values.violation == 0])
    points = np.vstack(found)
    low, high = points.min(axis=0), points.max(axis=0)
    if len(points) < 4 or (high <= low).any() or ((high - low) / width > 0.4).all():
        return None
    margin = 0.2 * (high - low)
    return Landscape(problem, np.maximum(low - margin, whole.low), np.minimum(high + margin, whole.high))


def inset_chart(window: Landscape) -> Chart:
    chart = landscape_chart(window, "Magnified")
    small = {"title": {}, "nticks": 3, "tickfont": {"size": 12}, "tickformat": ".4~g"}
    frame = {name: chart.layout[name] | small for name in ("xaxis", "yaxis")} | {
        "margin": {"l": 38, "r": 10, "t": 2, "b": 20}
    }
    traces = [trace | {"showlegend": False} for trace in chart.traces]
    return replace(chart, traces=traces, layout=chart.layout | frame)


def magnified_chart(window: Landscape, title: str) -> Chart:
    """Draw a window that may be so small that its ticks differ only in their last digits."""
    chart = landscape_chart(window, title)
    axes = {name: with_short_ticks(chart.layout[name], 5) for name in ("xaxis", "yaxis")}
    margin = chart.layout["margin"] | {"l": 66}
    return replace(chart, layout=chart.layout | axes | {"margin": margin})


def window_outline(window: Landscape) -> Trace:
    """Draw a frame, large enough to see, around the part of the whole map that an inset magnifies."""
    low, high = window.problem.box.window()
    pad = np.maximum(0.025 * (high - low) - (window.high - window.low), 0) / 2
    (left, bottom), (right, top) = (window.low - pad).tolist(), (window.high + pad).tolist()
    corners = rectangle(left, right, bottom, top)
    return lines([[*corners, corners[0]]], colour("ink"), 1.5) | {"cliponaxis": False}
