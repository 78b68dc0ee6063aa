"""Run a judge on a level's ten exercises, and give it stars."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from statistics import fmean

from chtcore.handlers import CriticalPi
from chtcore.ui.pages.challenge.levels import LEVELS, RUNS
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MapRun, play, wins

DEFAULTS = {"price": 1.0, "last": 1.0, "limit": 1.0, "legal": True}
WINS_FOR_STARS = 5, 9  # for one star, and for two. The third is for two stars within par
MOST_STARS = len(WINS_FOR_STARS) + 1
RIVALS_MARGIN = 1.1  # times the rounds that `critical` takes


def judge_of(level: int, settings: Mapping[str, float]) -> Judge:
    """Only the level's own settings count. Legal comes first, unless the level has a switch for that."""
    own = {name: settings.get(name, DEFAULTS[name]) for name in LEVELS[level - 1].settings}
    return Judge(own["price"], own.get("last"), bool(own.get("legal", True)), own.get("limit"))


def seeds_of(seed: int) -> range:
    return range(RUNS * seed, RUNS * (seed + 1))


@lru_cache(64)
def runs_of(level: int, seed: int, settings: tuple[tuple[str, float], ...]) -> list[MapRun]:
    judge = judge_of(level, dict(settings))
    pairs = zip(LEVELS[level - 1].exercises(seed), seeds_of(seed), strict=True)
    groups = groupby(pairs, key=lambda pair: pair[0])
    return [run for exercise, group in groups for run in play(exercise, judge, [each for _, each in group])]


def rivals_rounds(level: int, seed: int) -> Iterator[int]:
    """Yield the rounds that `critical` takes in each of the level's runs."""
    for each in seeds_of(seed):
        yield play(LEVELS[level - 1].exercises(seed)[0], CriticalPi(), [each])[0].rounds


def par_against(rounds: Sequence[int]) -> int:
    return math.ceil(RIVALS_MARGIN * fmean(rounds))


@dataclass(frozen=True)
class Score:
    """A run that fails counts as all the rounds."""

    runs: Sequence[MapRun]
    par: int

    @property
    def rounds(self) -> int:
        return round(fmean(run.rounds for run in self.runs))

    @property
    def stars(self) -> int:
        stars = sum(wins(self.runs) >= least for least in WINS_FOR_STARS)
        return MOST_STARS if stars == len(WINS_FOR_STARS) and self.rounds <= self.par else stars
