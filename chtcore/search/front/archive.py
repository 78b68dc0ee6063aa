"""`Archive`: the feasible points of a run that no other dominates, thinned to a bounded number."""

import numpy as np

from chtcore.problems.evaluation import VectorEvaluation
from chtcore.search.front.dominance import undominated, undominated_despite_rounding
from chtcore.support.arrays import Floats, Ints

MOST_POINTS = 500  # in a front
SLACK = 4  # times as many are kept meanwhile, so that thinning loses little and is seldom needed
# New points between two merges. A long run's archive is always full, so it is merged less often.
FIRST_BATCH, FIRST_MERGES, LATER_BATCH = 1000, 30, 8000

Batch = tuple[Floats, VectorEvaluation]


class Archive:
    """Looking at it does not change it, so a callback does not change a run."""

    def __init__(self) -> None:
        self._batches: list[Batch] = []
        self.offered = self._new = self._merges = 0

    def add(self, points: Floats, values: VectorEvaluation) -> None:
        if not len(feasible := np.flatnonzero(values.violation == 0)):
            return
        batch = points[feasible], values._take(feasible)
        self.offered += len(feasible)
        self._new += len(feasible)
        self._batches.append(batch)
        if self._new > (FIRST_BATCH if self._merges < FIRST_MERGES else LATER_BATCH):
            self._batches, self._new = [self._undominated(SLACK * MOST_POINTS)], 0
            self._merges += 1

    def front(self) -> Batch | None:
        """Return the front of what has been added, or None if no point was feasible."""
        if not self._batches:
            return None
        points, values = self._undominated(MOST_POINTS)
        kept = undominated_despite_rounding(values.costs)
        return points[kept], values._take(kept)

    def settle(self) -> Batch | None:
        """Return the front, and forget the other points, so that none of them can join it later."""
        if front := self.front():
            self._batches, self._new = [front], 0
        return front

    def _undominated(self, most: int) -> Batch:
        points, batches = zip(*self._batches, strict=True)
        values = batches[0].with_table(np.hstack([each.table for each in batches]))
        kept = undominated(values.costs)
        kept = kept[thinned(values.costs[:, kept], most)]
        return np.vstack(points)[kept], values._take(kept)


def thinned(costs: Floats, most: int) -> Ints:
    """Return a front's ends, and the best point in each cell of the finest grid that has few enough."""
    if (count := costs.shape[1]) <= most:
        return np.arange(count)
    halves = costs / 2 - costs.min(axis=1, keepdims=True) / 2  # whole differences could overflow
    shares = halves / np.maximum(halves.max(axis=1, keepdims=True), 1e-300)
    order = shares.sum(axis=0).argsort(kind="stable")
    # With ranks mixed in, one far point cannot squeeze all the others into a few cells.
    places = (0.75 * shares + 0.25 * costs.argsort(axis=1, kind="stable").argsort(axis=1) / count)[:, order]
    ends, finest, cells = costs.argmin(axis=1), np.zeros(count, np.int64), 0
    for step in (2**power for power in range(12, -1, -1)):
        labels = (cells + step + 1) ** np.arange(len(costs)) @ (places * (cells + step)).astype(np.int64)
        if 1 + np.count_nonzero(np.diff(np.sort(labels))) + len(ends) <= most:
            finest, cells = labels, cells + step
    return np.union1d(order[np.unique(finest, return_index=True)[1]], ends)
