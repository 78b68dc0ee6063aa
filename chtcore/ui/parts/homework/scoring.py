"""Run a judge on a level's ten exercises, and give it stars."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

from chtcore.handlers import CriticalPi
from chtcore.ui.parts.homework.levels import LEVELS, RUNS, Instance, exercises_of
from chtcore.ui.parts.homework.pairs import exercise
from chtcore.ui.parts.homework.work import PAIRS, Work
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MapRun, commonest_failure, play, play_each, wins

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
def runs_of(level: int, instance: Instance, settings: tuple[tuple[str, float], ...]) -> list[MapRun]:
    return play_each(exercises_of(level, instance), judge_of(level, dict(settings)), seeds_of(instance.seed))


def rivals_rounds(level: int, instance: Instance) -> Iterator[int]:
    """Yield the rounds that `critical` takes in each of the level's runs, in the level's usual units."""
    for each in seeds_of(instance.seed):
        yield _rivals_run(level, Instance(instance.seed, instance.turn), each)


@lru_cache(256)
def _rivals_run(level: int, instance: Instance, seed: int) -> int:
    return play(exercises_of(level, instance)[0], CriticalPi(), [seed])[0].rounds


def par_against(rounds: Sequence[int]) -> int:
    return math.ceil(RIVALS_MARGIN * fmean(rounds))


def score_of(level: int, instance: Instance, settings: Mapping[str, float]) -> "Score":
    par = LEVELS[level - 1].par or par_against(list(rivals_rounds(level, instance)))
    return Score(runs_of(level, instance, tuple(settings.items())), par)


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

    @property
    def fault(self) -> str:
        """What kept it from three stars: the commonest way of failing, or being "behind_par"."""
        if self.stars == MOST_STARS:
            return ""
        return "behind_par" if wins(self.runs) >= WINS_FOR_STARS[-1] else commonest_failure(self.runs).kind


@dataclass(frozen=True)
class Marks:
    """Each level has its stars and its fault, and each pair its mistake. Both may be "untried"."""

    stars: Sequence[int]
    faults: Sequence[str]
    mistakes: Sequence[str]

    @property
    def right_pairs(self) -> int:
        return list(self.mistakes).count("")


def marked(work: Work) -> Marks:
    """Replay a student's answers. Their page and their teacher's both count by this."""
    scores = [
        score_of(level, work.instance(level), work.levels[level]) if level in work.levels else None
        for level in range(1, len(LEVELS) + 1)
    ]
    mistakes = [
        exercise(work.seed_of_pairs, i).mistake(*work.pairs[i]) if i in work.pairs else "untried"
        for i in range(PAIRS)
    ]
    return Marks(
        [each.stars if each else 0 for each in scores],
        [each.fault if each else "untried" for each in scores],
        mistakes,
    )
