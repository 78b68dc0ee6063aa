"""Each level is an exercise for each of ten runs, the settings that the reader may change, and a par."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from chtcore.problems.teaching import Surface
from chtcore.ui.parts.runs.exercises import Exercise, Place, gradient

RUNS, PRICES = 10, (1e-4, 1e5)


@dataclass(frozen=True)
class Level:
    """`exercises` gives the ten for a seed. `par` is a mean number of rounds, or None to race `critical`.

    `magnified` is the share of the map around the optimum to magnify, where its mark would hide an island.
    """

    exercises: Callable[[int], Sequence[Exercise]]
    settings: Sequence[str]
    par: int | None
    magnified: float | None = None


def with_multipliers(
    optimum: Place,
    curve: Surface,
    multiplier: float,
    limit: Surface | None = None,
    limit_multiplier: float = 0,
) -> Exercise:
    """Make the cost that has this `optimum`, with these multipliers for the equality and the limit.

    The cost is −Σ multiplier × gradient · x. Both constraints are convex, so that optimum is the only one.
    """
    pull = multiplier * gradient(curve, optimum)
    if limit:
        pull = pull + limit_multiplier * gradient(limit, optimum)
    return Exercise(lambda a, b: -pull[0] * a - pull[1] * b, optimum, [curve], [limit] if limit else [])


_BOWL = with_multipliers((1, -1.5), lambda a, b: a**2 / 2 - 2 - b, 12)
_ARCH = with_multipliers((-1, 1.6), lambda a, b: b - 2 + 0.4 * a**2, 0.002)
_RING = Exercise.teaching("ring")
_RINGS = [_RING.dearer(multiplier / _RING.multipliers[0]) for multiplier in np.geomspace(3, 1000, RUNS)]
# The limit is in kilometres where the curve is in metres.
_FENCED = with_multipliers((1, -1.5), lambda a, b: a**2 / 2 - 2 - b, 0.05, lambda a, _: (a - 1) / 1000, 150)


def _islands(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    shores = (
        np.hypot(a - 1.1, b + 0.6) - 1.7,
        np.hypot(a + 1.6, b + 1.9) - 0.8,
        np.hypot(a + 1.9, b - 1.9) - 0.1,
    )
    return np.minimum.reduce(shores)


_ISLANDS = Exercise(
    lambda a, b: 20 * ((a + 2.5) ** 2 + (b - 2.7) ** 2), (-1.96, 1.98), inequalities=[_islands]
)


@lru_cache(64)
def drawn(seed: int) -> Exercise:
    """Draw an ellipse that a straight limit cuts, with both multipliers far from where the sliders start."""
    # Only `random()` is promised to stay the same across Python versions, and a class's link must too.
    draw = random.Random(seed).random
    width, height, angle = 1.7 + draw(), 1.7 + draw(), 2 * math.pi * draw()
    optimum = width * math.cos(angle), height * math.sin(angle)
    turned = angle + (1 if draw() < 0.5 else -1) * (1.1 + 0.4 * draw())
    scale = 10 ** (-2.5 + 1.5 * draw() if draw() < 0.5 else 1 + 2 * draw())
    limit_multiplier = 10 ** (1 + 2.5 * draw())

    def limit(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        beyond = math.cos(turned) * (a - optimum[0]) + math.sin(turned) * (b - optimum[1])
        return beyond * scale / limit_multiplier

    def ellipse(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return (a / width) ** 2 + (b / height) ** 2 - 1

    return with_multipliers(optimum, ellipse, scale, limit, limit_multiplier)


LEVELS = [
    Level(lambda _: [_BOWL] * RUNS, ["price"], 42),
    Level(lambda _: [_ARCH] * RUNS, ["price"], 42),
    Level(lambda _: _RINGS, ["price", "last"], 72),
    Level(lambda _: [_FENCED] * RUNS, ["price", "limit"], 50),
    Level(lambda _: [_ISLANDS] * RUNS, ["price", "legal"], 38, magnified=0.035),
    Level(lambda seed: [drawn(seed)] * RUNS, ["price", "limit"], None),
]


class Instance(NamedTuple):
    """A level's problem for one seed, with its map turned or mirrored in one of eight ways.

    Its equalities' prices are `cost` times as high as usual, and its limit's `limit` times.
    """

    seed: int
    turn: int = 0
    cost: float = 1
    limit: float = 1


@lru_cache(64)
def exercises_of(level: int, instance: Instance) -> list[Exercise]:
    usual = LEVELS[level - 1].exercises(instance.seed)
    if instance == Instance(instance.seed):
        return list(usual)
    unit = instance.cost / instance.limit if "limit" in LEVELS[level - 1].settings else 1
    changed = {each: _turned(each, instance.turn, unit).dearer(instance.cost) for each in set(usual)}
    return [changed[each] for each in usual]


def _turned(exercise: Exercise, turn: int, unit: float) -> Exercise:
    """The map must be a square about the origin. The inequalities are multiplied by `unit`."""
    across, up, is_swapped = -1 if turn & 1 else 1, -1 if turn & 2 else 1, bool(turn & 4)

    def moved(surface: Surface, factor: float = 1) -> Surface:
        if is_swapped:
            return lambda a, b: factor * surface(across * b, up * a)
        return lambda a, b: factor * surface(across * a, up * b)

    a, b = across * exercise.optimum[0], up * exercise.optimum[1]
    limits = [moved(each, unit) for each in exercise.inequalities]
    return Exercise(
        moved(exercise.objective),
        (b, a) if is_swapped else (a, b),
        list(map(moved, exercise.equalities)),
        limits,
        exercise.low,
        exercise.high,
    )
