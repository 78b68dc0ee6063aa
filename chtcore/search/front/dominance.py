"""Pareto dominance, non-dominated sorting and crowding (Deb, Pratap, Agarwal and Meyarivan 2002).

Scores have an objective in each row and a point in each column, and the smaller is better.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from chtcore.support.arrays import Bools, Floats, Ints

CELLS = 40  # along each objective
ROUNDINGS = 8  # units in the last place, by which a computed value may be off
CANCELLED = 1e-11


def no_worse(first: Floats, second: Floats) -> Bools:
    """Return for each of the first points, and each of the second, whether it is nowhere worse."""
    found = first[0][:, None] <= second[0]
    for ours, theirs in zip(first[1:], second[1:], strict=True):
        found &= ours[:, None] <= theirs
    return found


def fronts(tier: Floats, scores: Floats) -> Ints:
    """Return each point's front, from 0. The lower tier wins, and within a tier dominance decides."""
    weakly = no_worse(scores, scores)
    beats = weakly & ~weakly.T & (tier[:, None] == tier)
    depth, rivals, count = np.zeros(len(tier), np.int64), beats.sum(axis=0), 0
    while (is_next := rivals == 0).any():  # all tiers are peeled together
        depth[is_next], count = count, count + 1
        rivals -= beats[is_next].sum(axis=0) + is_next
    return np.unique(np.unique(tier, return_inverse=True)[1] * count + depth, return_inverse=True)[1]


def least_crowded(scores: Floats, count: int) -> Ints:
    """Return `count` points of one front, dropping first those that some other comes nearest to dominating.

    That is the shifted distance of Li, Yang and Liu (2014). Unlike the plain one, it also drops points that
    lag behind the front, which dominance seldom does with three objectives. The front's ends always stay.
    """
    halves = np.clip(scores, -1e300, 1e300) / 2
    extents = np.maximum(np.ptp(halves, axis=1, keepdims=True), 1e-300)
    shares = (halves - halves.min(axis=1, keepdims=True)) / extents
    gaps = np.zeros((size := scores.shape[1], size))
    for row in shares:
        gaps += np.maximum(row - row[:, None], 0) ** 2
    np.fill_diagonal(gaps, np.inf)
    gaps[scores.argmin(axis=1)] += len(scores) + 1
    is_kept, everyone = np.ones(size, bool), np.arange(size)
    while (surplus := int(is_kept.sum()) - count) > 0:
        nearest = gaps.argmin(axis=1)
        distances = np.where(is_kept, gaps[everyone, nearest], np.nan)
        order = distances.argsort(kind="stable")[: (surplus + 1) // 2]
        turn = np.full(size, size)
        turn[order] = everyone[: len(order)]
        dropped = order[turn[nearest[order]] >= turn[order]]  # of two close neighbours, only one goes
        is_kept[dropped], gaps[:, dropped] = False, np.inf
    return np.flatnonzero(is_kept)


def survivors(tier: Floats, scores: Floats, count: int) -> Ints:
    """Return the best `count` points: whole fronts, and then the least crowded of the next."""
    if len(tier) <= count:
        return np.arange(len(tier))
    front = fronts(tier, scores)
    last = np.sort(front)[count - 1]
    kept, rest = np.flatnonzero(front < last), np.flatnonzero(front == last)
    return np.concatenate([kept, rest[least_crowded(scores[:, rest], count - len(kept))]])


def undominated(scores: Floats) -> Ints:
    """Return the points that no other dominates, by the first objective. Of equal ones, the first stays."""
    order = np.lexsort(scores[::-1])
    rest = scores[1:, order]  # a point can now be dominated only by an earlier one
    if len(rest) == 1:
        return order[rest[0] < np.r_[np.inf, np.minimum.accumulate(rest[0])[:-1]]]
    # The kept points' last two objectives form a staircase, which falls from left to right (Kung and others
    # 1975).
    kept, across, down = [], list[float](), list[float]()
    for i, second, third in zip(order.tolist(), *rest.tolist(), strict=True):
        end = bisect_right(across, second)
        if end and -down[end - 1] <= third:
            continue
        start, end = bisect_left(across, second), bisect_right(down, -third)
        across[start:end], down[start:end] = [second], [-third]
        kept.append(i)
    return np.array(kept, dtype=np.int64)


def undominated_despite_rounding(scores: Floats) -> Ints:
    """Return the points of a front that stay on it if values that differ only by rounding count as equal."""
    errors = _rounding_errors(scores)
    covers = no_worse(scores - errors, scores + errors)
    np.fill_diagonal(covers, False)
    is_kept, suspects = np.ones(len(covers), bool), np.flatnonzero(covers.any(axis=1))
    # A point that covers more goes first. Only a kept point drops others, so that errors do not add up.
    for i in suspects[np.argsort(-covers[suspects].sum(axis=1), kind="stable")]:
        if is_kept[i] and not (covers[:, i] & ~covers[i] & is_kept).any():
            is_kept &= ~covers[i]
    return np.flatnonzero(is_kept)


def _rounding_errors(scores: Floats) -> Floats:
    """Return how far off each value may be.

    Where large terms have cancelled, as in 0.1 + 0.2 − 0.3, the error is that of the terms. It shows as
    zeros in the last bits, which a value that is truly tiny does not have. Whole numbers have them too, so
    this part is held to a tiny share of the objective's range.
    """
    fractions, exponents = np.frexp(scores)
    digits = np.abs(fractions * 2**53).astype(np.int64)
    last_bit = np.ldexp((digits & -digits).astype(float), exponents - 53)
    most = CANCELLED * np.ptp(scores / 2, axis=1, keepdims=True)
    return ROUNDINGS * np.maximum(np.abs(scores) * 2**-53, np.minimum(last_bit, most))


def are_crowded(scores: Floats, chosen: Bools, members: Floats) -> Bools:
    """Return which `chosen` points share a cell with a better one, on a grid that spans the members."""
    ordered, indices = np.sort(members, axis=1), np.flatnonzero(chosen)
    low, high = ordered[:, 2:3], ordered[:, -3:-2]  # so that no wild member sets the grid
    with np.errstate(all="ignore"):
        shares = np.clip(np.nan_to_num((scores[:, indices] - low) / (high - low)), -50, 50)
    order = shares.sum(axis=0).argsort(kind="stable")
    places = np.floor(shares[:, order] * CELLS).astype(np.int64)
    cells = 10_000 ** np.arange(len(scores), dtype=np.int64) @ places
    is_crowded = chosen.copy()
    is_crowded[indices[order[np.unique(cells, return_index=True)[1]]]] = False
    return is_crowded
