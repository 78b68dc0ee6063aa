"""Draw points that cover every order of magnitude, and weigh the constraints by what those points show."""

import numpy as np

from chtcore.method.violations import excess
from chtcore.problems import Evaluation
from chtcore.search.auto.context import Context
from chtcore.support.arrays import VIOLATION, Floats

DEEPEST = 15  # powers of ten
DRIFT = 4  # powers of ten
SMALLEST = 1e-3  # of a wide range that holds zero


def spread_sample(count: int, context: Context, is_deep: bool = False) -> Floats:
    """Draw as the box does, but give half of the points a uniform logarithm in each wide range.

    Semi-continuous variables are zero in a share of each point that is itself random. A deep sample
    also reaches far smaller and larger sizes in wide ranges, and in every range if all has been flat so far.
    """
    box, rng = context.box, context.rng
    points = box.sample(count, rng)
    is_modest = (np.abs([box.lower, box.upper]).max(axis=0) < 1e19) | ~box.is_open
    is_far_from_zero = (np.abs(box.given).min(axis=0) > 0) & np.isfinite(box.given).all(axis=0)
    is_wide = (is_modest | is_far_from_zero) & box.is_wide & ~box.listed
    if is_wide.any():
        signs = np.where((box.upper > 0) & ((box.lower >= 0) | (rng.random(points.shape) < 0.5)), 1.0, -1.0)
        near = np.abs(np.clip(0.0, box.lower, box.upper))
        least = np.where(near > 0, near, np.where(box.discrete, 0.5, SMALLEST))
        most = np.maximum(np.abs(np.where(signs > 0, box.upper, box.lower)), least)
        spread = signs * np.exp(np.log(least) + rng.random(points.shape) * (np.log(most) - np.log(least)))
        # Where both ends are away from zero, the user has said that the orders of magnitude matter.
        is_drawn = is_wide & (rng.random((count, 1)) < np.where((near > 0) & ~box.is_open, 0.75, 0.5))
        points = np.where(is_drawn, np.clip(spread, box.lower, box.upper), points)
    if is_deep and (reaches := (box.is_wide | context.is_flat) & ~box.listed).any():
        origin = np.clip(0.0, box.lower, box.upper)
        lengths = 10 ** rng.uniform(-DEEPEST, DEEPEST * box.is_wide, points.shape)
        far = np.clip(origin + np.sign(points - origin) * lengths, box.lower, box.upper)
        points = np.where(reaches & (rng.random((count, 1)) < 0.5), far, points)
    if context.is_semicontinuous.any():
        points[context.is_semicontinuous & (rng.random(points.shape) < rng.random((count, 1)))] = 0.0
    return points


class ConstraintWeights:
    """Divide each constraint by its usual size in a sample, so that its unit does not decide the duels."""

    def __init__(self, sample: Evaluation) -> None:
        self._weights = _weights(np.hstack([sample.g, sample.h])[sample.cost < np.inf])

    @property
    def are_several(self) -> bool:
        return len(self._weights) > 1

    def renew(self, trials: Evaluation) -> bool:
        """Weigh anew if the constraints' spreads have drifted far apart, and return whether they had.

        A product or an exponential shrinks by many orders of magnitude as a population closes in.
        """
        values = np.hstack([trials.g, trials.h])[trials.cost < np.inf]
        if not self.are_several or len(values) < 2:
            return False
        with np.errstate(all="ignore"):
            if not (found := _weights(values[1:] - values[:-1])).size:  # no constraint varies here
                return False
            drift = np.log10(found / self._weights)[np.ptp(values, axis=0) > 0]
        if not drift.size or np.ptp(drift) < DRIFT:
            return False
        self._weights = found
        return True

    def applied(self, values: Evaluation) -> Evaluation:
        """Return `values` with the weighted sum as their violation."""
        if not self.are_several or not values.violation.any():
            return values
        weighted = values.with_table(values.table.copy())
        with np.errstate(all="ignore"):
            broken = np.hstack(excess(values.g, values.h, values.tolerance))
            summed = np.clip(np.einsum("ij,j->i", broken, self._weights), 1e-300, 1e300)
        is_outside = (values.violation > 0) & (values.violation < np.inf)
        weighted.table[VIOLATION] = np.where(is_outside, summed, values.violation)
        return weighted


def _weights(values: Floats) -> Floats:
    """The middle constraint keeps its unit, and so does one that the values say nothing about."""
    usual = np.array([np.median(each[each > 0]) if each.any() else np.nan for each in np.abs(values).T])
    if not (known := np.sort(usual[~np.isnan(usual)])).size:
        return np.ones(0)
    with np.errstate(all="ignore"):
        return np.clip(np.nan_to_num(known[len(known) // 2] / usual, nan=1.0), 1e-150, 1e150)
