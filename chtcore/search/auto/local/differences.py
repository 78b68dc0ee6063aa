"""Find a problem's gradients by finite differences, with steps that suit the precision of its values."""

import math
from collections.abc import Callable

import numpy as np

from chtcore.support.arrays import Floats, Ints

Measure = Callable[[Floats], Floats]  # points in rows → their values in columns, infinite where undefined

EPSILON = np.finfo(float).eps
STEP = 1e-8  # as a share of the variable's size: about the square root of the rounding error
CENTRAL_STEP = 1e-6  # about its cube root
VISIBLE_STEP = 1e-12  # as a share of the variable's value, for a narrow box far from zero
MISMATCH = 1e-3  # a linear prediction that is off by this share calls for a closer look
SPACINGS = (1e-7, 1e-5, 1e-3, 1e-2)  # of the points from which noise is estimated
# Places along a line. Evenly spaced ones could fall in step with the rounding, and hide it.
LINE = np.array([0.0, 0.83, 2.11, 2.97, 4.29, 4.91, 6.19, 7.07, 8.0])
_CUBICS = np.linalg.qr(np.vander(LINE - LINE.mean(), 4))[0]
FAR = 0.1  # a move that shows how much the values vary
COARSE = 1e-12  # noise above this share of that variation spoils forward differences
SINGLE = 1e-7  # the precision of float32
LONGEST_STEP = 0.1


class Differences:
    """Steps are forward, or backward at a bound or an undefined point.

    They are central for the last digits, and under noise they are long as well.
    """

    def __init__(self, measure: Measure, lower: Floats, upper: Floats) -> None:
        self.measure, self._lower, self._upper = measure, lower, upper
        self.share = STEP
        self.noise: Floats | None = None  # the standard deviation of each value, if the values are coarse
        self.looks_random = self.is_central = False
        self._first_spacing = 0

    def jacobian(
        self, x: Floats, values: Floats, sizes: Floats, which: Ints, measure: Measure | None = None
    ) -> Floats:
        """Return the derivative of each value, one a row, along the variables `which`."""
        measure = measure or self.measure
        lower, upper, at = self._lower[which], self._upper[which], x[which]
        share = max(self.share, CENTRAL_STEP) if self.is_central else self.share
        steps = np.minimum(np.maximum(share * sizes[which], VISIBLE_STEP * np.abs(at)), (upper - lower) / 2)
        steps = np.where(at + steps <= upper, steps, -steps)
        ahead, behind = (np.minimum(np.maximum(at + step, lower), upper) for step in (steps, -steps))
        if self.noise is None and not self.is_central:
            found = (measure(_along(x, which, ahead)) - values[:, None]) / (ahead - at)
            failed = np.flatnonzero(~np.isfinite(found).all(axis=0))
            if failed.size:
                back = measure(_along(x, which[failed], behind[failed]))
                found[:, failed] = (back - values[:, None]) / (behind - at)[failed]
        else:
            # At a bound both points lie on one side. The parabola through the three gives the slope.
            behind = np.where(behind == at - steps, behind, at + steps / 2)
            both = measure(np.vstack([_along(x, which, ahead), _along(x, which, behind)])) - values[:, None]
            a, b = ahead - at, behind - at
            first, second = both[:, : len(at)] / a, both[:, len(at) :] / b
            found = (first * b - second * a) / (b - a)
            found = np.where(np.isfinite(found), found, np.where(np.isfinite(first), first, second))
        found[~np.isfinite(found)] = 0.0
        return found

    def predicts(self, x: Floats, values: Floats, jacobian: Floats, direction: Floats) -> bool:
        """Return whether the gradients foretell a small move.

        A value that seemed flat must be so far off, too.
        """
        is_flat = ~jacobian.any(axis=1)
        moves = np.array([3 * STEP, FAR / 10] if is_flat.any() else [3 * STEP])[:, None] * direction
        points = np.clip(x + moves, self._lower, self._upper)
        changes, move = self.measure(points) - values[:, None], points[0] - x
        allowed = MISMATCH * np.abs(jacobian) @ np.abs(move) + 100 * rounding(x, values, jacobian)
        is_off = (np.abs(changes[:, 0] - jacobian @ move) > allowed) | (is_flat & (changes[:, -1] != 0))
        return not (is_off & np.isfinite(changes).all(axis=1)).any()

    def adapt(self, x: Floats, values: Floats, direction: Floats) -> tuple[Floats, Floats]:
        """Estimate the noise as what a cubic leaves over along a short line, and choose the step.

        Return each value's slope along `direction`, and how far that may be off.
        """
        far = np.clip(x + np.array([[FAR / 2], [FAR]]) * direction, self._lower, self._upper)
        changes = np.abs(self.measure(far) - values[:, None])
        variation = np.where(np.isfinite(changes), changes, 0.0).max(axis=1) / FAR
        noise, is_settled = np.zeros(len(values)), variation == 0
        slopes, errors = np.zeros(len(values)), np.full(len(values), math.inf)
        for i in range(self._first_spacing, len(SPACINGS)):
            line = np.clip(x + SPACINGS[i] * LINE[1:, None] * direction, self._lower, self._upper)
            table = np.column_stack([values, self.measure(line)])
            if not np.isfinite(table).all():
                break
            steps, found = np.diff(table), _scatter(table)
            noise = np.where(is_settled, noise, found)
            if i == 0:
                slopes, errors = self._judge_short_line(table, found, variation)
            # Rounded values stand still over short steps, and show their error only over longer ones.
            is_settled |= 2 * (steps == 0).sum(axis=1) < len(LINE) - 1
            if is_settled.all():
                self._first_spacing = i
                break
        variation = np.where(variation > 0, variation, 1.0)
        share = float(np.max(noise / variation))
        if share > COARSE and self.noise is None and self._is_smooth_nearby(x, direction, variation):
            self.looks_random = False
        elif share > COARSE:
            self.noise, self.share = noise, min(share ** (1 / 3), LONGEST_STEP)
        elif self.noise is not None:
            self.noise, self.share = noise, COARSE ** (1 / 3) / 10
        return slopes, errors

    def _judge_short_line(self, table: Floats, noise: Floats, variation: Floats) -> tuple[Floats, Floats]:
        """Decide whether the values look random. Return their slopes, and how far those may be off."""
        steps = np.diff(table)
        each = steps / (SPACINGS[0] * np.diff(LINE))
        slopes = np.median(each, axis=1)
        scatter = np.abs(each - slopes[:, None])
        # A jump upsets one slope only. Rounding leaves equal values, or errors within single precision.
        is_wild = (np.median(scatter, axis=1) > 1e-5 * variation) & (steps != 0).all(axis=1)
        turns = (np.diff(np.sign(np.diff(each))) != 0).sum(axis=1)
        is_wild &= turns >= 2  # kinks mostly bend one way
        is_single = (table.astype(np.float32) == table).all(axis=1)
        is_rounding = is_single & (noise <= 3 * SINGLE * (np.abs(table[:, 0]) + variation))
        self.looks_random = bool((is_wild & ~is_rounding).any())
        return slopes, 4 * scatter.max(axis=1)

    def _is_smooth_nearby(self, x: Floats, direction: Floats, variation: Floats) -> bool:
        """A kink at `x` looks like noise, but only noise is still there a little further on."""
        if self._first_spacing:
            return False
        line = x + (FAR / 10 + SPACINGS[0] * LINE[:, None]) * direction
        table = self.measure(np.clip(line, self._lower, self._upper))
        varies = np.isfinite(table).all() and np.diff(table).any()
        return bool(varies and (_scatter(table) <= COARSE * variation).all())


def _scatter(table: Floats) -> Floats:
    """Return the standard deviation of each row about a cubic along `LINE`."""
    rises = table - table[:, :1]
    residuals = rises - rises @ _CUBICS @ _CUBICS.T
    return np.hypot.reduce(residuals, axis=1) / math.sqrt(len(LINE) - _CUBICS.shape[1])


def rounding(x: Floats, values: Floats, jacobian: Floats) -> Floats:
    """Return the rounding error of each value. Its terms count too, since they may cancel."""
    return EPSILON * (np.abs(values) + np.abs(jacobian) @ np.abs(x))


def _along(x: Floats, which: Ints, moved: Floats) -> Floats:
    points = x[None].repeat(len(which), axis=0)
    points[np.arange(len(which)), which] = moved
    return points
