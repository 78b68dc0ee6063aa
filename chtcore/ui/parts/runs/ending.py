"""Name a run's ending from where its designs are. Prices decide only between endings that look alike."""

from typing import NamedTuple

import numpy as np

from chtcore.handlers import Handler
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.exercises import STEP, Exercise, MapProblem, on_map
from chtcore.ui.parts.runs.judge import Judge

MOST = 0.9  # the share of the designs that an ending describes
# Distances are shares of the map. The star's mark covers designs up to UNDER_STAR away, on a phone.
ON_STAR, UNDER_STAR, OTHER_ISLAND = 0.01, 0.04, 0.15
OFF_LEGAL = 0.3  # a gap to the feasible region shows at any zoom if it is this share of that to the optimum
LOW, HIGH = 0.999, 30  # prices, as multiples of their constraint's multiplier


class Ending(NamedTuple):
    """`kind` is "won", or else how the run failed.

    The designs are "outside" in a false bottom, "late" in getting out of one, "stalled" by a high price, on
    the wrong "island", still "scattered", or just "slow". `blamed` is the constraint whose price is at fault.
    """

    kind: str
    blamed: int = 0


def ending_of(exercise: Exercise, handler: Handler, points: Floats) -> Ending:
    """Name the end of a run that has used all its rounds."""
    distances = np.hypot(*(on_map(exercise, points) - on_map(exercise, exercise.optimum)).T)
    reach = np.quantile(distances, MOST)
    gaps = distances_to_legal(exercise, points)
    is_outside = np.median(gaps / np.maximum(distances, STEP)) > OFF_LEGAL
    is_inside = not exercise.equalities and (gaps == 0).any()
    is_elsewhere = is_inside and distances[gaps == 0].min() > OTHER_ISLAND
    if not isinstance(handler, Judge):
        if is_outside and reach >= ON_STAR:
            return Ending("outside")
        if np.median(gaps) > ON_STAR:
            return Ending("scattered")
        return Ending("won" if reach < ON_STAR else "slow" if reach < UNDER_STAR else "stalled")
    first = handler.prices(len(exercise.equalities), len(exercise.inequalities)) / exercise.multipliers
    last = first * handler.price_at(1) / handler.first
    if reach < ON_STAR and last.min() >= LOW:
        return Ending("won")
    if is_elsewhere:
        return Ending("island")
    if is_outside and last.min() < LOW:
        return Ending("outside", int(last.argmin()))
    has_passed_cliff = first.min() < LOW <= last.min()
    if has_passed_cliff and (is_outside or last.max() < HIGH):
        return Ending("late", int(first.argmin()))
    highest = np.maximum(first, last)
    is_stalled = reach >= UNDER_STAR and highest.max() >= HIGH and not is_outside
    return Ending("stalled" if is_stalled else "slow", int(highest.argmax()))


def distances_to_legal(exercise: MapProblem, points: Floats) -> Floats:
    """Return how far on the map each design is from meeting its worst constraint, to first order."""
    here, *moved = (exercise.evaluate(points + step * exercise.size) for step in (0, *STEP * np.eye(2)))
    slopes = np.hypot(*(np.hstack([each.g - here.g, each.h - here.h]) / STEP for each in moved))
    misses = np.hstack([np.maximum(here.g, 0), np.abs(here.h)])
    return (misses / np.maximum(slopes, np.finfo(float).tiny)).max(axis=1, initial=0)
