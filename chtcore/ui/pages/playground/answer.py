"""Run twenty seeds of a technique on a drawing, and say how they ended."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

import numpy as np

from chtcore.handlers.names import handler_named
from chtcore.search.lockstep import Goal, evolve, judges_runs_together
from chtcore.support.arrays import Floats
from chtcore.ui.pages.playground.drawing import Drawing
from chtcore.ui.pages.playground.optimum import Best
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.ending import MOST, ON_STAR, UNDER_STAR, distances_to_legal
from chtcore.ui.parts.runs.outcome import AT_STAR, MOMENTS, ROUNDS, SEEDS, MapRun, typical

CURVE_STEP = 4  # generations between the points of a curve
LATER_SEEDS = 3  # in each request after the first, for a technique that must go seed by seed
GATHERED = 0.005  # the width of a population that has become one point, as a share of the map


@dataclass(eq=False)
class SeedRuns:
    """`curves` has each run's median error and violation, at every CURVE_STEP generations."""

    drawing: Drawing
    best: Best
    method: str
    runs: list[MapRun] = field(default_factory=list)
    curves: list[Floats] = field(default_factory=list)
    least_cost: float = np.inf  # of any feasible member
    _films: dict[tuple[int, int], DuelFilm] = field(default_factory=dict)

    @property
    def is_done(self) -> bool:
        return len(self.runs) == len(SEEDS)

    @cached_property
    def target(self) -> float:
        """The cost that a run must reach. It is rounded as an export writes it."""
        return float(f"{self.best.cost + self.best.tolerance:.12g}") if len(self.best.places) else -np.inf

    @property
    def won(self) -> list[int]:
        """The generations that each success took."""
        return [run.rounds for run in self.runs if run.is_won]

    @property
    def pace(self) -> float:
        """The median run's generations to success, or infinity."""
        return median(run.rounds if run.is_won else np.inf for run in self.runs)

    @property
    def commonest_failure(self) -> tuple[str, int]:
        return Counter(run.kind for run in self.runs if not run.is_won).most_common(1)[0]

    @property
    def shown(self) -> MapRun:
        """The run on the map. While the tally fills, it stays the first."""
        return typical(self.runs) if self.is_done else self.runs[0]

    def film(self, last: int) -> DuelFilm:
        """Return the duels of the run on the map, as far as this generation."""
        seed = self.shown.seed
        film = DuelFilm(self.drawing.problem, handler_named(self.method), seed, ROUNDS, max(last, 1))
        return self._films.setdefault((seed, last), film)

    def advance(self) -> None:
        handler, sheet = handler_named(self.method), self.drawing.sheet
        count = len(SEEDS) if judges_runs_together(handler) else LATER_SEEDS if self.runs else 1
        seeds = SEEDS[len(self.runs) :][:count]
        members = evolve(self.drawing.problem, handler, seeds, ROUNDS, Goal(self.target, AT_STAR)).members
        cost, violation = members[..., 2], members[..., 3]
        has_won = ((violation == 0) & (cost <= self.target)).sum(axis=2) >= AT_STAR
        self.least_cost = float(cost[-1].min(initial=self.least_cost, where=violation[-1] == 0))
        last = len(members) - 1
        places = (members[np.minimum(MOMENTS, last), ..., :2] - sheet.low) / sheet.size
        endings = self._endings(places[-1], violation[-1]) if last == ROUNDS else []
        for i, seed in enumerate(seeds):
            rounds = int(has_won[:, i].argmax()) if has_won[:, i].any() else None
            kind = endings[i] if rounds is None else "won"
            self.runs.append(MapRun(seed, kind, ROUNDS if rounds is None else rounds, places[:, i]))
        with np.errstate(invalid="ignore"):
            both = np.array([np.abs(cost[::CURVE_STEP] - self.best.cost), violation[::CURVE_STEP]])
        self.curves += list(np.sort(both, axis=3)[..., both.shape[3] // 2].transpose(2, 0, 1))

    def _endings(self, places: Floats, violation: Floats) -> list[str]:
        """Name how each run would have failed, from where its members are."""
        with np.errstate(all="ignore"):
            gaps = distances_to_legal(self.drawing.in_shares, places.reshape(-1, 2))
        gaps = np.sort(np.where(violation == 0, 0, np.nan_to_num(gaps, nan=1).reshape(violation.shape)))
        middle_gaps, widths = gaps[:, gaps.shape[1] // 2], np.ptp(places, axis=1).max(axis=1)
        offsets = places[:, :, None] - self.best.places
        distances = np.sort(np.hypot(offsets[..., 0], offsets[..., 1]).min(axis=2, initial=np.inf))
        reaches, endings = distances[:, int(MOST * distances.shape[1])], []
        for is_none_in, gap, width, reach in zip(gaps[:, 0] > 0, middle_gaps, widths, reaches, strict=True):
            if is_none_in and gap > width:
                endings.append("outside")
            elif gap > ON_STAR:
                endings.append("scattered")
            elif reach < UNDER_STAR:
                endings.append("slow")
            else:
                endings.append("local" if width < GATHERED and gap == 0 else "stalled")
        return endings
