"""Runs side by side, turned into the frames that the browser's player shows."""

import math
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots
from chtcore.figures.duels import Window, duel_marks
from chtcore.figures.landscape import Landscape, landscape_chart
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour, distinct_styles
from chtcore.figures.population import closer_view, coordinate_lines, coordinates_chart, member_dots
from chtcore.figures.progress import error, history_charts
from chtcore.handlers import FeasibilityRules, StaticPenalty
from chtcore.problems import Problem
from chtcore.search import History, Optimiser
from chtcore.search.result import was_improving
from chtcore.search.run import Run
from chtcore.ui import nodes
from chtcore.ui.jobs import Job, advancing
from chtcore.ui.nodes import Cell, Node
from chtcore.ui.page import Page
from chtcore.ui.settings import Whole
from chtcore.ui.techniques import family

MAX_FRAMES = 250
FRAME = Whole("frame", "Frame", 0, 0, MAX_FRAMES + 1)

Frame = dict[str, Any]


def checkpoints(budget: int, generation: int) -> list[int]:
    """Every generation if there are few. Otherwise ever wider steps, since most happens early."""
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


class Film:
    """`methods` by their labels. The duels are those of the method labelled `focus`.

    `identity` is any text that tells this problem from others.
    """

    def __init__(
        self,
        problem: Problem,
        methods: Mapping[str, str | Optimiser],
        budget: int,
        seed: int,
        focus: str,
        follow: bool,
        identity: str,
    ) -> None:
        self.problem, self.budget, self.focus, self.follow = problem, budget, focus, follow
        self.runs = {label: Run(problem, method, budget, seed) for label, method in methods.items()}
        styles = distinct_styles([family(run.optimiser.handler) for run in self.runs.values()])
        self.styles = dict(zip(self.runs, styles, strict=True))
        self.marks = checkpoints(budget, getattr(self.runs[focus].optimiser, "population", 40))
        self.run_id = _digest(identity, methods, budget, seed)
        self._moments: dict[str, list[tuple[float, ...]]] = {label: [] for label in self.runs}
        self._view = Landscape.whole(problem) if problem.dim == 2 else None
        self._scene, self._window = -1, Window()
        self._duels: list[Trace] = []

    def frames(self) -> Iterator[Frame | None]:
        for mark in self.marks:
            for label, run in self.runs.items():
                yield from advancing(run, mark)
                self._moments[label].append((*run.record(), *self._medians(run)))
            yield self._frame()
            if all(run.stopped for run in self.runs.values()):
                return

    def curves(self, frames: int) -> list[Chart]:
        """Up to the given number of frames, since the worker may be making more."""
        columns = {label: np.array(moments[:frames]).T for label, moments in self._moments.items() if frames}
        histories = [(label, self.styles[label], History(*each[:-2])) for label, each in columns.items()]
        medians = {label: (each[-2], each[-1]) for label, each in columns.items()}
        return history_charts(histories, self.problem.best_f, self.budget, named=False, medians=medians)

    def _medians(self, run: Run) -> tuple[float, float]:
        """The members' median error, or f where the optimum is unknown, and their median violation."""
        if (members := run.optimiser.members) is None:
            return math.nan, math.nan
        errors = error(-members.cost if self.problem.maximize else members.cost, self.problem.best_f)
        middle = len(members) // 2  # not a mean of two, which could overflow
        return float(np.sort(errors)[middle]), float(np.sort(members.violation)[middle])

    def _frame(self) -> Frame:
        evaluations = max(run.evaluations for run in self.runs.values())
        return self._population() | {
            "evaluations": evaluations,
            "clock": f"{evaluations:,} of {self.budget:,} evaluations",
            "duels": self._latest_duels(),
            "standings": self._standings(),
        }

    def _population(self) -> Frame:
        members = {label: run.optimiser.members for label, run in self.runs.items()}
        focused, figure = members[self.focus], None
        if self._view is None:
            if self._scene < 0:
                figure = coordinates_chart(self.problem, f"Population of {self.focus}")
            marks = (
                coordinate_lines(self.problem, self.problem.box.snap(focused.x), focused.violation)
                if focused
                else []
            )
        else:
            points = {label: self.problem.box.snap(each.x) for label, each in members.items() if each}
            view = closer_view(self._view, points[self.focus]) if self.follow and focused else self._view
            if view is not self._view or self._scene < 0:
                self._view, figure = view, self._map(view)
            marks = [member_dots(view, x, self.styles[label]) for label, x in reversed(points.items())]
        self._scene += figure is not None
        return {"scene": self._scene, "population": marks} | ({"figure": vars(figure)} if figure else {})

    def _map(self, view: Landscape) -> Chart:
        whole = Landscape.whole(self.problem)
        zoom = (whole.high - whole.low)[0] / (view.high - view.low)[0]
        chart = landscape_chart(view, "Population" + (f" ×{number(zoom, 2)}" if zoom > 1.01 else ""))
        key = [dots([None], [None], colour(s.hue), s.symbol, name=label) for label, s in self.styles.items()]
        unnamed = [trace for trace in chart.traces if trace.get("name") != "equal f"]
        return replace(chart, traces=unnamed + key)

    def _latest_duels(self) -> list[Trace]:
        optimiser = self.runs[self.focus].optimiser
        handler, duels = optimiser.handler, optimiser.members.duels if optimiser.members else None
        if duels is not None:
            slope = handler.slope
            if isinstance(handler, FeasibilityRules):
                slope = 0.0
            elif isinstance(handler, StaticPenalty):
                slope = 1 / handler.weight
            self._window = self._window.following(duels, slope / handler.xi if handler.xi else math.nan)
            self._duels = duel_marks(duels, self._window, slope, handler.xi)
        return self._duels

    def _standings(self) -> Node:
        rows: list[list[Cell]] = []
        for label, run in self.runs.items():
            evaluations, f, violation, *_, median, median_violation = self._moments[label][-1]
            verdict = ("Feasible", "hue hue-feasible") if violation == 0 else ("Not feasible", "hue")
            best_f = self.problem.best_f
            rows.append(
                [
                    (label, f"hue hue-{self.styles[label].hue}"),
                    verdict,
                    number(f, 9),
                    "optimum unknown" if best_f is None else number(abs(f - best_f), 2),
                    number(violation, 2),
                    f"{'f' if best_f is None else 'error'} {number(median, 6 if best_f is None else 2)}, "
                    f"ϑ {number(median_violation, 2)}"
                    if math.isfinite(median)
                    else "",
                    f"{evaluations:,}" + _ending(run),
                ]
            )
        header = [
            "Technique",
            "Best point so far",
            "Objective f",
            "Error",
            "Violation ϑ",
            "Population's median",
            "Evaluations",
        ]
        return nodes.table("Each technique's best point so far", header, rows, "figures fixed")


def screen(page: Page, fresh: Film) -> tuple[Film, Node, Job[Frame]]:
    """The film in progress, which is `fresh` unless this reader has the same one, its player and job."""
    film_id = _digest(fresh.run_id, fresh.focus, fresh.follow)
    job = page.job(film_id, fresh.frames, state=fresh)
    held_id, held = page.held("film") or (None, 0)
    first = min(int(held), len(job.items)) if held_id == film_id else 0
    return (
        job.state,
        {
            "kind": "player",
            "id": film_id,
            "run": fresh.run_id,
            "position": page[FRAME],
            "first": first,
            "frames": job.items[first:],
            "length": len(fresh.marks),
            "total": len(job.items) if job.done else None,
            "waiting": "Preparing the optimiser…",
        },
        job,
    )


def _ending(run: Run) -> str:
    if run.stopped == "budget" and was_improving(run.result()):
        return ", still improving"
    return ", converged" if run.stopped == "converged" else ""


def _digest(*parts: object) -> str:
    return f"{zlib.crc32(repr(parts).encode()):08x}"
