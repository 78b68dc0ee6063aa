"""Run methods side by side, and turn them into the frames that a player shows.

Frames address charts by the roles "map", "inset", "coordinates", "duels", "curve" and "tolerance", and
the boxes "standings" and "summary".
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, words
from chtcore.figures.landscape import with_other_key
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import number
from chtcore.figures.palette import Style, colour, distinct_styles
from chtcore.handlers import CriticalPi
from chtcore.handlers.registry import technique_of
from chtcore.problems import Problem
from chtcore.search import Optimiser, Result
from chtcore.search.history import HistoryRow
from chtcore.search.run.loop import Run
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartState, Frame
from chtcore.ui.pages.run.standings import medians, standings, summary
from chtcore.ui.parts.map.population import closer_view, coordinate_lines, member_dots
from chtcore.ui.parts.map.slices import Slice, has_tiny_region, magnified_chart
from chtcore.ui.parts.runs.generations import Generation, GenerationRecorder
from chtcore.ui.parts.runs.optimum import Optimum, locating
from chtcore.ui.parts.runs.stepping import Stepper

MAX_FRAMES = 250
QUANTITIES = (*HistoryRow._fields, "median", "median_violation", "estimate")  # the estimate is of e*


@lru_cache(maxsize=64)
def checkpoints(budget: int, generation: int) -> list[int]:
    """Return every generation's end if there are few.

    Otherwise take ever wider steps, since most happens early.
    """
    growth = 1.0
    while True:
        marks = [min(generation, budget)]
        while marks[-1] < budget and len(marks) <= MAX_FRAMES:
            marks.append(
                min(marks[-1] + generation * max(int(marks[-1] * (growth - 1) / generation), 1), budget)
            )
        if len(marks) <= MAX_FRAMES:
            return marks
        growth += 0.004


@dataclass(frozen=True, eq=False)
class Contest:
    """`optimisers` are given by their labels, and the duels are those of the one labelled `focus`.

    The map shows the variables `axes`. If it `follows`, it zooms in on the population.
    """

    problem: Problem
    optimisers: Mapping[str, Optimiser]
    budget: int
    seed: int
    focus: str
    follows: bool
    axes: list[int]

    @cached_property
    def styles(self) -> dict[str, Style]:
        """A technique keeps its own style, even where a variant of it comes first."""
        handlers = {label: each.handler for label, each in self.optimisers.items()}
        labels = sorted(handlers, key=lambda at: technique_of(handlers[at]).handler is not type(handlers[at]))
        names = ["critical" if at in self.estimating else technique_of(handlers[at]).name for at in labels]
        styles = distinct_styles(names)
        return {label: styles[labels.index(label)] for label in handlers}

    @cached_property
    def marks(self) -> list[int]:
        return checkpoints(self.budget, getattr(self.optimisers[self.focus], "population", 40))

    @property
    def settings(self) -> str:
        """This text tells two contests on one problem apart."""
        return repr((self.optimisers, self.budget, self.seed, self.focus, self.follows, self.axes))

    @property
    def estimating(self) -> list[str]:
        """The labels of the optimisers whose handler estimates the critical slope."""
        return [label for label, each in self.optimisers.items() if isinstance(each.handler, CriticalPi)]

    @property
    def is_focus_estimating(self) -> bool:
        return self.focus in self.estimating

    def with_key(self, chart: Chart) -> Chart:
        """Add an entry for each method to a map's key."""
        key = [dots([None], [None], colour(s.hue), s.symbol, name=label) for label, s in self.styles.items()]
        return with_other_key(chart, *key)

    def moments(self) -> Iterator["RunSnapshot | None"]:
        return _Recorder(self).moments()


@dataclass(frozen=True, eq=False)
class RunSnapshot:
    """Each run's record holds the QUANTITIES.

    Only the last moment has the `results`, their `answers` in words, and the `optimum` if some handler was
    estimating e*.
    """

    frame: str
    generation: Generation | None
    best_x: Floats
    is_feasible: bool
    records: Mapping[str, tuple[float, ...]]
    has_population: bool
    is_weighted: bool = False  # whether any population weighs its constraints
    results: dict[str, Result] = field(default_factory=dict)
    answers: Sequence[Sequence[str]] = ()  # a label, a message and a point
    optimum: Optimum | None = None


class _Recorder:
    def __init__(self, contest: Contest) -> None:
        self._contest, self.problem, self.styles = contest, (problem := contest.problem), contest.styles
        self.runs = {
            label: Run(problem, each, contest.budget, contest.seed)
            for label, each in contest.optimisers.items()
        }
        self._view = Landscape.whole(
            problem if problem.dim <= 2 else Slice(problem, problem.box.centre, contest.axes)
        )
        self._has_inset = problem.dim > 2 or (problem.dim == 2 and has_tiny_region(problem))
        self._trail: list[Trace] = []
        self._count = 0

    def moments(self) -> Iterator[RunSnapshot | None]:
        contest, runs = self._contest, self.runs
        recorder = GenerationRecorder(runs[contest.focus], contest.axes)
        steppers = {
            label: recorder if label == contest.focus else Stepper(run) for label, run in runs.items()
        }
        for mark in contest.marks:
            for stepper in steppers.values():
                yield from stepper.advancing(mark)
            self._count += 1
            records = {
                label: (*run.record(), *medians(run), getattr(run.optimiser.handler, "estimate", math.nan))
                for label, run in runs.items()
            }
            leader = min(runs.values(), key=lambda run: run.evaluator.best_cost_and_violation[::-1])
            has_ended = all(run.stopped for run in runs.values())
            frame = self._frame(recorder.latest, has_ended).encoded()
            best = leader.evaluator.best()[0], leader.record().violation == 0
            has_population = runs[contest.focus].optimiser.members is not None
            is_weighted = any((each := run.optimiser.members) and each.is_weighted for run in runs.values())
            moment = RunSnapshot(frame, recorder.latest, *best, records, has_population, is_weighted)
            if has_ended:
                optimum = (yield from locating(self.problem)) if contest.estimating else None
                results = {label: run.result() for label, run in runs.items()}
                answers = [
                    (label, each.message, ", ".join(number(value, 7) for value in each.x))
                    for label, each in results.items()
                ]
                yield replace(moment, results=results, answers=answers, optimum=optimum)
                return
            yield moment

    def _frame(self, generation: Generation | None, is_last: bool) -> Frame:
        problem, focused = self.problem, self.runs[self._contest.focus].optimiser.members
        evaluations = max(run.evaluations for run in self.runs.values())
        charts = {
            "curve": ChartState(reveal=evaluations),
            "tolerance": ChartState(self._tolerance_marks(), reveal=evaluations),
        }
        if generation:
            charts["duels"] = ChartState(generation.plane.marks(rings=True))
        if problem.dim != 2 and focused:
            charts["coordinates"] = ChartState(
                coordinate_lines(problem, problem.box.snap(focused.x), focused.true_violation)
            )
        if problem.dim >= 2:
            charts |= self._map_states(is_last)
        clock = f"{evaluations:,} of {self._contest.budget:,} evaluations"
        return Frame(
            clock,
            charts,
            {"standings": standings(self.runs, self.styles), "summary": summary(self.runs, self.styles)},
        )

    def _tolerance_marks(self) -> list[Trace]:
        """Mark where each run's ξ stands now."""
        return [
            dots([now.evaluations], [round(now.xi, 4)], colour(self.styles[label].hue), size=10)
            for label, run in self.runs.items()
            if math.isfinite((now := run.record()).xi)
        ]

    def _map_states(self, is_last: bool) -> dict[str, ChartState]:
        members = {label: run.optimiser.members for label, run in reversed(self.runs.items())}
        points = {
            label: self.problem.box.snap(each.x)[:, self._contest.axes]
            for label, each in members.items()
            if each
        }
        figure, followed = None, points.get(self._contest.focus) if self._contest.follows else None
        if followed is not None and (view := closer_view(self._view, followed)) is not self._view:
            zoom = float(np.ptp(self.problem.box.window(), axis=0).max() / (view.high - view.low).max())
            title = f"Population, magnified {number(zoom, 2)} times" if zoom > 1.01 else "Population"
            self._view, figure = view, self._contest.with_key(magnified_chart(view, title))
        digits = 7 if self._has_inset else 4
        marks: list[Trace] = [
            member_dots(self._view, x, self.styles[label], digits) for label, x in points.items()
        ]
        if self._count.bit_count() <= 2:  # frames 1 to 6, 8 to 10, 12, 16, …: later ones differ less
            self._trail += [
                member_dots(self._view, x, self.styles[label], 3, is_faint=True)
                for label, x in points.items()
            ]
        # At the end the members are in one place, so the last frame rings it and shows where they have been.
        trail = self._trail if is_last and not self._contest.follows else []
        if trail:
            trail = trail + self._ends(points)
        if self.problem.dim == 2 and self.problem.best_x is not None:
            a, b = self.problem.best_x.tolist()  # the map's own star lies under the members, who hide it
            marks.append(dots([a], [b], colour("ink"), "star", 14) | {"cliponaxis": True})
        states = {"map": ChartState(trail + marks, figure, glides=not trail)}
        if self._has_inset and not self._contest.follows:
            states["inset"] = ChartState(marks, glides=True)
        return states

    def _ends(self, points: Mapping[str, Floats]) -> list[Trace]:
        """Ring each population's last place, and say what the faint dots are."""
        places = [(np.median(x, axis=0).tolist(), self.styles[label].hue) for label, x in points.items()]
        rings = [
            dots([a], [b], colour(hue), "circle-open", 22 + 8 * i) for i, ((a, b), hue) in enumerate(places)
        ]
        (left, bottom), (right, top) = self._view.low.tolist(), self._view.high.tolist()
        if self._has_inset:  # the inset takes the corner opposite the optimum, so keep clear of it
            a, b = places[0][0]
            is_left, is_low = a < (left + right) / 2, b < (bottom + top) / 2
            across, up = right if is_left else left, bottom if is_low else top
            side = f"{'top' if is_low else 'bottom'} {'left' if is_left else 'right'}"
            inwards = 0.055 * (top - bottom) * (1 if is_low else -1)
            note = [(across, up + inwards, "ringed: the end"), (across, up, "faint: earlier generations")]
            return [*rings, words(note, colour("muted"), 12, side, gap=6, outlined=True)]
        is_in_the_way = any(b < bottom + 0.15 * (top - bottom) for (_, b), _ in places)
        corner, side = ((left, top), "bottom right") if is_in_the_way else ((right, bottom), "top left")
        note = [(*corner, "ringed: the end. faint: earlier generations")]
        return [*rings, words(note, colour("muted"), 12, side, gap=6, outlined=True)]
