"""Move trials onto their constraints by gradient repair, with Jacobians that are reused while they serve."""

import numpy as np

from chtcore.problems.box import Box
from chtcore.problems.evaluation import Evaluation
from chtcore.search.optimiser import Steps
from chtcore.search.optimisers.repair import constraint_rows, jacobians
from chtcore.support.arrays import Bools, Floats, Ints

MOST_STEPS, MOST_JACOBIANS = 12, 2  # for one trial
ENOUGH_PROGRESS = 0.5  # a step that leaves more than this share of the distance calls for a new Jacobian
OVERSHOOT = 0.01  # of an inequality's violation, so that a step ends inside
MOST_PROBED = 2_000_000  # coordinates in one batch of finite differences
KNOWN = 200  # Jacobians that are remembered


class Projector:
    """A trial starts with the Jacobian of the nearest repaired point, which Broyden's rule then corrects."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self.moved = np.flatnonzero(~box.discrete & (box.upper > box.lower))
        self._places, self._jacobians = np.empty((0, box.dim)), np.empty((0, 0, 0))

    def repaired(self, points: Floats, values: Evaluation) -> Steps[tuple[Floats, Evaluation]]:
        """Return each point's last place, which is feasible if the repair has worked."""
        box, moved = self._box, self.moved
        points, values = points.copy(), values.with_table(values.table.copy())
        errors, count = constraint_rows(values), len(points)
        jacobian, is_stale = self._nearest(points, len(errors))
        is_open, renewals = np.ones(count, bool), np.zeros(count, np.int64)
        is_held = np.arange(len(errors))[:, None].repeat(count, axis=1) >= values.g.shape[1]
        for _ in range(MOST_STEPS):
            is_open &= ~is_stale | (renewals < MOST_JACOBIANS)
            if len(i := np.flatnonzero(is_open & is_stale)):
                jacobian[i] = yield from jacobians(box, points[i], errors[:, i], moved, box.sizes(points[i]))
                renewals[i] += 1
            is_open &= np.isfinite(jacobian).all(axis=(1, 2))
            if not len(i := np.flatnonzero(is_open)):
                break
            is_held |= errors > 0  # an inequality that has been broken stays in, or steps would zigzag
            wanted = self._wanted_change(errors[:, i], is_held[:, i], values.g.shape[1])
            tried = self.stepped(points[i], jacobian[i] * is_held.T[i, :, None], wanted)
            found = yield tried
            change, step = (constraint_rows(found) - errors[:, i]).T, (tried - points[i])[:, moved]
            before = self._distance(points[i], jacobian[i], values._take(i))
            after = self._distance(points[i], jacobian[i], found)
            is_better = (after < before) | (found.violation == 0)
            is_stale[i] = ~(after < ENOUGH_PROGRESS * before)
            self._correct(jacobian, i[is_better], points, step[is_better], change[is_better])
            points[i[is_better]], values.table[:, i[is_better]] = tried[is_better], found.table[:, is_better]
            is_open[i] = (found.violation > 0) & (is_better | (renewals[i] == 0))
        self._remember(points, jacobian, (values.violation == 0) & np.isfinite(jacobian).all(axis=(1, 2)))
        return points, values

    def _ranges(self, points: Floats) -> Floats:
        return np.broadcast_to(self._box.sizes(points), points.shape)[:, self.moved]

    def _nearest(self, points: Floats, constraints: int) -> tuple[Floats, Bools]:
        """Return a Jacobian to start from for each point, and whether it must be measured instead."""
        if not len(self._places):
            return np.zeros((len(points), constraints, len(self.moved))), np.ones(len(points), bool)
        ranges = np.maximum(self._box.sizes(points[0]), 1e-300)
        known, new = ((each - points[0]) / ranges for each in (self._places, points))
        nearest = ((known * known).sum(axis=1) - 2 * new @ known.T).argmin(axis=1)
        return self._jacobians[nearest], np.zeros(len(points), bool)

    def _remember(self, points: Floats, jacobian: Floats, chosen: Bools) -> None:
        earlier = self._jacobians.reshape(-1, *jacobian.shape[1:])
        room = max(min(KNOWN, 2_000_000 // jacobian[0].size), 1)
        self._places = np.concatenate([self._places, points[chosen]])[-room:]
        self._jacobians = np.concatenate([earlier, jacobian[chosen]])[-room:]

    @staticmethod
    def _wanted_change(errors: Floats, is_held: Bools, inequalities: int) -> Floats:
        wanted = -errors * is_held
        wanted[:inequalities] = np.minimum(wanted[:inequalities], 0) * (1 + OVERSHOOT)
        return wanted.T

    def stepped(self, points: Floats, jacobian: Floats, wanted: Floats, rounds: int = 3) -> Floats:
        """Take the shortest step, in shares of the ranges. What would leave the box stops at its bound."""
        x, ranges = points[:, self.moved], self._ranges(points)
        low, high = self._box.lower[self.moved], self._box.upper[self.moved]
        step, is_free = np.zeros(x.shape), np.ones(x.shape, bool)
        with np.errstate(all="ignore"):
            for _ in range(rounds):
                scaled = np.nan_to_num(jacobian * (ranges * is_free)[:, None], posinf=0, neginf=0)
                lengths = np.maximum(np.abs(scaled).max(axis=2, keepdims=True), 1e-300)
                left = wanted[..., None] - jacobian @ (step * ~is_free)[..., None]
                inverse = np.linalg.pinv(scaled / lengths, 1e-8)
                shares = np.nan_to_num(inverse @ np.clip(left / lengths, -1e9, 1e9))
                aim = x + np.where(is_free, shares[..., 0] * ranges, step)
                inside = np.clip(aim, low, high)
                step, is_cut = inside - x, is_free & (aim != inside)
                if not is_cut.any():
                    break
                is_free &= ~is_cut
        moved = points.copy()
        moved[:, self.moved] = inside
        return moved

    def _distance(self, points: Floats, jacobian: Floats, values: Evaluation) -> Floats:
        """Return about how far each point is from its constraints, whatever their units."""
        with np.errstate(all="ignore"):
            lengths = np.maximum(np.abs(jacobian * self._ranges(points)[:, None]).max(axis=2), 1e-150)
            broken = np.hstack([np.maximum(values.g, 0), np.abs(values.h)])
            return np.where(values.violation < np.inf, (broken / lengths).sum(axis=1), np.inf)

    def _correct(self, jacobian: Floats, i: Ints, points: Floats, step: Floats, change: Floats) -> None:
        """Apply Broyden's rule, in shares of the ranges."""
        ranges = self._ranges(points[i])
        with np.errstate(all="ignore"):
            along = step / ranges / ranges / ((step / ranges) ** 2).sum(axis=1, keepdims=True)
            jacobian[i] += (change[..., None] - jacobian[i] @ step[..., None]) * along[:, None]
