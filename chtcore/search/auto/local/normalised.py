"""For one pass of a gradient method, divide each value by the length of its gradient, so no unit matters."""

import numpy as np

from chtcore.search.auto.local.scaled_problem import ScaledProblem
from chtcore.support.arrays import Floats, Ints

PRECISION = 1e-13
UNDEFINED_VALUE = 1e30  # what a method is told of an undefined point, so that it steps back
PROJECTIONS = 4
NARROW = 1e-10  # the two sides of a band thinner than this share of a size cannot be told apart


class Normalised:
    """A pass starts at zero, moves no variable further than `reach`, and leaves where it stopped in `end`.

    The cost counts from its first value, and each limit is moved `margin` inside. `limits` says which values
    must be at most zero, and `equalities` which must be zero. With `is_exact`, an equality is one where it
    can be. A method is quicker and surer on that than in a thin band, though the band may hold a better
    point.
    """

    def __init__(self, scaled: ScaledProblem, margin: float, is_exact: bool, reach: float = np.inf) -> None:
        self._scaled, self.bounds = scaled, np.clip(scaled.bounds, -reach, reach)
        self.end = np.zeros(len(scaled.x))
        norms = np.hypot.reduce(scaled.jacobian(self.end), axis=1, initial=0.0)
        first, noise, count = scaled.values(self.end), scaled.differences.noise, scaled.equality_count
        self._scales = np.where(norms > 0, norms, np.where(first == 0, 1.0, np.abs(first)))
        self._shifts = shifts = margin * norms + (0.0 if noise is None else 3 * noise)
        rows = np.arange(len(first))
        above, below = rows[len(rows) - 2 * count :].reshape(2, count)
        tolerances = np.maximum(-(first[above] + first[below]) / 2, 0.0)
        is_narrow = tolerances < NARROW * norms[above]
        if is_exact and count:
            gradients = scaled.jacobian(self.end)[above] / self._scales[above, None]
            is_narrow |= np.linalg.matrix_rank(gradients, 1e-6) == count  # SLSQP needs independent ones
        is_narrow &= is_narrow.sum() <= len(self.end)  # SLSQP takes no more equalities than variables
        shifts[above] = shifts[below] = np.where(is_narrow, 0.0, np.minimum(shifts[above], tolerances / 2))
        shifts[0] = -first[0]
        self.equalities, self._opposites = above[is_narrow], below[is_narrow]
        self.limits = np.setdiff1d(rows[1:], [*self.equalities, *self._opposites])
        self.precision = PRECISION if noise is None else max(PRECISION, min(noise[0] / self._scales[0], 1e-3))

    def values(self, unit: Floats) -> Floats:
        values = self._scaled.values(unit) + self._shifts
        if self.equalities.size and values[0] < np.inf:
            values[self.equalities] = (values[self.equalities] - values[self._opposites]) / 2
        return np.minimum(values / self._scales, UNDEFINED_VALUE)

    def jacobian(self, unit: Floats) -> Floats:
        # SLSQP misreads a gradient whose numbers do not lie side by side in memory.
        return np.ascontiguousarray(self._scaled.jacobian(unit) / self._scales[:, None])

    def rounding(self, unit: Floats) -> Floats:
        """Return the rounding error of each of `values`."""
        return self._scaled.rounding(unit) / self._scales

    def broken(self, values: Floats) -> float:
        """Return the largest violation among a point's `values`, in sizes."""
        return max(values[self.limits].max(initial=0.0), np.abs(values[self.equalities]).max(initial=0.0))

    def sides(self) -> tuple[Ints, Floats]:
        """Return the rows and signs of all that must be at most zero. An equality has both signs."""
        rows = np.concatenate([self.limits, self.equalities, self.equalities])
        return rows, np.where(np.arange(len(rows)) < len(rows) - len(self.equalities), 1.0, -1.0)

    def is_outside(self, unit: Floats) -> bool:
        return bool((self._scaled.values(unit)[1:] > 0).any())

    def step_inside(self, held: Ints) -> Floats:
        """Take Newton steps from `end` onto the broken limits, without leaving those that are `held`."""
        unit, (low, high) = self.end, self.bounds
        if not self.is_outside(unit) or self.values(unit)[0] >= UNDEFINED_VALUE:
            return unit
        jacobian, rows, last = self.jacobian(unit), np.union1d(held, self.equalities), np.inf
        for _ in range(PROJECTIONS):
            values = self.values(unit)
            rows = np.union1d(rows, self.limits[values[self.limits] > 0])
            error = np.abs(values[rows]).max(initial=0.0)
            if not self.is_outside(unit) or not error < min(last, UNDEFINED_VALUE):
                break
            step = np.linalg.lstsq(jacobian[rows] * ((low < unit) & (unit < high)), values[rows])[0]
            unit, last = np.clip(unit - step, low, high), error
        return unit
