"""Draw the Run page's map, its plane of duels, its curves, and one duel's story."""

from dataclasses import dataclass, replace

import numpy as np

from chtcore.figures.chart import Chart, lines
from chtcore.figures.landscape import landscape_chart
from chtcore.figures.lattice import Landscape
from chtcore.figures.palette import colour
from chtcore.problems import Problem
from chtcore.search import CmaEs
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.run.playback import FRAME, Playback
from chtcore.ui.parts.choosing.slices import inset, inset_window
from chtcore.ui.parts.map.population import coordinates_chart
from chtcore.ui.parts.map.slices import Slice, framed, magnified_chart, slice_chart, window_outline
from chtcore.ui.parts.plane.duels import duels_chart
from chtcore.ui.parts.runs.duel_walk import STAGES, DuelWalk, clearest_duel, stages_of
from chtcore.ui.parts.words.terms import GENERATION, PARENT, TRIAL

DUEL, STAGE = "duel", "stage"
EARLY_FRAME = 3  # at a run's end the members are all in one place, so a walk starts here instead
NO_DUELS = (
    "**CMA-ES fights no duels.** This optimiser draws a whole generation from one bell-shaped cloud, and has"
    " the technique sort those points from best to worst. It then moves and stretches the cloud towards the"
    " better half.\n\n"
    "Play the run, and watch the cloud on the map. Once it has shrunk to a point, even a poor one,"
    " CMA-ES starts afresh somewhere else, and the thin curve jumps up. The best point so far is kept.\n\n"
    "Other optimisers are under **Optimiser**, below."
)
DUELS = (
    f"In each {GENERATION}, every {PARENT} duels one {TRIAL}. Each mark is a duel on"
    f" [the plane]({link('plane')}), with the trial as x₁. **Click one** for its story."
)
WALK = nodes.Button("Walk through one duel", action="walk")
LINES = [
    lines([], colour("muted"), 2.5, name="best point so far"),
    lines([], colour("muted"), 1, name="population's median"),
]


@dataclass(frozen=True)
class MapView:
    """The map shows `plane`, which is the problem or a slice of it. An inset magnifies `window`."""

    plane: Problem
    chart: Chart
    window: Landscape | None


def map_view(page: Page, playback: Playback) -> MapView | None:
    """Draw the map once while the run goes on, and again through its best point when it pauses or ends."""
    has_best = playback.is_done or page[FRAME] < len(playback.moments)
    contest, problem = playback.contest, playback.contest.problem
    key = (
        (playback.id, playback.is_done)
        if has_best
        else (playback.identity, contest.axes, contest.styles, contest.follows)
    )
    if problem.dim < 2:
        return None
    if (page.kept("map") or (None,))[0] != key:
        index = len(playback.moments) - 1 if playback.is_done else page[FRAME]
        moment = playback.moments[index] if has_best else None
        best, is_feasible = (moment.best_x, moment.is_feasible) if moment else (None, False)
        plane, near = problem, problem.best_x
        if near is None and best is not None and is_feasible:
            near = best[contest.axes]
        if problem.dim == 2:
            plane = framed(problem, best)
            chart = landscape_chart(Landscape.whole(plane), "Population")
        else:
            through = problem.box.centre if best is None else best
            plane = Slice(problem, through, (contest.axes[0], contest.axes[1]))
            name = "centre" if best is None else "best point"
            when = f" at {contest.marks[index]:,} evaluations" if has_best and not playback.is_done else ""
            chart = slice_chart(plane, through[contest.axes], f"Slice through the {name}{when}", name)
        # A map that follows the population soon magnifies more than the inset, which would only hide it.
        window = None if contest.follows else inset_window(plane, near)
        page.keep("map", (key, MapView(plane, contest.with_key(chart), window)))
    return page.kept("map")[1]


def read_walk(page: Page, playback: Playback, shown: MapView | None) -> DuelWalk | None:
    """Return the duel that the link names, choosing a clear one if the reader has just asked for any."""
    if page.action == "walk":
        frame = page[FRAME] if FRAME.name in page.params and page[FRAME] else EARLY_FRAME
        page.change({FRAME.name: str(frame), DUEL: "0", STAGE: "parent"})
    if DUEL not in page.params:
        return None
    if not playback.is_done and page[FRAME] >= len(playback.moments):
        page.ask_again()
        return None
    index = min(page[FRAME], len(playback.moments) - 1)
    later = next((i for i in range(index, len(playback.moments)) if playback.moments[i].generation), None)
    if later is None or (generation := playback.moments[later].generation) is None:
        if playback.is_done:
            page.notice("This method has fought no duel here yet. Raise the budget, or choose another.")
        else:
            page.ask_again()
        return None
    if later != index:
        page.change({FRAME.name: str(later)})
    if page.params[DUEL] == "0":
        member = clearest_duel(generation, Landscape.whole(shown.plane)) if shown else 0
        page.change({DUEL: str(member + 1)})
    return DuelWalk(
        playback.contest.problem,
        generation,
        page[_duel(len(generation.parents))] - 1,
        page[_stage(stages_of(generation))],
    )


def progress_panel(objective: Chart, tolerance: Chart | None) -> Node:
    """Set the convergence over the tolerance that drives it, on one axis of evaluations."""
    objective = replace(objective, traces=objective.traces + LINES)
    if tolerance:
        across, margin = objective.layout["xaxis"] | {"title": {}}, objective.layout["margin"] | {"b": 22}
        objective = replace(objective, layout=objective.layout | {"xaxis": across, "margin": margin})
    return nodes.box(
        "stack progress-panel",
        ChartView(objective, painted=True, role="curve"),
        ChartView(tolerance, "tolerance", painted=True, role="tolerance") if tolerance else None,
    )


def main_figure(playback: Playback, shown: MapView | None, walk: DuelWalk | None) -> Node:
    """Return the map, which during a walk shows that one duel."""
    if shown is None:
        return nodes.box(
            "", ChartView(coordinates_chart(playback.contest.problem, "Population"), role="coordinates")
        )
    if walk:
        window = walk.window(Landscape.whole(shown.plane))
        is_magnified = bool((window.high - window.low < np.ptp(shown.plane.box.window(), axis=0)).any())
        chart = magnified_chart(window, "One duel, magnified" if is_magnified else "One duel")
        return nodes.box("with-inset", ChartView(chart, "main", marks=walk.map_marks(window), painted=True))
    marks = [window_outline(shown.window)] if shown.window else []
    return nodes.box(
        "with-inset",
        ChartView(shown.chart, "main", marks=marks, painted=True, role="map"),
        inset(shown.window, "inset") if shown.window else None,
    )


def duels_fold(playback: Playback, walk: DuelWalk | None, focus: Node) -> Node:
    contest = playback.contest
    if isinstance(contest.optimisers[contest.focus], CmaEs):
        return nodes.fold("This generation's duels", nodes.prose(NO_DUELS), focus, opened=True)
    whose = f" of {contest.focus}" if len(contest.optimisers) > 1 else ""
    duels = duels_chart(f"Duels{whose}, zoomed to fit", contest.problem.maximize, rings=True)
    view = (
        ChartView(duels, "duels", marks=walk.plane_marks(), picks=DUEL)
        if walk
        else ChartView(duels, "duels", role="duels", picks=DUEL)
    )
    return nodes.fold(
        "This generation's duels",
        nodes.prose(DUELS),
        view,
        nodes.box("toolbar", focus, WALK),
        opened=bool(walk),
    )


def _duel(count: int) -> Whole:
    return Whole(DUEL, "Duel of member", 1, 1, count, slider=True)


def _stage(names: list[str]) -> Choice:
    return Choice(STAGE, "Stage", "verdict", {name: STAGES[name] for name in names})


def story(page: Page, walk: DuelWalk) -> Node:
    names = stages_of(walk.generation)
    at = names.index(walk.stage)
    steps = [
        nodes.Button(f"{i + 1}. {STAGES[name]}", {STAGE: name}, style="quiet", pressed=i == at)
        for i, name in enumerate(names)
    ]
    onward = (
        nodes.Button("Next →", {STAGE: names[at + 1]}, style="primary")
        if names[at + 1 :]
        else nodes.Button("From the start", {STAGE: names[0]})
    )
    return nodes.box(
        "stack duel-story",
        nodes.box("row tight", *steps),
        nodes.readout(nodes.heading(STAGES[walk.stage]), nodes.prose(walk.text())),
        nodes.box("row spread", onward, nodes.Button("Back to the run", {DUEL: None, STAGE: None})),
        replace(page.control(_duel(len(walk.generation.parents))), default=None),
    )
