"""Find the points of a front that lag behind their neighbours, and look for points that dominate them.

A point can be best in one objective by a hair, and far behind in the others. Random trials then seldom
dominate it. But a true front can be steep too, so no point is dropped for its slope alone.
"""

from typing import cast

import numpy as np

from chtcore.problems.box import Box
from chtcore.problems.evaluation import VectorEvaluation
from chtcore.search.front.archive import Archive, Batch
from chtcore.search.front.projection import MOST_PROBED, Projector
from chtcore.search.optimiser import Steps
from chtcore.search.optimisers.repair import STEP, constraint_rows, jacobians
from chtcore.support.arrays import Floats

# A point lags if it loses EXCHANGE times as much to another as it gains, with SLIGHT added to the gain.
EXCHANGE, SLIGHT = 1.05, 0.001
CAUGHT_UP = 0.03  # a challenge fails when no more than this share of its first lead is left
SETTLED = 0.03  # of the front's extent
MOST_STEPS, MOST_AT_ONCE = 30, 100
PUSH, LEAST_PUSH, FAR_SHORT = 0.025, 0.002, 0.25  # gains at an end
PUSH_STEPS = 3
NEAR_ZERO = 0.001  # of the front's extent: a smaller best value gives no scale
MARGIN = 0.002  # of a step's effect on a limit, so that the step ends inside
FIRST_PROBE, LEAST_PROBE = 1e-5, 1e-11  # finite differences, as shares of the ranges


class FrontPolisher:
    """A laggard's leader is the point that comes nearest to dominating it.

    Newton steps move a copy of the leader until it is feasible and dominates the laggard. Only then does it
    join the archive, since a point on the way could be a laggard itself.
    """

    def __init__(self, box: Box, archive: Archive) -> None:
        self._box, self._archive, self._projector = box, archive, Projector(box)
        self._tried: set[bytes] = set()

    def push_ends(self, front: Batch, evaluations: int) -> Steps[bool]:
        """Better each end, since DE can stall short of it. Return whether one is likely to be short still.

        That is so if it was gaining when these evaluations ran out, or if DE had left it far short. A gain is
        measured against the front's extent, or the best value itself if that is smaller. A least risk that
        could be halved matters, however small it is beside the largest.
        """
        self._measure(front[1].costs)
        first = best = front[1].costs.min(axis=1)
        gains = PUSH * np.minimum(10 * self._scales(best), 2 * self._extent)
        for _ in range(MOST_STEPS):
            is_pushed = gains > LEAST_PUSH * self._scales(best)
            evaluations -= int(is_pushed.sum()) * PUSH_STEPS * (len(self._projector.moved) + 1)
            if not is_pushed.any() or evaluations < 0:
                break
            points, values = front
            ends = values.costs.argmin(axis=1)[is_pushed]
            values = values._take(ends)
            room = np.where(np.eye(len(best)), -gains, 1e6 * self._extent[:, None])  # the others may worsen
            ceilings = values.costs + room[:, is_pushed]
            yield from self._overtake(ceilings, self._box.snap(points[ends]), values, PUSH_STEPS)
            front = self._archive.front() or front
            before, best = best, front[1].costs.min(axis=1)
            gains = np.where(best < before, gains, gains / 3)
        return bool(((first - best) / self._scales(best) > np.where(is_pushed, PUSH, FAR_SHORT)).any())

    def _scales(self, best: Floats) -> Floats:
        extent, size = 2 * self._extent, np.abs(best)
        return np.where(size > NEAR_ZERO * extent, np.minimum(size, extent), extent)

    def challenge(self, front: Batch, evaluations: int) -> Steps[bool]:
        """Challenge the worst laggards, with a part of these evaluations. Return whether there were any."""
        points, values = front
        costs, dim = values.costs, len(self._projector.moved)
        self._measure(costs)
        fresh = np.flatnonzero([each.tobytes() not in self._tried for each in costs.T])
        behind = self._behind(costs[:, fresh, None], costs[:, None])
        ratios = np.maximum(behind, 0).sum(axis=0) / (np.maximum(-behind, 0).sum(axis=0) + SLIGHT)
        lags = ratios.max(axis=1)
        most = min(MOST_AT_ONCE, evaluations // (8 * (dim + 1)), MOST_PROBED // (dim * self._box.dim))
        worst = np.argsort(-lags, kind="stable")[: max(most, 1)]
        if not len(worst := worst[lags[worst] > EXCHANGE]):
            return False
        ceilings, leaders = costs[:, fresh[worst]], ratios[worst].argmax(axis=1)
        self._tried.update(each.tobytes() for each in ceilings.T)
        # The worst point in an objective may have no neighbour to lag behind, so it is its own leader.
        corners = costs.argmax(axis=1)
        ceilings = np.hstack([ceilings, costs[:, corners] - np.diag(PUSH * self._extent)])
        leaders = np.r_[leaders, corners]
        starts = self._box.snap(points[leaders]), values._take(leaders)
        yield from self._overtake(ceilings, *starts, MOST_STEPS)
        return True

    def _measure(self, costs: Floats) -> None:
        """Take the front's extent without its outer tenths, so that no laggard sets the scale."""
        ordered, skipped = np.sort(costs / 2, axis=1), costs.shape[1] // 10
        extent = ordered[:, -1 - skipped] - ordered[:, skipped]
        self._extent = np.where(extent > 0, extent, np.maximum(ordered[:, -1] - ordered[:, 0], 1e-300))

    def _behind(self, costs: Floats, others: Floats) -> Floats:
        return np.clip(((costs / 2 - others / 2).T / self._extent).T, -1e99, 1e99)

    def _overtake(
        self, ceilings: Floats, points: Floats, values: VectorEvaluation, steps: int
    ) -> Steps[None]:
        least_lead = CAUGHT_UP * self._behind(ceilings, values.costs).max(axis=0)
        probe, last_errors = np.full(len(points), FIRST_PROBE), np.zeros(_rows(values).shape)
        for _ in range(steps):
            errors, sizes = _rows(values), self._box.sizes(points)
            probed = probe[:, None] / STEP * sizes
            jacobian = yield from jacobians(self._box, points, errors, self._projector.moved, probed, _rows)
            errors[: len(ceilings)] -= ceilings
            # Near the bottom of a square, each step leaves a quarter of the error, and twice the step none.
            is_square = (errors > 0.2 * last_errors) & (errors < 0.3 * last_errors)
            aimed = np.where(is_square, 2 * errors, errors)
            tried = self._stepped(points, jacobian, aimed.T, len(errors) - values.h.shape[1])
            values = cast(VectorEvaluation, (yield tried))
            has_won = (values.violation == 0) & (values.costs <= ceilings).all(axis=0)
            self._archive.add(tried[has_won], values._take(has_won))
            lead = self._behind(ceilings, values.costs).max(axis=0)
            # One that won by little is about as near to the true front as challenges can bring it.
            self._tried.update(each.tobytes() for each in values.costs.T[has_won & (lead < SETTLED)])
            move = (np.abs(tried - points) / np.maximum(sizes, 1e-300)).max(axis=1)
            if not len(i := np.flatnonzero(~has_won & (lead > least_lead) & (move > 0))):
                return
            ceilings, points, values = ceilings[:, i], tried[i], values._take(i)
            least_lead, last_errors = least_lead[i], errors[:, i]
            probe = np.clip(move[i] / 100, LEAST_PROBE, FIRST_PROBE)

    def _stepped(self, points: Floats, jacobian: Floats, errors: Floats, inequalities: int) -> Floats:
        """Meet the linearised limits. Each one that a step would break is held too, and the step redone."""
        jacobian = np.nan_to_num(jacobian, posinf=0, neginf=0)
        is_inequality = np.arange(errors.shape[1]) < inequalities
        is_held, effect = (errors > 0) | ~is_inequality, np.abs(errors)
        for _ in range(4):
            wanted = -(errors + MARGIN * effect * is_inequality) * is_held
            tried = self._projector.stepped(points, jacobian * is_held[..., None], wanted, rounds=12)
            change = (jacobian @ (tried - points)[:, self._projector.moved, None])[..., 0]
            is_broken = (errors + change > 0) & ~is_held
            if not is_broken.any():
                break
            is_held, effect = is_held | is_broken, np.where(is_broken, np.abs(change), effect)
        return tried


def _rows(values: VectorEvaluation) -> Floats:
    """Return each cost, then each g and then each h, one a row."""
    return np.vstack([values.costs, constraint_rows(values)])
