"""Find variables that act only very close to zero or to a bound, as a rate of 1e-7 does in [0, 1].

Random starts all land on the plateau beside such a place, where they would seem to agree.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.assessment import UnboundedRay
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.auto.unbounded import falls_steadily
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats

NEAR = 1e-3
COARSE_SCAN, SCAN = np.array([1.0, NEAR, 0.0]), np.geomspace(0.1, 1e-30, 30)  # as shares of a side
DEEPEST = 12  # of those shares
CROWDED = 0.1  # of a side's whole change, within NEAR of its end
FLAT, FELT = 1e-9, 1e-6  # shares of a value, and of its largest change


class HalfRange(NamedTuple):
    """These variables run from their `ends` over their signed `lengths`."""

    which: list[int]
    ends: Floats
    lengths: Floats

    def points(self, x: Floats, shares: Floats, box: Box) -> Floats:
        points = np.tile(x, (len(shares), 1))
        points[:, self.which] = self.ends + shares[:, None] * self.lengths
        return np.clip(points, box.lower, box.upper)


def narrowed(best: Candidate, context: Context) -> Steps[Box | None]:
    """Return the box with each such variable's range cut to where it acts, or None if there is none.

    If f falls without end towards a point where it is undefined, as log(x) does, that is recorded instead.
    """
    box = context.box
    if not (sides := _sides(best.x, box)):
        return None
    values = yield np.vstack([side.points(best.x, COARSE_SCAN, box) for side in sides])
    glances = np.split(limits_table(values), len(sides), axis=1)
    doubtful = [pair for pair in zip(sides, glances, strict=True) if _may_hide_something(pair[1])]
    # In exp(-1e6 * (a + b)), neither variable acts until both are small.
    flat = {side.which[0]: (side, table) for side, table in doubtful[::-1] if (table[0] == table[0, 0]).all()}
    if len(flat) > 1:
        together = HalfRange(list(flat), *(np.hstack([side[k] for side, _ in flat.values()]) for k in (1, 2)))
        doubtful.append((together, limits_table((yield together.points(best.x, COARSE_SCAN, box)))))
    ranges: dict[int, Floats] = {}
    rivals: dict[int, Candidate] = {}
    for side, glance in doubtful:
        values = yield (points := side.points(best.x, SCAN, box))
        nears_a_pole = glance[0, -1] == np.inf and not values.violation[-DEEPEST:].any()
        if nears_a_pole and falls_steadily(values.cost[-DEEPEST:]):
            context.assessment.escape = UnboundedRay(dict.fromkeys(side.which, f"near {side.ends[0]:g}"), [])
            return None
        rival = Candidate.best_of(points, values)
        share = _edge_of_plateau(glance[:, 0], limits_table(values))
        if rival < best and not rival.equals_in_value(best):
            place = np.abs((rival.x[side.which] - side.ends) / side.lengths).max()
            share = min(max(share, 10 * place) if share else place / NEAR, 1.0)
        for i, end, length in zip(*side, strict=True):
            if end + share * length != end and (i not in rivals or rival < rivals[i]):
                ranges[i], rivals[i] = np.sort([end, end + share * length]), rival
    if not ranges:
        return None
    ends, given = np.array([box.lower, box.upper]), box.given.copy()
    ends[:, list(ranges)] = given[:, list(ranges)] = np.transpose(list(ranges.values()))
    return replace(box, lower=ends[0], upper=ends[1], given=given, start=np.clip(box.start, *ends))


def _sides(x: Floats, box: Box) -> list[HalfRange]:
    """A wide range that does not hold zero has none, since the search already covers its logarithm."""
    sides = []
    for i in np.flatnonzero(~box.discrete & (box.upper > box.lower)).tolist():
        low, high = box.lower[i], box.upper[i]
        if box.is_wide[i] and not low <= 0 <= high:
            continue
        pairs = [(0.0, high), (0.0, low)] if low < 0 < high else [(low, high), (high, low)]
        longest = max(abs(x[i]), 1.0) if box.is_wide[i] else np.inf
        for end, other in sorted(pairs, key=lambda pair: abs(pair[0])):
            if not (end and box.is_wide[i]):
                sides.append(HalfRange([i], np.array([end]), np.clip([(other - end) / 2], -longest, longest)))
    return sides


def _may_hide_something(glance: Floats) -> bool:
    far, near, end = glance.T
    if far[0] == near[0] == end[0] or end[0] == np.inf:
        return True
    with np.errstate(invalid="ignore"):
        return bool((np.abs(near - end) > CROWDED * np.abs(far - end)).any())


def _edge_of_plateau(far: Floats, scan: Floats) -> float:
    """Return the share of the side beyond which some value that does change stays flat, or else zero."""
    with np.errstate(invalid="ignore"):
        changes = np.abs(scan - far[:, None])
    is_flat = changes[:, 0] <= FLAT * np.abs(far)
    changes = np.nan_to_num(changes[is_flat], posinf=0.0)
    is_felt = changes > np.maximum(FELT * changes.max(axis=1), 10 * FLAT * np.abs(far[is_flat]))[:, None]
    return float(10 * SCAN[is_felt.any(axis=0)].max(initial=0.0))
