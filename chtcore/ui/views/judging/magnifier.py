"""Magnify the star's surroundings in a corner of its map, where its mark would hide what matters."""

from dataclasses import replace
from itertools import product

import numpy as np

from chtcore.figures.chart import Trace, lines, polygons, rectangle, tagged
from chtcore.figures.palette import colour
from chtcore.support.arrays import Floats
from chtcore.ui.views.judging.ending import MOST, UNDER_STAR
from chtcore.ui.views.judging.exercises import Exercise
from chtcore.ui.views.judging.maps import RIM, designs, label, laws, on_map, star

SIDE = 0.38  # of the map that is on show
POWERS = (2, 3, 5, 10, 20, 50, 100, 200, 500, 1000)
LATTICE = 25


def reach_to_show(exercise: Exercise, places: Floats) -> float | None:
    """Return how far from the star to magnify a failed run, or None if no design is near it."""
    distances = np.hypot(*(places - on_map(exercise, exercise.star)).T)
    near = distances[distances < UNDER_STAR]
    return 1.2 * float(np.quantile(near, MOST)) if len(near) else None


def magnifier(exercise: Exercise, places: Floats, reach: float, hue: str, crop: float) -> list[Trace]:
    """Show at least `reach` around the star. The map is on show from `crop` to 1."""
    goal, half = on_map(exercise, exercise.star), SIDE * (1 - crop) / 2
    power = max((each for each in POWERS if half / each >= reach), default=POWERS[0])
    reach = half / power
    centre = _clearest_corner(exercise, half, crop)
    # The laws are drawn a rim beyond a map, so this one is smaller by that rim.
    inner = reach / (1 + 2 * RIM)
    part = replace(
        exercise,
        low=tuple(exercise.star - inner * exercise.size),
        high=tuple(exercise.star + inner * exercise.size),
    )
    moved = [_moved(each, centre - power * inner, 2 * power * inner) for each in laws(part, LATTICE)]
    inside = places[(np.abs(places - goal) < reach).all(axis=1)]
    small, large = _square(goal, reach), _square(centre, half)
    nearest = np.clip(goal, centre - half, centre + half).round(3).tolist()
    start = np.clip(nearest, goal - reach, goal + reach).round(3).tolist()
    return [
        polygons([large], colour("paper")),
        *moved,
        lines([[*small, small[0]], [*large, large[0]], [start, nearest]], colour("muted", 0.8)),
        tagged(designs(centre + power * (inside - goal), hue, size=7), "magnified"),
        star(centre, 13),
        label(large[-1], f"×{power}", "muted", 6, "bottom right", 13),
    ]


def _clearest_corner(exercise: Exercise, half: float, crop: float) -> Floats:
    """Return the middle of the square that is clear of the star, and hides least of the legal line."""
    line = laws(exercise)[-1]
    points = np.array([line["x"], line["y"]], dtype=float).T
    corners = np.array(list(product((crop + half, 1 - half), repeat=2)))
    corners = corners[np.abs(corners - on_map(exercise, exercise.star)).max(axis=1) > half + 2 * UNDER_STAR]
    return corners[(np.abs(points - corners[:, None]) < half).all(axis=2).sum(axis=1).argmin()]


def _square(centre: Floats, half: float) -> list[tuple[float, float]]:
    (left, bottom), (right, top) = (centre - half).round(4).tolist(), (centre + half).round(4).tolist()
    return list(rectangle(left, right, bottom, top))


def _moved(trace: Trace, corner: Floats, side: float) -> Trace:
    """Fit a trace of a whole map into a square."""
    moved = dict(trace)
    for axis, start in zip("xy", corner.tolist(), strict=True):
        if "z" in trace:
            moved |= {f"{axis}0": start + side * trace[f"{axis}0"], f"d{axis}": side * trace[f"d{axis}"]}
        else:
            moved[axis] = [each if each is None else round(start + side * each, 4) for each in trace[axis]]
    return moved
