"""The teaching problems. Each has two variables and makes one point, in plain NumPy."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.problem import Function, Problem
from chtcore.support.arrays import Floats

Surface = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True)
class Teaching:
    title: str
    objective: Surface
    best_x: tuple[float, float]
    inequalities: Sequence[Surface] = ()
    equalities: Sequence[Surface] = ()
    bounds: tuple[float, float] = (-3, 3)  # of both variables
    names: Sequence[str] | None = None

    def problem(self, name: str) -> Problem:
        problem = Problem(
            _on_rows(self.objective),
            [self.bounds] * 2,
            [_on_rows(g) for g in self.inequalities],
            [_on_rows(h) for h in self.equalities],
            vectorized=True,
            names=self.names,
        )
        problem.name, problem.title, problem.best_x = name, self.title, np.array(self.best_x)
        problem.best_f = float(self.objective(*problem.best_x))
        return problem


def _on_rows(surface: Surface) -> Function:
    return lambda points: surface(points[:, 0], points[:, 1])


def _distance_to_islands(a: Floats, b: Floats) -> Floats:
    large = np.hypot(a + 1.3, b + 1.0) - 1.2
    middle = np.hypot(a + 1.2, b - 1.9) - 0.5
    small = np.hypot(a - 1.8, b - 1.5) - 0.15
    return np.minimum(np.minimum(large, middle), small)


HEAT_LIMIT = 600.0  # watts
_CABIN_NAMES = ("wall insulation (cm)", "roof insulation (cm)")


def _cabin_cost(walls: Floats, roof: Floats) -> Floats:
    """Return the price, in euros, of this many centimetres of insulation."""
    return 12 * walls + 8 * roof


def _heat_over_limit(walls: Floats, roof: Floats) -> Floats:
    return 5400 / walls + 3600 / roof - HEAT_LIMIT


_RING_RADIUS = math.sqrt(4 + EQUALITY_TOLERANCE)  # the far side of the band that counts as feasible

TEACHING = {
    "cabin": Teaching(
        "The cheapest insulation that meets a limit on heat loss",
        _cabin_cost,
        best_x=(15, 15),
        inequalities=[_heat_over_limit],
        bounds=(5, 20),
        names=_CABIN_NAMES,
    ),
    "cabin_exact": Teaching(
        "A cabin whose heat loss must equal the limit",
        _cabin_cost,
        best_x=(9000 / (HEAT_LIMIT + EQUALITY_TOLERANCE),) * 2,
        equalities=[_heat_over_limit],
        bounds=(5, 20),
        names=_CABIN_NAMES,
    ),
    "boundary": Teaching(
        "The optimum lies on the edge of the feasible disc",
        lambda a, b: (a - 2) ** 2 + (b - 1.5) ** 2,
        best_x=(1.2, 0.9),
        inequalities=[lambda a, b: np.hypot(a, b) - 1.5],
    ),
    "islands": Teaching(
        "Three feasible islands, and the smallest is the best",
        lambda a, b: (a - 2.6) ** 2 + (b - 2.1) ** 2,
        best_x=(1.92, 1.59),
        inequalities=[_distance_to_islands],
    ),
    "ring": Teaching(
        "An equality: only a thin ring is feasible",
        lambda a, b: 3 * a + 4 * b,
        best_x=(-0.6 * _RING_RADIUS, -0.8 * _RING_RADIUS),
        equalities=[lambda a, b: a**2 + b**2 - 4],
    ),
    "corridor": Teaching(
        "A narrow, winding corridor leads to the optimum",
        lambda a, b: (a - 3 * math.pi / 4) ** 2 + (b + 2) ** 2 / 4,
        best_x=(3 * math.pi / 4, -1.28),
        inequalities=[
            lambda a, b: b - 1.2 * np.sin(2 * a) - 0.08,
            lambda a, b: 1.2 * np.sin(2 * a) - b - 0.08,
        ],
    ),
}
