"""Draw an exercise as a map with no numbers on it, and the designs on that map.

Every place is a share of the map's width and height, as a MapRun's are.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, dots, layout, tagged, ticks, words
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints, downhill, terrain
from chtcore.figures.palette import colour
from chtcore.problems import Evaluation, Problem
from chtcore.problems.box import Box
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.ending import UNDER_STAR, distances_to_legal
from chtcore.ui.parts.runs.exercises import Exercise, MapProblem, on_map
from chtcore.ui.parts.words.phrases import Words

FINE, COARSE = 61, 25  # points along a side of the lattice, for the constraints and for the terrain
RIM = 0.02  # around the map, so that designs on its edge are seen whole


class Square(Problem):
    """This is the exercise in the map's coordinates, from `low` to `high`.

    With a `power`, the optimum's surroundings are magnified so much, and moved to the square's middle.
    """

    def __init__(self, exercise: MapProblem, low: Floats, high: Floats, power: float | None = None) -> None:
        self.box, self._exercise, self._power = Box.of(np.array([low, high]).T), exercise, power or 1
        self.best_x = self._optimum = (low + high) / 2 if power else on_map(exercise, exercise.optimum)

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        exercise = self._exercise
        return exercise.evaluate(exercise.optimum + (points - self._optimum) / self._power * exercise.size)


def bare_axis(title: str, span: Sequence[float], labels: dict[float, str] | None = None) -> dict[str, Any]:
    return axis(title, span, showgrid=False, **ticks(labels or {}))


def map_chart(
    exercise: Exercise,
    say: Words,
    description: str,
    axes: tuple[str, str] = ("", ""),
    under: Sequence[Trace] | None = None,
    over: Sequence[Trace] = (),
    crop: float = 0.0,
) -> Chart:
    """`description` and `axes` name phrases. `under` replaces the terrain's bands.

    `crop` is cut from the left and from the bottom.
    """
    labels = (say("legal_line") if not exercise.equalities else say("limit_line"),) * len(
        exercise.inequalities
    )
    if exercise.equalities:
        labels += (say("legal_line"),)
    elif labels:  # one name serves all of a region's edges
        labels = labels[:1] + ("",) * (len(labels) - 1)
    ground, laws = _layers(exercise, crop, labels, say("downhill") if under is None else "")
    left, bottom = (22 if name else 1 for name in axes[::-1])
    span = crop - RIM, 1 + RIM
    frame = layout(*(bare_axis(name and say(name), span) for name in axes), l=left, b=bottom, r=1, t=1)
    return Chart("", say(description), [ground, *(under or ()), *laws, *over], frame)


@lru_cache(32)
def _layers(exercise: Exercise, crop: float, labels: tuple[str, ...], down: str) -> tuple[Trace, list[Trace]]:
    """The terrain is flat unless the way `down` has a name."""
    square = Square(exercise, np.full(2, crop - RIM), np.full(2, 1 + RIM))
    coarse = Landscape.whole(square, COARSE)
    laws = constraints(Landscape.whole(square, FINE), labels, magnifier_square(exercise, crop))
    laws = [each | {"showlegend": False} for each in laws]
    if not down:
        return terrain(coarse, []), laws
    return terrain(coarse), laws + downhill(coarse, down)


@lru_cache(64)
def magnifier_square(exercise: MapProblem, crop: float) -> tuple[Floats, float]:
    """Return its middle and half its side. It is clear of the star, and hides least of what is legal."""
    crop = max(crop, 0)
    half = exercise.inset * (1 - crop) / 2
    corners = np.array(list(product((crop + half, 1 - half), repeat=2)))
    corners = corners[
        np.abs(corners - on_map(exercise, exercise.optimum)).max(axis=1) > half + 2 * UNDER_STAR
    ]
    spread = np.array(list(product(np.linspace(-half, half, 7), repeat=2)))
    gaps = (distances_to_legal(exercise, exercise.low + (each + spread) * exercise.size) for each in corners)
    offsets = np.abs(corners[:, None] - np.reshape(exercise.marked, (-1, 2))).max(axis=2)
    hidden = (offsets < half + UNDER_STAR).sum(axis=1)
    return corners[np.argmin(hidden * len(spread) + [np.sum(each < UNDER_STAR) for each in gaps])], half


def without_words(chart: Chart) -> Chart:
    """Leave out a figure's words and numbers, where they would not fit."""
    axes = {name: bare_axis("", chart.layout[name]["range"]) for name in ("xaxis", "yaxis")}
    frame = chart.layout | axes | {"margin": dict.fromkeys("lrtb", 0)}
    return replace(
        chart,
        traces=[each for each in chart.traces if "text" not in each and each.get("mode") != "lines+markers"],
        layout=frame,
    )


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
