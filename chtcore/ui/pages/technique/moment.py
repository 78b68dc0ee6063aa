"""Stop a run of the reader's technique at one moment, and find how it and π would judge any pair then."""

from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TypeGuard

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.handlers import Handler, Pi, TypedHandler
from chtcore.handlers.names import handler_named, method_name
from chtcore.handlers.technique import Duel, one_digit
from chtcore.handlers.typed import STATISTICS, statistics_of
from chtcore.method import theta
from chtcore.problems import get_problem
from chtcore.search.lockstep import Runs, run_with_handlers
from chtcore.support.arrays import Bools, Floats, Ints
from chtcore.ui.pages.technique.exact import exact_verdict
from chtcore.ui.parts.runs.exercises import Exercise

ROUNDS = 100
SIDE = 150  # cells along each axis of the plane
MIXED = 2  # beside the verdicts −1, 0 and 1: pairs with the same y and z differ
PAIRS, STEPS = 3000, 40  # random pairs, whose values are multiples of about this share of their range
MOST_CHECKED = 20  # pairs, in the search for one that rounding does not decide
NUDGE = 1e-9
APART = 0.2  # between two marks, where the plane is 2 wide
# Many pairs have one cell's y and z. These five are tried, as shares of the range left for f₂ and for v₂.
PLACES = np.array([[0.5, 0.03, 0.03, 0.97, 0.97], [0.5, 0.03, 0.97, 0.03, 0.97]])[..., None, None]


@dataclass(frozen=True)
class Ranges:
    """The least f, the range of f and the largest violation, over a problem's box."""

    least_f: float
    f_range: float
    v_max: float

    def place(self, duel: Duel) -> list[float]:
        return _places(np.array(duel), self).round(4).tolist()


@dataclass(frozen=True, eq=False)
class Verdicts:
    """Both handlers have been updated with the same population."""

    yours: Handler
    pi: Handler
    ranges: Ranges
    feasible_share: float
    state: tuple[float, ...]  # t, and then the population's STATISTICS

    @cached_property
    def planes(self) -> tuple[Ints, Ints]:
        return plane_of(self.yours, self.ranges), plane_of(self.pi, self.ranges)

    @cached_property
    def disagreement(self) -> tuple[Duel | None, float]:
        """A typical pair on which the two differ, and the share of random pairs on which they do."""
        pairs = _random_pairs(self.ranges)[0]
        yours, pi = self.yours.compare(*pairs), self.pi.compare(*pairs)
        # An opposite verdict says more than a tie does. Its mirror image is left out, since it says the same.
        typical = self._typical((yours < 0) & (pi > 0), pairs)
        if typical is None:
            typical = self._typical(yours < pi, pairs)
        return None if typical is None else Duel(*pairs[:, typical].tolist()), float(np.mean(yours != pi))

    @cached_property
    def twins(self) -> tuple[Duel, Duel] | None:
        """Two pairs with the same y and z, to which the reader's technique gives different verdicts."""
        if self.yours.is_pairwise:  # it sees only y and z
            return None
        pairs, moved = _random_pairs(self.ranges)
        differ = self.yours.compare(*pairs) < self.yours.compare(*moved)
        if duel := self.disagreement[0]:  # the two marks must not hide each other
            gaps = _places(pairs, self.ranges) - _places(np.array(duel)[:, None], self.ranges)
            differ &= np.abs(gaps).max(axis=0) > APART
        if (i := self._typical(differ, pairs, moved)) is None:
            return None
        return Duel(*pairs[:, i].tolist()), Duel(*moved[:, i].tolist())

    def _typical(self, chosen: Bools, *tables: Floats) -> int | None:
        """Return a chosen pair near the median of them all, on the plane, whose verdicts hold on paper."""
        if not len(indices := np.flatnonzero(chosen)):
            return None
        places = _places(tables[0][:, indices], self.ranges)
        distances = np.abs(places - np.median(places, axis=1, keepdims=True)).sum(axis=0)
        nearest = indices[distances.argsort(kind="stable")[:MOST_CHECKED]].tolist()
        return next((i for i in nearest if all(self._holds_on_paper(each[:, i]) for each in tables)), None)

    def _holds_on_paper(self, pair: Floats) -> bool:
        if not has_score(self.yours):  # a verdict that a nudge leaves alone is not one of rounding
            return len({self.yours.compare(pair[0] + NUDGE * side, *pair[1:]) for side in (-1, 0, 1)}) == 1
        state = dict(zip(("t", *STATISTICS), map(_as_written, self.state), strict=True))
        return exact_verdict(self.yours, list(map(_as_written, pair)), state) == self.yours.compare(*pair)


def _as_written(value: float) -> Fraction:
    return Fraction(str(value))


def has_score(handler: Handler) -> TypeGuard[TypedHandler]:
    return isinstance(handler, TypedHandler) and not handler.duel


def moment_of(handler: Handler, problem: str, progress: float) -> Verdicts:
    return _moment(method_name(handler), problem, progress)


@lru_cache(32)
def _moment(method: str, problem: str, progress: float) -> Verdicts:
    (runs, handlers), now = _run(method, problem), round(progress * ROUNDS)
    f, violation = runs.members[now, 0, :, 2:].T
    yours, pi = copy(handlers[now]), Pi()
    # π keeps its last scales while no member is infeasible, so it must see the moments before this one too.
    for earlier in runs.members[: now + 1, 0]:
        pi.update(earlier[:, 2], earlier[:, 3], progress)
    yours.update(f, violation, progress)
    state = progress, *statistics_of(f, violation)
    return Verdicts(yours, pi, ranges_of(problem), float(np.mean(violation == 0)), state)


@lru_cache(16)
def _run(method: str, problem: str) -> tuple[Runs, list[Handler]]:
    return run_with_handlers(Exercise.teaching(problem), handler_named(method), 1, ROUNDS)


@lru_cache
def ranges_of(problem: str) -> Ranges:
    landscape = Landscape.whole(get_problem(problem))
    return Ranges(float(landscape.values.cost.min()), *landscape.scales)


def plane_of(handler: Handler, ranges: Ranges) -> Ints:
    """Return the verdict in each cell, or MIXED. Rows run upwards in z, and columns rightwards in y."""
    middles = (np.arange(SIDE) + 0.5) / SIDE * 2 - 1
    y, z = ranges.f_range * middles, 2 * ranges.v_max * middles[SIDE // 2 :, None]
    f2 = ranges.least_f + np.maximum(-y, 0) + PLACES[0] * (ranges.f_range - np.abs(y))
    v2 = PLACES[1] * np.maximum(ranges.v_max - z, 0)
    v1 = np.where(z < ranges.v_max, v2 + z, np.maximum(z - ranges.v_max, 1e-9))  # above ϑ̄, x₂ is feasible
    verdicts = handler.compare(f2 + y, v1, f2, v2)
    upper = np.where((verdicts == verdicts[0]).all(axis=0), verdicts[0], MIXED)
    lower = upper[::-1, ::-1]  # the same pairs, the other way round
    return np.vstack([np.where(lower == MIXED, MIXED, -lower), upper])


@lru_cache
def _random_pairs(ranges: Ranges) -> tuple[Floats, Floats]:
    """Return pairs of round numbers as rows (f₁, v₁, f₂, v₂), and others with the same y and z."""
    rng = np.random.default_rng(1)
    f_step, v_step = one_digit(ranges.f_range / STEPS), one_digit(ranges.v_max / STEPS)
    least, most = np.ceil(ranges.least_f / f_step), (ranges.least_f + ranges.f_range) // f_step
    top = ranges.v_max // v_step
    f = rng.integers(int(least), int(most) + 1, (2, PAIRS))
    v = rng.integers(1, int(top) + 1, (2, PAIRS))
    v[rng.random((2, PAIRS)) <= 0.25] = 0
    f_shift = rng.integers(int(least) - f.min(axis=0), int(most) - f.max(axis=0) + 1)
    v_shift = rng.integers(1 - np.maximum(v.min(axis=0), 1), int(top) - v.max(axis=0) + 1)
    v_shift[~v.all(axis=0)] = 0  # shifting a feasible point's violation would change z
    steps = np.array([f_step, v_step] * 2)[:, None]
    counts = ([f[0] + a, v[0] + b, f[1] + a, v[1] + b] for a, b in ((0, 0), (f_shift, v_shift)))
    pairs, moved = (np.round(np.array(each) * steps, 10) for each in counts)
    return pairs, moved


def _places(pairs: Floats, ranges: Ranges) -> Floats:
    """Return y and z (Eq. 22), scaled so that the plane runs from −1 to 1."""
    f1, v1, f2, v2 = pairs
    z = theta(v1, ranges.v_max) - theta(v2, ranges.v_max)
    return np.array([(f1 - f2) / ranges.f_range, z / ranges.v_max / 2])
