"""Look for counterexamples to the properties that a technique might be expected to have.

Each trial is a duel as a run would hold it: a new point against a member of a population, at some moment.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import product

import numpy as np

from chtcore.handlers import TypedHandler
from chtcore.handlers.technique import Duel
from chtcore.handlers.typed import STATISTICS, keys_under, statistics_of
from chtcore.support.arrays import Bools, Floats, Ints

MEMBERS, DUELS = 10, 40  # in a population, and against it
FACTOR = 1000
# The sizes of f and of v, the plainest first, since the first counterexample is the one that is shown.
SIZES = [(1, 1), (1, 0.01), (100, 1), (1, 100), (1, 1e-4), (1e4, 0.01), (0.01, 1e4), (1e-6, 1e-6), (1e6, 1e6)]
MOMENTS = 0.5, 0.2, 0.9, 0.05, 1.0, 0.0
# A fixed price fails only where f and v are about that far apart. These sizes are tried at one moment.
WIDE_SIZES = [(10.0 ** (sign * power), 10.0 ** (-sign * power)) for power in range(3, 21) for sign in (1, -1)]
EXTREME_SIZES = [(1e100, 1e-100), (1e150, 1e-150)]  # in other units, these would meet a formula's guards
NUDGE = 1e-7 * np.array([[1.0], [-1.7]])


@dataclass(frozen=True)
class Trials:
    """`f` and `v` have a row for each point of a duel, and `statistics` one for each name in STATISTICS."""

    f: Floats
    v: Floats
    t: Floats
    statistics: Floats
    f_size: Floats

    def verdicts(self, typed: TypedHandler) -> Ints:
        tier, score = keys_under(typed, self.f, self.v, self.t, list(self.statistics))
        first, second = np.where(tier[0] == tier[1], score, tier)
        return (first > second).astype(np.int64) - (first < second)

    def nudged(self, sign: int) -> "Trials":
        return replace(self, f=self.f * (1 + sign * NUDGE), v=self.v * (1 - 2.3 * sign * NUDGE))

    def changed(self, f_factor: float = 1, v_factor: float = 1, shift: float = 0) -> "Trials":
        """Return the same duels and populations in other units, or with `shift` times its size added to f."""
        factors = np.array([f_factor, f_factor, v_factor, v_factor, v_factor, 1])[:, None]
        statistics = self.statistics * factors
        statistics[0] += shift * self.f_size
        return replace(
            self, f=self.f * f_factor + shift * self.f_size, v=self.v * v_factor, statistics=statistics
        )


@dataclass(frozen=True)
class Counterexample:
    """`verdict` is the technique's, and `afterwards` its verdict once any `change` is made."""

    duel: Duel
    t: float
    statistics: dict[str, float]
    verdict: int
    change: str = ""
    afterwards: int = 0


@cache
def trials(has_extremes: bool) -> Trials:
    rng, parts = np.random.default_rng(1), []
    scenes = [*product(SIZES, MOMENTS), *product(WIDE_SIZES + EXTREME_SIZES * has_extremes, MOMENTS[:1])]
    for ((f_size, v_size), t), feasible_share in product(scenes, (0.5, 0.0, 1.0)):
        f = (rng.permutation(99)[: MEMBERS + DUELS] - 50 * rng.integers(3) + 1) * float(f_size)
        v = (rng.permutation(99)[: MEMBERS + DUELS] + 1) * v_size / 10
        v[: round(feasible_share * MEMBERS)] = v[MEMBERS : MEMBERS + DUELS // 4] = 0
        chosen = np.array([MEMBERS + np.arange(DUELS), rng.integers(MEMBERS, size=DUELS)])
        constants = np.array([t, f_size, *statistics_of(f[:MEMBERS], v[:MEMBERS])])
        parts.append(np.vstack([f[chosen], v[chosen], constants[:, None].repeat(DUELS, axis=1)]))
    table = np.hstack(parts)
    return Trials(table[:2], table[2:4], table[4], table[6:], table[5])


def feasible_first(typed: TypedHandler) -> Counterexample | None:
    tried = trials(True)
    wanted = np.sign(tried.v[0]) - np.sign(tried.v[1])
    return _first(typed, tried, (wanted != 0) & (tried.verdicts(typed) != wanted))


def never_worse_in_both(typed: TypedHandler) -> Counterexample | None:
    tried = trials(True)
    by_f, by_v = np.sign(tried.f[0] - tried.f[1]), np.sign(tried.v[0] - tried.v[1])
    return _first(typed, tried, (by_f == by_v) & (tried.verdicts(typed) == -by_f))


def unchanged_by(
    words: Callable[[float], str], **change: float
) -> Callable[[TypedHandler], Counterexample | None]:
    """Return a search for a duel whose verdict the change alters. `words` takes the size of f."""

    def search(typed: TypedHandler) -> Counterexample | None:
        before = trials(False)
        after = before.changed(**change)
        # A difference must survive a nudge either way, so that no tie which rounding breaks is taken for one.
        versions = before, before.nudged(1), before.nudged(-1)
        differs = np.all(
            [each.verdicts(typed) != each.changed(**change).verdicts(typed) for each in versions], axis=0
        )
        if (found := _first(typed, before, differs)) is None:
            return None
        i = int(differs.argmax())
        return replace(found, change=words(before.f_size[i]), afterwards=int(after.verdicts(typed)[i]))

    return search


def _first(typed: TypedHandler, tried: Trials, is_wrong: Bools) -> Counterexample | None:
    if not is_wrong.any():
        return None
    i = int(is_wrong.argmax())
    (f1, f2), (v1, v2) = tried.f[:, i].tolist(), tried.v[:, i].tolist()
    statistics = dict(zip(STATISTICS, tried.statistics[:, i].tolist(), strict=True))
    return Counterexample(Duel(f1, v1, f2, v2), tried.t.item(i), statistics, int(tried.verdicts(typed)[i]))


PROPERTIES = {
    "Feasible first": feasible_first,
    "Never prefers a point that is worse in both ways": never_worse_in_both,
    "Unchanged by the unit of f": unchanged_by(lambda _: f"Multiply every f by {FACTOR:,}", f_factor=FACTOR),
    "Unchanged by the unit of violation": unchanged_by(
        lambda _: f"Multiply every v by {FACTOR:,}", v_factor=FACTOR
    ),
    "Unchanged by adding a constant to f": unchanged_by(
        lambda size: f"Add {FACTOR * size:,g} to every f", shift=FACTOR
    ),
}


@lru_cache(32)
def counterexamples(score: str, tier: str | None) -> dict[str, Counterexample | None]:
    typed = TypedHandler(score, tier)
    return {name: search(typed) for name, search in PROPERTIES.items()}
