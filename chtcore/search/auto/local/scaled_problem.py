"""Present a problem as a gradient method needs it: in variables of size one, with limits and slopes."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.evaluation import best_first
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import ON_FROM, Context
from chtcore.search.auto.local.ask_tell_thread import Ask
from chtcore.search.auto.local.differences import Differences, rounding
from chtcore.search.auto.local.loose_equalities import are_squares, loose_equalities
from chtcore.support.arrays import Floats, Ints

SMALL, SMALL_IN_WIDE = 1e-5, 1e-3  # a value below this share of its usual size may set its own
GROWTH, GROWTHS = 1e4, 5  # of a size that is too small for its differences to show
FAINT = 1e4  # rounding errors, below which a difference has too few digits
REMOTE = 1e6  # a bound this many sizes away would only cost the method its precision
INSET = 1e-9  # of a size, from a bound on which the problem is undefined
FOLDS = 40.0  # how far a logarithm may move in one pass


class NoGradient(Exception):
    """There is no gradient to follow from here."""


def limits_table(found: Evaluation) -> Floats:
    """Return each point's cost and limits as a column. An equality is two limits: the sides of its band."""
    rows = [found.cost[None], found.g.T]
    if (h := found.h.T).size:
        tolerance = found.tolerance.T
        rows += [h - tolerance, -h - tolerance]
    table = np.concatenate(rows)
    table[:, found.cost == math.inf] = math.inf
    return table


class ScaledProblem:
    """The smooth variables are measured from a centre, in their sizes or their logarithms. Others are held.

    A point's values are its cost, and then one for each limit, which is met at zero or below.
    """

    def __init__(self, start: Candidate, context: Context, ask: Ask) -> None:
        self.best, self._context, self._ask, self._held = start, context, ask, start.x
        self._free = free = np.flatnonzero(context.is_smooth(start.x))
        box = context.box
        least_on = np.minimum(ON_FROM * box.sizes(start.x), start.x)
        least = np.where(context.is_semicontinuous, least_on, box.lower)
        self._lower, self._upper, self._is_wide = least[free], box.upper[free], box.is_wide[free]
        # Logarithms suit products, but flatten a sum's small terms. So passes take turns, and start with them
        # only where the user has given both ends of a wide range.
        self._may_be_log = self._is_wide & ((self._lower >= 0) | (self._upper <= 0))
        self._is_log_first = ~box.is_open[free] & (np.sign(box.lower) * np.sign(box.upper) > 0)[free]
        self.has_logarithms = bool(self._may_be_log.any())
        self.differences = Differences(self._measure, self._lower, self._upper)
        self.equality_count = 0
        self.x, self._values, self._jacobian = start.x[free], np.empty(0), np.empty(0)
        self._last_slopes = np.empty(0)

    def centre(self, number: int) -> None:
        """Measure from the present point, and choose each variable's size for the pass of this number."""
        x, width = self.x, self._upper - self._lower
        usual = np.where(self._is_wide, self._context.box.sizes(self._whole(x[None])[0])[self._free], width)
        # Measured against itself, a value near zero gains digits but can hardly grow. So passes take turns.
        is_small = (x != 0) & (np.abs(x) < np.where(self._is_wide, SMALL_IN_WIDE, SMALL) * usual)
        is_turn = np.where(self._is_wide, self._is_log_first == (number % 2 == 0), number in (2, 4, 6))
        self.has_small_values, self._follows_x = bool(is_small.any()), self._is_wide | (is_small & is_turn)
        self._centre, self.sizes = x, np.where(is_small & is_turn, np.abs(x), usual)
        self._is_log = self._may_be_log & is_turn & (x != 0)
        self._place, self._jacobian = np.zeros(len(x)).tobytes(), np.empty(0)
        if not self._values.size:
            self._values = self._measure(x[None])[:, 0]
        if self.differences.noise is not None or (number == 0 and self._context.has_coarse_values):
            self._adapt()
        self._grow_faint_sizes(usual, width)
        ends = np.array([self._lower, self._upper])
        folds = np.clip(np.log(ends / x) * np.sign(x), -FOLDS, FOLDS)
        self._ends = np.where(self._is_log, folds, (ends - x) / self.sizes)
        self.bounds = np.where(np.abs(self._ends) > REMOTE, np.inf * np.sign(self._ends), self._ends)
        self._ends = np.where(self._is_log & (np.abs(self._ends) == FOLDS), np.inf * self._ends, self._ends)
        self.coarse_sizes = np.maximum(self.sizes, 0.1 * np.minimum(usual, 1.0))

    @property
    def is_outside(self) -> bool:
        return bool((self._values[1:] > 0).any()) or self._values[0] == math.inf

    def use_central_differences(self) -> None:
        self.differences.is_central, self._jacobian = True, np.empty(0)

    def return_to_best(self) -> None:
        self.x, self._values, self._place = self.best.x[self._free], np.empty(0), b""

    def check_precision(self) -> None:
        """Make sure that differences, or the user's jac, foretell the values. If not, find the cause."""
        if self.differences.noise is not None:
            return
        if self.differences.predicts(self.x, self._values, jacobian := self._slopes(), self._direction()):
            return
        direction, slopes, errors = self._adapt()
        context = self._context
        if context.gradients and self.differences.noise is None:
            allowed = errors + 0.01 * np.abs(jacobian) @ np.abs(direction)
            allowed = allowed + 1e9 * rounding(self.x, self._values, jacobian)
            if (np.abs(slopes - jacobian @ direction) > allowed).any():
                context.gradients = None
                context.assessment.warnings.append(
                    "A jac does not match the slope of its function, so differences were used. Check its"
                    " formula."
                )
                self._jacobian = np.empty(0)

    def values(self, unit: Floats) -> Floats:
        """Return the cost and the limits, which are infinite where the problem is undefined."""
        if unit.tobytes() != self._place:  # SciPy asks for the cost and the limits in separate calls
            if not np.isfinite(unit).all():
                raise NoGradient
            x = self._centre + unit * self.sizes
            if self._is_log.any():
                x = np.where(self._is_log, self._centre * np.exp(unit * np.sign(self._centre)), x)
            # A method that ends on a bound is there only to rounding error.
            near = self._ends * (1 - 1e-15)
            x = np.where(unit <= near[0], self._lower, np.where(unit >= near[1], self._upper, x))
            self._place, self.x = unit.tobytes(), np.minimum(np.maximum(x, self._lower), self._upper)
            self._values, self._jacobian = self._measure(self.x[None])[:, 0], np.empty(0)
            if self._values[0] == math.inf:
                self._try_just_inside()
        return self._values

    def _try_just_inside(self) -> None:
        """A formula such as log(x) is often undefined on a bound, and nowhere else."""
        inward = (self.x == self._lower) * 1.0 - (self.x == self._upper)
        if (inward := np.where(self.x == self._centre, 0.0, inward)).any():
            self.x = self.x + inward * INSET * np.minimum(self.sizes, np.abs(self._centre - self.x))
            self._values = self._measure(self.x[None])[:, 0]

    def jacobian(self, unit: Floats) -> Floats:
        self.values(unit)
        return self._slopes() * np.where(self._is_log, np.abs(self.x), self.sizes)

    def rounding(self, unit: Floats) -> Floats:
        values = self.values(unit)
        return rounding(self.x, values, self._last_slopes)

    def end(self) -> Candidate:
        """Return the best point, with what the step has learnt about it."""
        return replace(self.best, noise=self._noise_in_cost(), loose_equalities=self._loose())

    def _noise_in_cost(self) -> float:
        """Noise in an active limit moves the end, and so the cost, by the ratio of their gradients."""
        noise = self.differences.noise
        if noise is None or not self._last_slopes.size:
            return 0.0
        norms = np.linalg.norm(self._last_slopes * self.sizes, axis=1)
        is_active = (limits_table(self._best_values)[:, 0] > -30 * noise) & (norms > 0)
        is_active[0] = False
        return float(noise[0] + norms[0] * (noise / norms)[is_active].sum())

    def _slopes(self) -> Floats:
        if self._values[0] == math.inf:
            raise NoGradient
        if not self._jacobian.size:
            self._last_slopes = self._jacobian = self._derivatives(np.arange(len(self.x)))
        return self._jacobian

    def _derivatives(self, which: Ints) -> Floats:
        linear_sizes = np.maximum(self.sizes, np.abs(self.x) * self._follows_x)
        sizes = np.where(self._is_log, np.abs(self.x), linear_sizes)
        by_differences = partial(self.differences.jacobian, self.x, sizes=sizes, which=which)
        caller = self._context.gradients
        if caller is None:
            return by_differences(values=self._values)
        self._context.extra_work += len(which)
        given = self._ask(partial(caller.jacobian, self._whole(self.x[None])[0]))[:, self._free[which]]
        given = np.vstack([given, -given[len(given) - self.equality_count :]])
        lacks = ~np.isfinite(given).all(axis=1)
        if lacks[0]:
            given[lacks] = by_differences(values=self._values)[lacks]
        elif lacks.any():

            def constraints(points: Floats) -> Floats:
                return limits_table(self._ask(partial(caller.without_objective, self._whole(points))))

            given[lacks] = by_differences(values=self._values, measure=constraints)[lacks]
        return given

    def _grow_faint_sizes(self, usual: Floats, width: Floats) -> None:
        """Enlarge each size that is so small that no value feels a step of it."""
        for _ in range(GROWTHS):
            slopes = self._slopes()
            errors = rounding(self.x, self._values, slopes)
            felt = np.abs(slopes) * self.differences.share * self.sizes > FAINT * errors[:, None]
            # At a minimum every slope is faint, so a size grows past the usual only if nothing moved at all.
            most = np.where(slopes.any(axis=0) | (self._context.gradients is not None), usual, width)
            faint = np.flatnonzero(~felt.any(axis=0) & (self.sizes < np.minimum(most, width)) & ~self._is_log)
            if not faint.size:
                return
            self.sizes[faint] = np.minimum(self.sizes * GROWTH, np.minimum(most, width))[faint]
            slopes[:, faint] = self._derivatives(faint)

    def _direction(self) -> Floats:
        """Return a random direction, one size long in each variable, with room to move along it."""
        x, rng = self.x, self._context.rng
        signs = rng.choice([-1.0, 1.0], len(x))
        room = np.where(signs > 0, self._upper - x, x - self._lower)
        lengths = np.maximum(self.sizes, 1e-4 * np.abs(x) * (self._upper - self._lower > 1e-3 * np.abs(x)))
        return np.where(room < 0.1 * lengths, -signs, signs) * rng.uniform(0.5, 1.0, len(x)) * lengths

    def _adapt(self) -> tuple[Floats, Floats, Floats]:
        direction = self._direction()
        slopes, errors = self.differences.adapt(self.x, self._values, direction)
        if self.differences.noise is not None:
            self._jacobian, self._context.has_coarse_values = np.empty(0), True
            if self.differences.looks_random:
                self._context.to_repeat = self._whole(self.x[None])[0]
        return direction, slopes, errors

    def _loose(self) -> tuple[tuple[int, bool], ...]:
        """Return the equalities that the best point misses by much, though it is within their tolerance."""
        count = self.equality_count
        if not count or not self._last_slopes.size or self.best.violation:
            return ()
        best, free = self._best_values, self._free
        slopes = (self._last_slopes[-2 * count : -count] - self._last_slopes[-count:]) / 2
        x, sizes = self.best.x[free], self._context.box.sizes(self.best.x)[free]
        h, tolerance, known = best.h[0], best.tolerance[0], self._context.best_step
        wide = loose_equalities(h, tolerance, slopes, x, sizes, len(x) == len(self._held))
        loose = dict.fromkeys(wide, False)
        if known is None or self.best < known:  # this costs evaluations, so only the best step does it

            def measure(points: Floats) -> Floats:
                return self._ask(self._whole(points)).h

            squares = are_squares(h, tolerance, slopes, x, sizes, (self._lower, self._upper), measure)
            loose |= dict.fromkeys(squares, True)
        return tuple(loose.items())

    def _whole(self, points: Floats) -> Floats:
        if points.shape[1] == len(self._held):
            return points
        whole = self._held[None].repeat(len(points), axis=0)
        whole[:, self._free] = points
        return whole

    def _measure(self, points: Floats) -> Floats:
        whole = self._whole(points)
        found: Evaluation = self._ask(whole)
        i = best_first(found.cost, found.violation)[0] if len(points) > 1 else 0
        is_better = (found.violation[i], found.cost[i]) < (self.best.violation, self.best.cost)
        if is_better:
            self.best = Candidate(whole[i].copy(), found.cost.item(i), found.violation.item(i))
        if is_better or not self._values.size:
            self._best_values, self.equality_count = found._take([i]), found.h.shape[1]
        return limits_table(found)
