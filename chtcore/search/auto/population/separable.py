"""Where f and the constraints are sums of one term for each variable, scan each variable alone.

The scans then give the values of every combination of their points. A linear program chooses the best, as in
separable programming (Miller 1963). That crosses ridges which hold a local step and a population alike.
"""

import math
from collections.abc import Callable

import numpy as np

from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.auto.local_step import local_step
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats, Ints

ACROSS, NEARBY = 96, 32  # the points of a scan: over the variable's whole range, and around its value
REACH = 0.05  # of the nearby points, as a share of the range
SPLITS, COUPLING = 3, 0.01  # the tests of separability, and the share by which each may be off
ATTEMPTS = 4  # to find points for those tests at which the problem is defined
MOST_ENTRIES = 500_000  # of the linear program


class LineScans:
    """`affordable` gives the evaluations that one scan of every variable may take now."""

    def __init__(self, context: Context, affordable: Callable[[], int]) -> None:
        self._context, self._affordable = context, affordable
        self._applies: bool | None = None
        self._last: Candidate | None = None

    def improved(self, best: Candidate) -> Steps[Candidate]:
        """Scan from `best`, and again from each better point that this leads to. Return the last of them."""
        context = self._context
        which = np.flatnonzero(context.is_smooth(best.x) & ~context.box.is_wide)
        if len(which) < 2 or best.cost == math.inf or context.has_coarse_values:
            return best
        while len(which) * (ACROSS + NEARBY) <= self._affordable():
            if self._applies is None:
                table = yield from _split_moves(best.x, which, context)
                entries = len(table) * len(which) * (ACROSS + NEARBY)
                self._applies = entries <= MOST_ENTRIES and _is_separable(table)
            if not self._applies or (self._last and context.are_alike(best, self._last)):
                break
            self._last = best
            for start in (yield from _best_combinations(best, which, context)):
                if (end := (yield from local_step(start, context))[1]).improves_on(best, context.box):
                    best = end
                    break
        return best


def _split_moves(x: Floats, which: Ints, context: Context) -> Steps[Floats]:
    """Return the values at `x`, at a random point, and with each half of the variables moved there alone.

    An undefined value says nothing of separability, so each further attempt goes half as far from `x`.
    """
    rng, far, is_moved = context.rng, x.copy(), np.zeros((SPLITS, len(x)), dtype=bool)
    for attempt in range(ATTEMPTS):
        far[which] = context.box.sample(1, rng)[0, which]
        far += (1 - 0.5**attempt) * (x - far)
        is_moved[:, which] = [rng.permutation(len(which)) % 2 for _ in range(SPLITS)]
        points = np.vstack([x, far, np.where(is_moved, far, x), np.where(is_moved, x, far)])
        if np.isfinite(table := limits_table((yield points))).all():
            break
    return table


def _is_separable(table: Floats) -> bool:
    """Return whether moving some variables, and moving the others, add up to moving them all."""
    if not np.isfinite(table).all():
        return False
    with np.errstate(all="ignore"):
        both, some, others = np.split(table[:, 1:] - table[:, :1], [1, 1 + SPLITS], axis=1)
        return bool((np.abs(some + others - both) <= COUPLING * (np.abs(some) + np.abs(others))).all())


def _best_combinations(best: Candidate, which: Ints, context: Context) -> Steps[list[Floats]]:
    """Return the linear program's choice, and then its second choice if it is torn between two."""
    levels, tables = _levels(best.x, which, context), []
    for i, row in zip(which, levels, strict=True):
        points = np.tile(best.x, (len(row), 1))
        points[:, i] = row
        tables.append(limits_table((yield points)))
    if (shares := _shares(np.stack(tables, axis=1))) is None:
        return []
    rows, (first, second) = np.arange(len(which)), np.argsort(-shares, axis=1, kind="stable")[:, :2].T
    is_torn = shares[rows, second] > 1e-6
    starts = np.tile(best.x, (2, 1))
    starts[:, which] = levels[rows, [first, np.where(is_torn, second, first)]]
    return list(starts if is_torn.any() else starts[:1])


def _levels(x: Floats, which: Ints, context: Context) -> Floats:
    """Return a row of values for each variable, with its present one first."""
    low, high, here = context.box.lower[which, None], context.box.upper[which, None], x[which, None]
    across, nearby = ((np.arange(n) + context.rng.random((len(which), 1))) / n for n in (ACROSS, NEARBY - 1))
    levels = np.hstack([here, low + (high - low) * across, here + (high - low) * REACH * (2 * nearby - 1)])
    return np.clip(levels, low, high)


def _shares(tables: Floats) -> Floats | None:
    """Mix each variable's levels for the least cost within the limits, and return each level's share.

    `tables` is indexed by value, variable and level. No more variables are mixed than there are limits.
    """
    from scipy import sparse
    from scipy.optimize import linprog

    here, (_, count, size) = tables[:, 0, 0], tables.shape
    with np.errstate(all="ignore"):
        changes = tables - here[:, None, None]
        is_defined = np.isfinite(changes).all(axis=0)
        changes = np.where(is_defined, changes, 0.0)
        scales = np.abs(changes).max(axis=(1, 2), initial=1e-300)
        rows = (changes / scales[:, None, None]).reshape(len(here), -1)
        room = np.clip(-here / scales, -2 * count, 2 * count)
    sums = sparse.kron(sparse.eye_array(count), np.ones((1, size))), np.ones(count)
    bounds = np.column_stack([np.zeros(count * size), is_defined.ravel()])
    found, is_broken = linprog(rows[0], rows[1:], room[1:], *sums, bounds), room[1:] < 0
    if is_broken.any() and found.x is None:  # the scans are too coarse to show a feasible point, so get close
        broken, met = rows[1:][is_broken], rows[1:][~is_broken]
        found = linprog(broken.sum(axis=0), met, room[1:][~is_broken], *sums, bounds)
    elif not is_broken.any() and found.x is not None and found.fun >= 0:
        return None
    return None if found.x is None else found.x.reshape(count, size)
