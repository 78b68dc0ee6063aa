"""When a population has nothing more to give."""

import math

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.auto.finding import Finding
from chtcore.search.population import Population

GENERATIONS_PER_LOOK = 10
COLLAPSED = 1e-12  # the population's extent, as a share of the box
LEVEL = 1e-9  # the spread of the members' values, relative to their size
CONTRACTION = 0.9


class Watch:
    """A population is spent once its members agree, or once it has long neither improved nor contracted."""

    def __init__(self, members: Population, box: Box) -> None:
        self._members, self._box = members, box
        self._widths = np.where(box.upper > box.lower, box.upper - box.lower, 1.0)
        self._patience = 10 + box.dim  # in looks
        self._idle_looks = 0
        self._smallest_extent = math.inf
        self._last_gain = Finding.best_member(members, box)

    def is_spent(self) -> bool:
        """To be asked every `GENERATIONS_PER_LOOK` generations."""
        extents = np.ptp(self._box.snap(self._members.x), axis=0) / self._widths
        if extents.max() <= COLLAPSED or self._is_level():
            return True
        self._idle_looks += 1
        best, extent = Finding.best_member(self._members, self._box), extents.mean()
        if best < self._last_gain and not best.equals_in_value(self._last_gain):
            self._last_gain, self._idle_looks = best, 0
        if extent < CONTRACTION * self._smallest_extent:
            self._smallest_extent, self._idle_looks = extent, 0
        return self._idle_looks >= self._patience

    def _is_level(self) -> bool:
        """Also true of a population that is all undefined, where a new one has a better chance."""
        members = self._members
        return all(
            math.isclose(values.min(), values.max(), rel_tol=LEVEL)
            for values in (members.cost, members.violation)
        )
