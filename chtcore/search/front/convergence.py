"""Set a front beside its earlier self, to tell whether it is still moving, and which trade-offs are real."""

import numpy as np

from chtcore.problems.evaluation import VectorEvaluation
from chtcore.search.front.dominance import no_worse, undominated
from chtcore.support.arrays import Bools, Floats, Ints

MOVING = 0.015  # of the front's extent
OVERTAKEN = 0.05  # of the points
TINY = 1e-4  # of an objective's spread over the first sample
UNEXPLAINED = 0.01  # of an objective's extent, once the equalities' errors are accounted for


def spreads_of(costs: Floats) -> Floats:
    """Return the distance between each objective's quartiles, over the points where it is defined."""
    ordered = np.sort(costs[:, np.isfinite(costs).all(axis=0)], axis=1)
    quarter = ordered.shape[1] // 4
    return ordered[:, -1 - quarter] - ordered[:, quarter] if ordered.size else np.zeros(len(costs))


def real_trade_offs(values: VectorEvaluation, earlier: Floats, spreads: Floats) -> Ints:
    """Return the points that remain when objectives that differ only by the search's error are left out.

    An objective's differences are such errors if they are tiny, and also either no larger than its best
    value has lately moved, or due to the equalities' tolerance. Being tiny alone would not do, since a true
    front can fill a tiny part of a wide box.
    """
    costs = values.costs
    extents, moved = np.ptp(costs, axis=1), earlier.min(axis=1) - costs.min(axis=1)
    is_noise = (extents <= TINY * spreads) & (extents <= 3 * moved)
    is_noise |= (extents <= 10 * TINY * spreads) & _follow_the_equalities(values)
    if not is_noise.any():
        return np.arange(len(values))
    rest = costs[~is_noise]
    if len(rest) > 1:
        return np.sort(undominated(rest))
    return np.array([rest[0].argmin() if len(rest) else 0])


def _follow_the_equalities(values: VectorEvaluation) -> Bools:
    costs, errors = values.costs.T, values.h
    if not errors.size or len(errors) < errors.shape[1] + 5:
        return np.zeros(costs.shape[1], bool)
    costs, errors = costs - costs.mean(axis=0), errors - errors.mean(axis=0)
    left = costs - errors @ np.linalg.lstsq(errors, costs)[0]
    return np.ptp(left, axis=0) <= UNEXPLAINED * np.ptp(costs, axis=0)


def is_moving(costs: Floats, earlier: Floats, spreads: Floats) -> bool:
    """Return whether an end of the front has advanced, or most of its earlier points have been overtaken."""
    extents = np.ptp(costs, axis=1)
    if costs.shape[1] == 1:  # it has no extent, so the first sample must give the scale
        extents = 10 * TINY * spreads
    extents = np.where(extents > 0, extents, np.inf)
    gains = (earlier[:, :, None] - costs[:, None]) / extents[:, None, None]
    ends = (earlier.min(axis=1) - costs.min(axis=1)) / extents
    return bool(max(ends.max(), np.median(gains.min(axis=0).max(axis=1))) > MOVING)


def is_still_changing(costs: Floats, earlier: Floats) -> bool:
    """Return whether many earlier points are now dominated. Once a discrete front is found, none ever is."""
    is_overtaken = (no_worse(costs, earlier) & ~no_worse(earlier, costs).T).any(axis=0)
    return bool(is_overtaken.mean() > OVERTAKEN)
