"""Measure how much of the objective space each of several fronts dominates."""

import numpy as np

from chtcore.support.arrays import Bools, Floats

CORNER = 1.1  # where the best of all the fronts span 0 to 1 in each objective


def are_dominated(costs: Floats) -> Bools:
    # The engine's `undominated` would import Numba, which the recorded opening must not wait for.
    no_worse = np.logical_and.reduce([column[:, None] <= column for column in costs.T])
    return (no_worse & ~no_worse.T).any(axis=0)


def hypervolume_shares(fronts: list[Floats]) -> list[float]:
    """Return each front's hypervolume as a share of that of them all. Each has a row of costs for a point."""
    joined = np.clip(np.vstack(fronts), -1e300, 1e300)
    if not len(joined):
        return [0.0] * len(fronts)
    best = joined[~are_dominated(joined)]
    low, size = best.min(axis=0), np.maximum(np.ptp(best, axis=0), 1e-300)
    with np.errstate(over="ignore"):
        whole, *parts = (_hypervolume(np.minimum((each - low) / size, CORNER)) for each in (best, *fronts))
    return [part / whole for part in parts]


def _hypervolume(points: Floats) -> float:
    """Add up strips along the first objective, and with three, slabs along the last."""
    points = points[points[:, 0].argsort()]
    widths = np.diff(points[:, 0], append=CORNER)
    if points.shape[1] == 2:
        return float(widths @ (CORNER - np.minimum.accumulate(points[:, 1])))
    levels = np.sort(points[:, 2])
    tops = np.minimum.accumulate(np.where(points[:, 2] <= levels[:, None], points[:, 1], CORNER), axis=1)
    return float(np.diff(levels, append=CORNER) @ (CORNER - tops) @ widths)
