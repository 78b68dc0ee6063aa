"""Detect that a population has converged or stalled."""

import math

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.auto.candidate import Candidate
from chtcore.search.population import Population
from chtcore.support.arrays import Floats

CHECK_INTERVAL = 10
EXTENT_TOLERANCE = 1e-12  # the population's extent, as a share of each variable's size
VALUE_TOLERANCE = 1e-9  # the spread of the members' values, relative to their size
SETTLED_EXTENT, HOPELESS = 1e-2, 30
CONTRACTION = 0.9


def extents(members: Population, box: Box) -> Floats:
    """Return how far the members spread along each variable, as a share of its size."""
    points = box.snap(members.x)
    largest = np.abs(points).max(axis=0)
    sizes = np.where(box.is_wide, np.maximum(largest, 1e-9 * box.sizes(largest)), box.upper - box.lower)
    return np.ptp(points, axis=0) / np.where(sizes > 0, sizes, 1.0)


class StagnationTest:
    """A population is done once its members agree, or once it has long neither improved nor contracted."""

    def __init__(self, members: Population, box: Box) -> None:
        self._members, self._box = members, box
        self._patience = 10 + box.dim  # in checks
        self._idle_checks = 0
        self._smallest_extent = math.inf
        self._last_gain = Candidate.best_member(members, box)

    def has_stalled(self, known: Candidate | None) -> bool:
        """Return whether the population is done. Call this every `CHECK_INTERVAL` generations."""
        spreads = extents(self._members, self._box)
        if spreads.max() <= EXTENT_TOLERANCE or self._values_agree():
            return True
        if known and spreads.max() <= SETTLED_EXTENT and self._cannot_reach(known):
            return True
        self._idle_checks += 1
        best, extent = Candidate.best_member(self._members, self._box), spreads.mean()
        if best < self._last_gain and not best.equals_in_value(self._last_gain):
            self._last_gain, self._idle_checks = best, 0
        if extent < CONTRACTION * self._smallest_extent:
            self._smallest_extent, self._idle_checks = extent, 0
        return self._idle_checks >= self._patience

    def _cannot_reach(self, known: Candidate) -> bool:
        """Return whether the members lie far behind a point that is known, against how much they differ."""
        cost = self._members.cost
        is_feasible = not known.violation and not self._members.violation.any()
        return is_feasible and cost.min() - known.cost > HOPELESS * np.ptp(cost)

    def _values_agree(self) -> bool:
        """Return whether all members have the same values, as they also do if all are undefined."""
        members = self._members
        rows = members.cost, members.violation
        return all(math.isclose(row.min(), row.max(), rel_tol=VALUE_TOLERANCE) for row in rows)
