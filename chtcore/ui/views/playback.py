"""Run methods side by side, and turn them into the frames that a player shows.

Frames address charts by the roles "map", "inset", "coordinates", "duels" and "curve", and the box
"standings".
"""

import zlib
from collections.abc import Iterator, Mapping

import numpy as np

from chtcore.arrays import Floats
from chtcore.figures.chart import Chart, Trace, dots, words
from chtcore.figures.duels import duel_marks
from chtcore.figures.landscape import Landscape, landscape_chart, with_other_key
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour, distinct_styles
from chtcore.figures.population import closer_view, coordinate_lines, member_dots
from chtcore.figures.progress import history_charts
from chtcore.figures.slices import Slice, has_tiny_region
from chtcore.handlers.registry import technique_of
from chtcore.problems import Problem
from chtcore.search import History, Optimiser
from chtcore.search.run import Run
from chtcore.ui.kit.charts import ChartState, Frame, Player
from chtcore.ui.kit.jobs import Job
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.views.generations import Generation, GenerationRecorder
from chtcore.ui.views.runs import Stepper
from chtcore.ui.views.standings import medians, standings

MAX_FRAMES = 250
FRAME = Whole("frame", "Frame", MAX_FRAMES + 1, 0, MAX_FRAMES + 1)  # the default is the end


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


class Playback:
    """Record `methods`, which are given by their labels. The duels are those of the method labelled `focus`.

    The map shows the variables `axes`. With `follow`, the map of a two-variable problem zooms in on the
    population. `identity` is any text that tells this problem from others.
    """

    def __init__(
        self,
        problem: Problem,
        methods: Mapping[str, str | Optimiser],
        budget: int,
        seed: int,
        focus: str,
        identity: str,
        follow: bool = False,
        axes: tuple[int, int] = (0, 1),
    ) -> None:
        self.problem, self.budget, self.focus, self.axes = problem, budget, focus, list(axes[: problem.dim])
        self.id = f"{zlib.crc32(repr((identity, methods, budget, seed, focus, follow, axes)).encode()):08x}"
        self.runs = {label: Run(problem, method, budget, seed) for label, method in methods.items()}
        styles = distinct_styles([technique_of(run.optimiser.handler).name for run in self.runs.values()])
        self.styles = dict(zip(self.runs, styles, strict=True))
        self.marks = checkpoints(budget, getattr(self.runs[focus].optimiser, "population", 40))
        self.generations: list[Generation | None] = []  # one for each frame
        self.best_points: list[tuple[Floats, bool]] = []  # for each frame, with whether it is feasible
        self._trail: list[Trace] = []
        self._follows = follow and problem.dim == 2
        self._records: dict[str, list[tuple[float, ...]]] = {label: [] for label in self.runs}

    def frames(self) -> Iterator[Frame | None]:
        problem, recorder = self.problem, GenerationRecorder(self.runs[self.focus], self.axes)
        steppers = {
            label: recorder if label == self.focus else Stepper(run) for label, run in self.runs.items()
        }
        self._view = Landscape.whole(
            problem if problem.dim <= 2 else Slice(problem, problem.box.centre, (self.axes[0], self.axes[1]))
        )
        self._has_inset = problem.dim > 2 or (problem.dim == 2 and has_tiny_region(problem))
        for mark in self.marks:
            for label, run in self.runs.items():
                yield from steppers[label].advancing(mark)
                self._records[label].append((*run.record(), *medians(run)))
            self.generations.append(recorder.latest)
            leader = min(self.runs.values(), key=lambda run: run.evaluator.best_cost_and_violation[::-1])
            self.best_points.append((leader.evaluator.best()[0], leader.record().violation == 0))
            has_ended = all(run.stopped for run in self.runs.values())
            yield self._frame(recorder.latest, has_ended)
            if has_ended:
                return

    def curves(self, frames: int) -> list[Chart]:
        """Draw the history up to this number of frames, since the worker may be making more."""
        columns = {label: np.array(records[:frames]).T for label, records in self._records.items() if frames}
        histories = [(label, self.styles[label], History(*each[:-2])) for label, each in columns.items()]
        middles = {label: (each[-2], each[-1]) for label, each in columns.items()}
        return history_charts(histories, self.problem.best_f, self.budget, named=False, medians=middles)

    def with_key(self, chart: Chart) -> Chart:
        """Add an entry for each method to a map's key."""
        key = [dots([None], [None], colour(s.hue), s.symbol, name=label) for label, s in self.styles.items()]
        return with_other_key(chart, *key)

    def _frame(self, generation: Generation | None, is_last: bool) -> Frame:
        problem, focused = self.problem, self.runs[self.focus].optimiser.members
        evaluations = max(run.evaluations for run in self.runs.values())
        charts = {"curve": ChartState(reveal=evaluations)}
        if generation:
            marks = duel_marks(generation.duels, generation.window, generation.slope, generation.handler.xi)
            charts["duels"] = ChartState(marks)
        if problem.dim != 2 and focused:
            charts["coordinates"] = ChartState(
                coordinate_lines(problem, problem.box.snap(focused.x), focused.violation)
            )
        if problem.dim >= 2:
            charts |= self._map_states(is_last)
        clock = f"{evaluations:,} of {self.budget:,} evaluations"
        return Frame(clock, charts, {"standings": standings(self.runs, self.styles)})

    def _map_states(self, is_last: bool) -> dict[str, ChartState]:
        members = {label: run.optimiser.members for label, run in reversed(self.runs.items())}
        points = {
            label: self.problem.box.snap(each.x)[:, self.axes] for label, each in members.items() if each
        }
        figure = None
        if (
            self._follows
            and self.focus in points
            and (view := closer_view(self._view, points[self.focus])) is not self._view
        ):
            zoom = float(np.ptp(self.problem.box.window(), axis=0).max() / (view.high - view.low).max())
            title = "Population" + f" ×{number(zoom, 2)}" * (zoom > 1.01)
            self._view, figure = view, self.with_key(landscape_chart(view, title))
        digits = 7 if self._has_inset else 4
        marks: list[Trace] = [
            member_dots(self._view, x, self.styles[label], digits) for label, x in points.items()
        ]
        if len(self.generations).bit_count() <= 2:  # ever more rarely
            self._trail += [
                member_dots(self._view, x, self.styles[label], 3, is_faint=True)
                for label, x in points.items()
            ]
        # At the end the members are in one place, so the last frame rings it and shows where they have been.
        trail = self._trail if is_last and not self._follows else []
        if trail:
            trail = trail + self._ends(points)
        return {"map": ChartState(trail + marks, figure, glides=not trail)} | (
            {"inset": ChartState(marks, glides=True)} if self._has_inset else {}
        )

    def _ends(self, points: Mapping[str, Floats]) -> list[Trace]:
        """Ring each population's last place, and say what the faint dots are."""
        places = [(np.median(x, axis=0).tolist(), self.styles[label].hue) for label, x in points.items()]
        rings = [
            dots([a], [b], colour(hue), "circle-open", 22 + 8 * i) for i, ((a, b), hue) in enumerate(places)
        ]
        note = [
            (self._view.high.item(0), self._view.low.item(1), "ringed: the end. faint: earlier generations")
        ]
        return [*rings, words(note, colour("muted"), 12, "top left", gap=6, outlined=True)]


def play(page: Page, fresh: Playback, clears: tuple[str, ...] = ()) -> tuple[Playback, Job[Frame], Player]:
    """Return the playback in progress, its job and its player.

    It is `fresh`, unless the same one has begun.
    """
    page[FRAME]  # a frame that is no number gets its notice
    job = page.job(fresh.id, fresh.frames, state=fresh)
    first = min(page.frames_held(fresh.id) or 0, len(job.items))
    total = len(job.items) if job.done else None
    player = Player(
        fresh.id,
        FRAME.name,
        first,
        job.items[first:],
        len(fresh.marks),
        total,
        "Preparing the optimiser…",
        clears=clears,
    )
    return job.state, job, player
