"""Look for counterexamples to the properties that a technique might be expected to have.

Each trial is a duel as a run would hold it: a new point against a member of a population, at some moment.
Floating point suggests the counterexamples, and only one that also holds in exact arithmetic is kept.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from chtcore.figures.numbers import number
from chtcore.handlers import TypedHandler
from chtcore.handlers.technique import Duel
from chtcore.handlers.typed import STATISTICS, keys_under, statistics_of
from chtcore.support.arrays import Bools, Floats, Ints
from chtcore.ui.pages.technique.exact import exact_verdict

MEMBERS, DUELS = 10, 40  # in a population, and against it
DIGITS = 4  # no number of a trial has more, so a counterexample is shown exactly
# The sizes of f and of v, the plainest first, since the first counterexample is the one that is shown.
SIZES = [(1, 1), (1, 0.01), (100, 1), (1, 100), (1, 1e-4), (1e4, 0.01), (0.01, 1e4), (1e-6, 1e-6), (1e6, 1e6)]
MOMENTS = 0.5, 0.2, 0.9, 0.05, 1.0, 0.0
# A fixed price fails only where f and v are about that far apart. These sizes are tried at one moment.
WIDE_SIZES = [(10.0 ** (sign * power), 10.0 ** (-sign * power)) for power in range(3, 21) for sign in (1, -1)]
EXTREME_SIZES = [(1e100, 1e-100), (1e150, 1e-150)]  # not rescaled, or they would hit a max(v, 1e-99)
RANDOM_POPULATIONS = 100  # each at another moment
# Some formulas are unchanged by powers of ten alone, or by whole numbers.
FACTORS, SHIFTS = (1000, 3, 0.001, 0.7), (1000, -1000, 0.3)
MOST_CHECKED = 20  # candidates of one search


class Change(NamedTuple):
    """Other units for f and v, or `shift` times the size of f added to it."""

    f_factor: float = 1
    v_factor: float = 1
    shift: float = 0


@dataclass(frozen=True)
class Trials:
    """`f` and `v` have a row for each point of a duel, and `statistics` one for each name in STATISTICS."""

    f: Floats
    v: Floats
    t: Floats
    statistics: Floats
    f_size: Floats

    def keys(self, typed: TypedHandler) -> tuple[Floats, Floats]:
        return keys_under(typed, self.f, self.v, self.t, list(self.statistics))

    def verdicts(self, typed: TypedHandler) -> Ints:
        tier, score = self.keys(typed)
        first, second = np.where(tier[0] == tier[1], score, tier)
        return (first > second).astype(np.int64) - (first < second)

    def changed(self, f_factor: Any, v_factor: Any, shift: Any) -> "Trials":
        factors = np.array([f_factor, f_factor, v_factor, v_factor, v_factor, 1])[:, None]
        statistics = self.statistics * factors
        statistics[0] += shift * self.f_size
        return replace(
            self, f=self.f * f_factor + shift * self.f_size, v=self.v * v_factor, statistics=statistics
        )

    def verdict_on_paper(self, typed: TypedHandler, i: int, change: Change) -> int | None:
        """Judge one duel, from the digits that are shown."""
        as_shown = np.frompyfunc(lambda value: Fraction(f"{value:.{DIGITS}g}"), 1, 1)
        one = Trials(*(as_shown(each[..., [i]]) for each in vars(self).values()))
        one = one.changed(*map(as_shown, change))
        state = dict(zip(("t", *STATISTICS), (one.t[0], *one.statistics[:, 0]), strict=True))
        return exact_verdict(typed, [one.f[0, 0], one.v[0, 0], one.f[1, 0], one.v[1, 0]], state)


@dataclass(frozen=True)
class Counterexample:
    """`verdict` is the technique's, and `afterwards` its verdict once any `change` is made."""

    duel: Duel
    t: float
    statistics: dict[str, float]
    verdict: int
    change: str = ""
    afterwards: int = 0
    has_undefined: bool = False


@cache
def trials(has_extremes: bool) -> Trials:
    rng, parts = np.random.default_rng(1), []
    plain = product(product(SIZES, MOMENTS), (0.5, 0.0, 1.0))
    drawn = [
        ((tuple(10.0 ** rng.integers(-4, 5, 2)), i / RANDOM_POPULATIONS), rng.integers(MEMBERS) / MEMBERS)
        for i in range(RANDOM_POPULATIONS)
    ]
    sizes = [*WIDE_SIZES, *EXTREME_SIZES] if has_extremes else WIDE_SIZES
    wide = product(product(sizes, MOMENTS[:1]), (0.5, 0.0, 1.0))
    for ((f_size, v_size), t), feasible_share in [*plain, *drawn, *wide]:
        f = (rng.permutation(99)[: MEMBERS + DUELS] - 50 * rng.integers(3) + 1) * float(f_size)
        v = (rng.permutation(99)[: MEMBERS + DUELS] + 1) * v_size / 10
        v[: round(feasible_share * MEMBERS)] = v[MEMBERS : MEMBERS + DUELS // 4] = 0
        chosen = np.array([MEMBERS + np.arange(DUELS), rng.integers(MEMBERS, size=DUELS)])
        constants = np.array([t, f_size, *statistics_of(f[:MEMBERS], v[:MEMBERS])])
        constants[2] = round(constants[2] / f_size, 1) * f_size  # a mean of zero, without its rounding error
        parts.append(np.vstack([f[chosen], v[chosen], constants[:, None].repeat(DUELS, axis=1)]))
    table = np.hstack(parts)
    return Trials(table[:2], table[2:4], table[4], table[6:], table[5])


def feasible_first(typed: TypedHandler) -> Counterexample | None:
    tried = trials(True)
    wanted, verdicts = np.sign(tried.v[0]) - np.sign(tried.v[1]), tried.verdicts(typed)
    return _first(typed, tried, (wanted != 0) & (verdicts != wanted), verdicts)


def never_worse_in_both(typed: TypedHandler) -> Counterexample | None:
    tried = trials(True)
    by_f, by_v = np.sign(tried.f[0] - tried.f[1]), np.sign(tried.v[0] - tried.v[1])
    verdicts = tried.verdicts(typed)
    return _first(typed, tried, (by_f == by_v) & (verdicts == -by_f), verdicts)


def unchanged_by(changes: list[Change], typed: TypedHandler) -> Counterexample | None:
    tried = trials(False)
    before = tried.verdicts(typed)
    for change in changes:
        changed = tried.changed(*change)
        after = changed.verdicts(typed)
        for i in _candidates(before != after):
            on_paper = (tried.verdict_on_paper(typed, i, each) for each in (Change(), change))
            if next(on_paper) == before[i] and next(on_paper) == after[i]:
                words = _in_words(change, tried.f_size[i])
                return replace(_example(typed, i, tried, changed), change=words, afterwards=int(after[i]))
    return None


def _in_words(change: Change, f_size: float) -> str:
    if change.shift:
        return f"Add {number(change.shift * f_size)} to every f"
    name, factor = ("f", change.f_factor) if change.f_factor != 1 else ("v", change.v_factor)
    return f"Multiply every {name} by {number(factor)}"


def _first(typed: TypedHandler, tried: Trials, is_wrong: Bools, verdicts: Ints) -> Counterexample | None:
    for i in _candidates(is_wrong):
        if tried.verdict_on_paper(typed, i, Change()) == verdicts[i]:
            return _example(typed, i, tried)
    return None


def _candidates(is_suspect: Bools) -> list[int]:
    """Take the plainest few, and then some from all over, since rounding can spoil a whole population."""
    found, half = np.flatnonzero(is_suspect).tolist(), MOST_CHECKED // 2
    return found[:half] + found[half :: len(found) // half + 1]


def _example(typed: TypedHandler, i: int, tried: Trials, *changed: Trials) -> Counterexample:
    has_undefined = any(np.isinf(each.keys(typed)[0][:, i]).any() for each in (tried, *changed))
    (f1, f2), (v1, v2) = tried.f[:, i].tolist(), tried.v[:, i].tolist()
    statistics = dict(zip(STATISTICS, tried.statistics[:, i].tolist(), strict=True))
    duel, verdict = Duel(f1, v1, f2, v2), int(tried.verdicts(typed)[i])
    return Counterexample(duel, tried.t.item(i), statistics, verdict, has_undefined=has_undefined)


PROPERTIES: dict[str, Callable[[TypedHandler], Counterexample | None]] = {
    "Feasible first": feasible_first,
    "Never prefers a point that is worse in both ways": never_worse_in_both,
    "Unchanged by the unit of f": partial(unchanged_by, [Change(f_factor=each) for each in FACTORS]),
    "Unchanged by the unit of violation": partial(unchanged_by, [Change(v_factor=each) for each in FACTORS]),
    "Unchanged by adding a constant to f": partial(unchanged_by, [Change(shift=each) for each in SHIFTS]),
}


@lru_cache(32)
def counterexamples(score: str, tier: str | None) -> dict[str, Counterexample | None]:
    typed = TypedHandler(score, tier)
    return {name: search(typed) for name, search in PROPERTIES.items()}
