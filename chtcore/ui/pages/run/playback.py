"""Have a contest recorded, and play what there is of it so far."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chtcore.figures.chart import Chart
from chtcore.figures.progress import history_charts
from chtcore.handlers import Pi
from chtcore.problems import Problem
from chtcore.search import History, Optimiser, Result
from chtcore.search.history import HistoryRow
from chtcore.search.presets import build_preset
from chtcore.ui.kit.charts import Player
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.pages.run.recorder import MAX_FRAMES, QUANTITIES, Contest, RunSnapshot
from chtcore.ui.parts.runs.player import digest, player
from chtcore.ui.parts.runs.recordings import Recording

FRAME = Whole("frame", "Frame", MAX_FRAMES + 1, 0, MAX_FRAMES + 1)  # the default is the end


@dataclass(frozen=True, eq=False)
class Playback:
    id: str
    identity: str  # any text that tells its problem from others
    contest: Contest
    moments: list[RunSnapshot]
    is_done: bool
    is_recorded: bool = False  # if so it has every frame, though the live run is not done

    @property
    def results(self) -> dict[str, Result]:
        """Each method's result by its label, once all have ended."""
        return self.moments[-1].results if self.is_done else {}

    def quantities(self, label: str) -> dict[str, NDArray[Any]]:
        """Return one method's records, by the name of each quantity."""
        rows = np.array([moment.records[label] for moment in self.moments]).reshape(-1, len(QUANTITIES))
        return dict(zip(QUANTITIES, rows.T, strict=True))

    @property
    def has_tolerance(self) -> bool:
        """Whether any method has a ξ. Before the first moment, the handlers say."""
        if not self.moments:
            return any(isinstance(each.handler, Pi) for each in self.contest.optimisers.values())
        return any(np.isfinite(self.quantities(label)["xi"]).any() for label in self.contest.optimisers)

    def curves(self) -> list[Chart]:
        contest = self.contest
        found = {label: self.quantities(label) for label in contest.optimisers if self.moments}
        histories = [
            (label, contest.styles[label], History(*(each[name] for name in HistoryRow._fields)))
            for label, each in found.items()
        ]
        middles = {label: (each["median"], each["median_violation"]) for label, each in found.items()}
        return history_charts(histories, contest.problem.best_f, contest.budget, named=False, medians=middles)

    def player(self, page: Page, clears: tuple[str, ...]) -> Player:
        expected = None if self.is_done or self.is_recorded else len(self.contest.marks)
        frames = [moment.frame for moment in self.moments]
        made = player(page, self.id, frames.__getitem__, len(frames), FRAME, is_lazy=False, expected=expected)
        return replace(made, clears=clears, poster=None)  # a frame here may lack a figure that it shares


def contest_of(
    problem: Problem,
    methods: Mapping[str, str | Optimiser],
    budget: int,
    seed: int,
    focus: str,
    follow: bool = False,
    axes: tuple[int, int] = (0, 1),
) -> Contest:
    """`methods` are optimisers or presets' names, by their labels."""
    built = {
        label: build_preset(each, problem) if isinstance(each, str) else each
        for label, each in methods.items()
    }
    return Contest(
        problem, built, budget, seed, focus, follow and problem.dim == 2, list(axes[: problem.dim])
    )


def key_of(contest: Contest, identity: str) -> str:
    """`identity` is any text that tells this problem from others."""
    return identity + contest.settings


def play(
    page: Page, contest: Contest, identity: str, recording: Recording[list[RunSnapshot]], needs_live: bool
) -> Playback:
    """Take the contest a slice further.

    If it is the recording's, it is run only while the page `needs_live` duels or results, which that lacks.
    """
    key = key_of(contest, identity)
    name, recorded = digest(key), recording.of(key)
    if recorded and not needs_live:
        return Playback(name, identity, contest, recorded, is_done=False, is_recorded=True)
    job = page.job(name, contest.moments)
    if recorded and not job.done:
        page.is_partial = False  # the recording has the rest
        moments = job.items + recorded[len(job.items) :]
        return Playback(name, identity, contest, moments, is_done=False, is_recorded=True)
    return Playback(name, identity, contest, job.items, job.done)
