"""An exercise is a problem in two variables whose optimum is known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation, Problem
from chtcore.problems.box import Box
from chtcore.problems.teaching import TEACHING, Surface
from chtcore.support.arrays import Floats

PRECISION = 2e-4  # the error allowed, as a share of the cost's change across the map: 4 cents on the cabin
STEP = 1e-6

Place = tuple[float, float]


class MapProblem(Problem):
    """The map runs from `low` to `high`, and has its star at the `optimum`.

    Its magnifier covers the share `inset` of each side, and keeps clear of the `marked` places on the map.
    """

    optimum: Place
    low: Place
    high: Place
    inset: float = 0.38
    marked: Sequence[Place] = ()

    @cached_property
    def box(self) -> Box:  # type: ignore[override]
        return Box.of(list(zip(self.low, self.high, strict=True)))

    @cached_property
    def size(self) -> Floats:
        return np.subtract(self.high, self.low)


@dataclass(frozen=True, eq=False)
class Exercise(MapProblem):
    """Every constraint must be active at the `optimum`."""

    objective: Surface
    optimum: Place
    equalities: Sequence[Surface] = ()
    inequalities: Sequence[Surface] = ()
    low: Place = (-3, -3)
    high: Place = (3, 3)

    @classmethod
    def teaching(cls, name: str) -> "Exercise":
        found = TEACHING[name]
        low, high = ((end, end) for end in found.bounds)
        return cls(found.objective, found.best_x, found.equalities, found.inequalities, low, high)

    def dearer(self, factor: float) -> "Exercise":
        """Return the same map with every cost, and so every multiplier, multiplied."""
        return replace(self, objective=lambda a, b: factor * self.objective(a, b))

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        """Leave out the checks on a user's functions, which would take most of a run's time."""
        a, b = points[:, 0], points[:, 1]
        g, h = [each(a, b) for each in self.inequalities], [each(a, b) for each in self.equalities]
        # Eq. 3 and 4, a constraint at a time, which is quickest for so few.
        parts = [np.maximum(each, 0.0) for each in (*g, *(abs(each) - EQUALITY_TOLERANCE for each in h))]
        return Evaluation(np.array([self.objective(a, b), sum(parts[1:], parts[0]), *g, *h]), len(g))

    @cached_property
    def target(self) -> float:
        """A legal design with at most this cost has found the optimum."""
        change = np.linalg.norm(gradient(self.objective, self.optimum) * self.size)
        return float(self.objective(*np.array(self.optimum)) + PRECISION * change)

    @cached_property
    def multipliers(self) -> Floats:
        """Each constraint's Lagrange multiplier in size, equalities first: the least price that can work."""
        slopes = np.array([gradient(each, self.optimum) for each in (*self.equalities, *self.inequalities)])
        return np.abs(np.linalg.lstsq(slopes.T, gradient(self.objective, self.optimum))[0])


def gradient(surface: Surface, place: Place) -> Floats:
    ahead, behind = (surface(*(np.array(place) + sign * STEP * np.eye(2)).T) for sign in (1, -1))
    return (ahead - behind) / (2 * STEP)


CABIN = Exercise.teaching("cabin_exact")


def on_map(exercise: MapProblem, points: Any) -> Floats:
    """Return places as shares of the map's width and height."""
    return np.subtract(points, exercise.low) / exercise.size
