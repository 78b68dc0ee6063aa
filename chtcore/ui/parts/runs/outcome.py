"""Play a judge on an exercise, and say how each run ended and why."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chtcore.handlers import Handler
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.ending import ending_of
from chtcore.ui.parts.runs.exercises import Exercise, on_map
from chtcore.ui.parts.runs.judge import Judge

ROUNDS, SEEDS = 100, range(1, 21)
# The rounds that are shown. The first ones change the most.
MOMENTS: list[int] = np.unique(np.rint(ROUNDS * np.linspace(0, 1, 56) ** 1.7)).astype(int).tolist()
AT_STAR = 4  # a win needs this many members at the optimum, since one may land there by luck
RELIABLE = 0.6  # the share of runs that must win, for a price to work
GRAIN = 5000  # a recording rounds places to 1/GRAIN of the map, which even a magnified win cannot show


@dataclass(frozen=True, eq=False)
class MapRun:
    """`places` has the members at each of the MOMENTS, as shares of the map.

    `kind` and `blamed` are its Ending's. `rounds` is what a win took, and otherwise all of them.
    """

    seed: int
    kind: str
    rounds: int
    places: Floats
    blamed: int = 0
    legal: int = 0  # how many members are feasible at the end
    miss: float = 0.0  # their median violation

    @property
    def is_won(self) -> bool:
        return self.kind == "won"

    @property
    def last_moment(self) -> int:
        return int(np.searchsorted(MOMENTS, self.rounds))

    def data(self, has_places: bool = True) -> list[Any]:
        """Return what a recording keeps, and `read` takes."""
        shown = np.rint(self.places[: self.last_moment + 1] * GRAIN).astype(int)
        return [self.seed, self.kind, self.rounds, shown.tolist() if has_places else []]

    @classmethod
    def read(cls, data: list[Any]) -> "MapRun":
        seed, kind, rounds, places = data
        return cls(seed, kind, rounds, np.array(places) / GRAIN)


def play(exercise: Exercise, handler: Handler, seeds: Sequence[int] = SEEDS) -> list[MapRun]:
    members = evolve(exercise, handler, seeds, ROUNDS).members
    return [_judged(exercise, handler, seed, members[:, i]) for i, seed in enumerate(seeds)]


def play_each(exercises: Sequence[Exercise], judge: Judge, seeds: Sequence[int]) -> list[MapRun]:
    """Give each seed an exercise of its own, and run them in one array. Only their costs may differ."""
    if len(set(exercises)) == 1:
        return play(exercises[0], judge, seeds)

    def costs(a: Floats, b: Floats) -> Floats:
        parts = zip(exercises, a.reshape(len(seeds), -1), b.reshape(len(seeds), -1), strict=True)
        return np.concatenate([exercise.objective(*own) for exercise, *own in parts])

    members = evolve(replace(exercises[0], objective=costs), judge, seeds, ROUNDS).members
    return [_judged(exercises[i], judge, seed, members[:, i]) for i, seed in enumerate(seeds)]


def _judged(exercise: Exercise, handler: Handler, seed: int, members: Floats) -> MapRun:
    points, cost, violation = members[..., :2], members[..., 2], members[..., 3]
    has_won = ((violation == 0) & (cost <= exercise.target)).sum(axis=1) >= AT_STAR
    if has_won.any():
        kind, rounds, blamed = "won", int(has_won.argmax()), 0
    else:
        rounds, (kind, blamed) = ROUNDS, ending_of(exercise, handler, points[-1])
    legal, miss = int((violation[-1] == 0).sum()), float(np.median(violation[-1]))
    return MapRun(seed, kind, rounds, on_map(exercise, points[MOMENTS]), blamed, legal, miss)


def play_as_usual(exercise: Exercise, judge: Judge, counts: Mapping[str, float], seed: int) -> MapRun:
    """Return a run that ends as runs near these prices do. `counts` has how many of those end in each way.

    One seed's ending would change back and forth as a price moves. This `seed` is used if it ends as usual.
    """
    usual = "won"
    if counts.get("won", 0) < RELIABLE * len(SEEDS):
        usual = max((kind for kind in counts if kind != "won"), key=counts.__getitem__)
    (run,) = play(exercise, judge, [seed])
    if run.kind == usual:
        return run
    runs = play(exercise, judge)
    return next((each for each in runs if each.kind == usual), typical(runs))


def wins(outcomes: Sequence[MapRun]) -> int:
    return sum(each.is_won for each in outcomes)


def typical(outcomes: Sequence[MapRun]) -> MapRun:
    """Return the middle run by speed. If that failed, return one that failed in the commonest way."""
    middle = sorted(outcomes, key=lambda each: (not each.is_won, each.rounds))[len(outcomes) // 2]
    return middle if middle.is_won else commonest_failure(outcomes)


def failure_or_typical(outcomes: Sequence[MapRun]) -> MapRun:
    """Return a run that shows the commonest failure, or a typical one if none failed."""
    return typical(outcomes) if wins(outcomes) == len(outcomes) else commonest_failure(outcomes)


def commonest_failure(outcomes: Sequence[MapRun]) -> MapRun:
    failed = [each for each in outcomes if not each.is_won]
    return max(
        failed, key=lambda run: sum((each.kind, each.blamed) == (run.kind, run.blamed) for each in failed)
    )
