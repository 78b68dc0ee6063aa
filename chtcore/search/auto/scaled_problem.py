"""Present a problem as a gradient method needs it: on a unit cube, with inequalities and their Jacobian."""

import math
from collections.abc import Callable

import numpy as np

from chtcore.arrays import Floats, Ints
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.auto.candidate import Candidate

STEP = 1e-8  # of a finite difference, as a share of the box: about the square root of the rounding error
VISIBLE_STEP = 1e-12  # as a share of the variable's size, for a narrow box far from zero


class NoGradient(Exception):
    """There is no gradient to follow from here."""


def smooth_variables(box: Box) -> Ints:
    """Return the indices of the variables that are neither whole numbers nor fixed."""
    return np.flatnonzero(~box.integer & (box.upper > box.lower))


class ScaledProblem:
    """Each smooth variable runs from 0 to 1, and the others are held as in `start`.

    A point's values are its cost, and then one for each limit, which is met at zero or below. An equality is
    two limits: the sides of the band that counts as feasible.
    """

    def __init__(self, start: Candidate, box: Box, evaluate: Callable[[Floats], Evaluation]) -> None:
        self.best = start
        self._held, self._evaluate = start.x, evaluate
        self._free = free = smooth_variables(box)
        self._lower, self._upper = box.lower[free], box.upper[free]
        self._width = self._upper - self._lower
        size = np.maximum(np.abs(self._lower), np.abs(self._upper))
        self._steps = np.minimum(np.maximum(STEP * self._width, VISIBLE_STEP * size), self._width / 2)
        self.start = (start.x[free] - self._lower) / self._width
        self.band_sides = 0  # how many of the last values belong to equalities
        self._place = b""  # the unit point that _x, _values and _slopes belong to
        self._x, self._values, self._jacobian = start.x, np.empty(0), np.empty(0)

    def values(self, unit: Floats) -> Floats:
        """Return the cost and the limits, which are infinite where the problem is undefined."""
        if unit.tobytes() != self._place:  # SciPy asks for the cost and the limits in separate calls
            if not np.isfinite(unit).all():
                raise NoGradient
            x = self._held.copy()
            x[self._free] = np.minimum(np.maximum(self._lower + unit * self._width, self._lower), self._upper)
            self._place, self._x = unit.tobytes(), x
            self._values, self._jacobian = self._measure(x[None])[:, 0], np.empty(0)
        return self._values

    def jacobian(self, unit: Floats) -> Floats:
        """Return gradients by forward differences, or backward ones at a bound or an undefined point."""
        if self.values(unit)[0] == math.inf:
            raise NoGradient
        if not self._jacobian.size:
            at = self._x[self._free]
            steps = np.where(at + self._steps <= self._upper, self._steps, -self._steps)
            jacobian = self._differences(np.arange(len(at)), steps)
            if (failed := np.flatnonzero(~np.isfinite(jacobian).all(axis=0))).size:
                jacobian[:, failed] = self._differences(failed, -steps[failed])
                jacobian[~np.isfinite(jacobian)] = 0.0
            self._jacobian = jacobian
        return self._jacobian

    def _differences(self, which: Ints, steps: Floats) -> Floats:
        x, columns = self._x, self._free[which]
        moved = np.minimum(np.maximum(x[columns] + steps, self._lower[which]), self._upper[which])
        points = x[None].repeat(len(which), axis=0)
        points[np.arange(len(which)), columns] = moved
        table = self._measure(points)
        return (table - self._values[:, None]) / ((moved - x[columns]) / self._width[which])

    def _measure(self, points: Floats) -> Floats:
        found = self._evaluate(points)
        self.best = min(self.best, Candidate.best_of(points, found.cost, found.violation))
        h = found.h.T
        table = np.concatenate([found.cost[None], found.g.T, h - EQUALITY_TOLERANCE, -h - EQUALITY_TOLERANCE])
        table[:, found.cost == math.inf] = math.inf
        self.band_sides = 2 * len(h)
        return table
