"""Magnify the star's surroundings in a corner of its map, where its mark would hide what matters."""

from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Points, Trace, lines, polygons, rectangle, tagged
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints
from chtcore.figures.palette import colour
from chtcore.support.arrays import Floats
from chtcore.ui.parts.map.bare import Square, designs, label, magnifier_square, star
from chtcore.ui.parts.runs.ending import MOST, UNDER_STAR
from chtcore.ui.parts.runs.exercises import MapProblem, on_map

POWERS = (2, 3, 5, 10, 20, 50, 100, 200, 500, 1000)
LATTICE = 17


def reach_to_show(exercise: MapProblem, places: Floats) -> float | None:
    """Return how far from the star to magnify these designs, or None if none is near it."""
    distances = np.hypot(*(places - on_map(exercise, exercise.optimum)).T)
    near = distances[distances < UNDER_STAR]
    return 1.2 * float(np.quantile(near, MOST)) if len(near) else None


def magnifier(exercise: MapProblem, places: Floats, reach: float, hue: str, crop: float) -> list[Trace]:
    """Show at least `reach` around the star. The map is on show from `crop` to 1."""
    goal, (centre, half) = on_map(exercise, exercise.optimum), magnifier_square(exercise, crop)
    power = max((each for each in POWERS if half / each >= reach), default=POWERS[0])
    inside = places[(np.abs(places - goal) < half / power).all(axis=1)]
    return [
        *_ground(exercise, power, crop),
        star(centre, 21),
        tagged(designs(centre + power * (inside - goal), hue, size=7), "magnified"),
    ]


@lru_cache(64)
def _ground(exercise: MapProblem, power: int, crop: float) -> list[Trace]:
    goal, (centre, half) = on_map(exercise, exercise.optimum), magnifier_square(exercise, crop)
    reach = half / power
    laws = constraints(Landscape.whole(Square(exercise, centre - half, centre + half, power), LATTICE))
    small, large = _square(goal, reach), _square(centre, half)
    nearest = np.clip(goal, centre - half, centre + half).round(3).tolist()
    start = np.clip(nearest, goal - reach, goal + reach).round(3).tolist()
    return [
        polygons([large], colour("paper")),
        *laws,
        lines([[*small, small[0]], [*large, large[0]], [start, nearest]], colour("muted", 0.8)),
        label(large[-1], f"×{power}", "muted", 6, "bottom right", 13),
    ]


def _square(centre: Floats, half: float) -> Points:
    (left, bottom), (right, top) = (centre - half).round(4).tolist(), (centre + half).round(4).tolist()
    return rectangle(left, right, bottom, top)
