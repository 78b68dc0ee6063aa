"""Build the steps in which an optimiser works on the cabin."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import dot
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import euros, number, percent
from chtcore.figures.palette import STYLES, Style, colour
from chtcore.figures.progress import Series, error, series_chart
from chtcore.figures.schedules import schedules_chart
from chtcore.handlers import Pi
from chtcore.method import Schedule
from chtcore.problems import get_problem
from chtcore.search import DifferentialEvolution
from chtcore.search.run.loop import Run
from chtcore.study.evidence.critical_tolerances import critical_tolerances
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.pages.lesson.cabin_state import CRITICAL, CabinState
from chtcore.ui.pages.lesson.cabin_steps import VERDICTS
from chtcore.ui.pages.lesson.scene import Scene
from chtcore.ui.parts.map.cabin import CABIN, MAP, cabin_map
from chtcore.ui.parts.map.cabin_designs import F_RANGE, V_MAX, Designs, watts
from chtcore.ui.parts.map.population import member_dots
from chtcore.ui.parts.map.surface import Surface, contour_chart, contour_marks
from chtcore.ui.parts.plane.cabin import CabinPlane
from chtcore.ui.parts.runs.critical import tolerances_chart
from chtcore.ui.parts.runs.duel_walk import STAGES, DuelWalk, clearest_duel
from chtcore.ui.parts.runs.generations import Generation, GenerationRecorder
from chtcore.ui.parts.runs.surface_run import FRAME, MEMBER, POPULATION, SurfaceRun, on_surface, recorded
from chtcore.ui.parts.words.questions import ANSWER

EXACT = get_problem("cabin_exact")
EXACT_MAP = Landscape.whole(EXACT, 121)
EXACT_OPTIMUM = np.array(EXACT.best_x)
EXACT_MARKS = contour_marks(EXACT_MAP, EXACT_OPTIMUM)
SURFACE_TITLE = "The total f + ϑ/e"
PER_XI = V_MAX / F_RANGE  # the slope at ξ = 1
CRITICAL_XI = CRITICAL.tolerance(F_RANGE, V_MAX)
SHORT_BUDGET, BUDGET = 25 * POPULATION, 120 * POPULATION
FIXED = CabinState().values()
TOLERANCES = {"lax": 0.9, "below": 0.4, "strict": 0.005}
LOOKS = {"lax": Style("differs", "circle", "dash"), "below": STYLES["pi"], "strict": STYLES["epsilon"]}
LABELS = {"lax": "Too lax", "below": "Just below critical", "strict": "Very strict"}
NEAR, NEAR_LIMIT = 0.01, 1.0  # euros and watts


def _where_members_are(run: SurfaceRun, index: int) -> str:
    moment = run.moments[index]
    cost, violation = float(np.median(moment.cost)), float(np.median(moment.violation))
    if violation > NEAR_LIMIT:
        return f"The members cost about {euros(cost)}, and miss the limit by {watts(violation)}."
    if (gap := abs(cost - (EXACT.best_f or 0))) > NEAR:
        return f"The members are at the line, but their cost is €{gap:.2f} from the best design's."
    return "The population is at the best legal design."


def _opening_at_start(page: Page) -> None:
    """Show the first frame until the question is answered, so as not to give the answer away."""
    if not page.params.keys() - {"step"} and not page.held("player"):
        page.change({FRAME.name: "0"})


def population(page: Page) -> Scene:
    _opening_at_start(page)
    (run,) = recorded(page, SurfaceRun(CABIN, "cabin", 0.4 * PER_XI, 0.4 * PER_XI, SHORT_BUDGET))
    legal = [int((moment.violation == 0).sum()) for moment in run.moments]

    def frame(index: int) -> Frame:
        moment = run.moments[index]
        best = moment.cost[moment.violation == 0].min(initial=np.inf)
        text = f"Generation {index + 1}: **{legal[index]} of {POPULATION}** members are legal."
        if legal[index]:
            text += f" The cheapest of them costs {euros(best)}."
        state = ChartState([member_dots(MAP, moment.x, MEMBER)], glides=True)
        return Frame(run.clock(index), {"map": state}, {"moment": nodes.prose(text)})

    figure = ChartView(cabin_map(has_optimum=True), "large square", painted=True, role="map")
    correct = "yes" if (np.diff(legal) < 0).any() else "no"
    values = {"members": str(POPULATION), "first_legal": str(legal[0]) if legal else "…"}
    return Scene([figure], _player(page, run, frame), values, correct, [FRAME.name], is_pending=not legal)


def _player(page: Page, run: SurfaceRun, frame: Callable[[int], Frame]) -> list[Node]:
    return [run.player(page, "", frame), nodes.Panel([], "moment wide", is_live=True, role="moment")]


def trial(page: Page) -> Scene:
    job, status = page.live_job("trial", _first_generation)
    default = {None: "parent", "best": "trial", "donor": "mutant"}.get(page.params.get(ANSWER), "verdict")
    options = {name: f"{i + 1}. {title}" for i, (name, title) in enumerate(STAGES.items())}
    stage = Choice("stage", "Stage", default, options, buttons=True)
    differences = CabinPlane(CabinState().grid, VERDICTS)
    plane = ChartView(differences.chart(), "large square", painted=True)
    figures, story = [ChartView(cabin_map(), "large square main", painted=True), plane], ""
    for generation in job.items:
        walk = DuelWalk(CABIN, generation, clearest_duel(generation, MAP), page[stage])
        figures[0], story = replace(figures[0], marks=walk.map_marks()), walk.text()
        if walk.has_reached("dot"):
            pair = Designs(CABIN, (*walk.points["trial"], *walk.points["parent"]))
            figures[1] = replace(plane, marks=differences.marks(pair.y, pair.z()))
    return Scene(figures, [page.control(stage), status], {"story": story}, resets=[stage.name])


def _first_generation() -> Iterator[Generation | None]:
    handler = Pi(Schedule("constant", CabinState.xi), F_RANGE, V_MAX)
    recorder = GenerationRecorder(Run(CABIN, DifferentialEvolution(handler), SHORT_BUDGET, 1), [0, 1])
    yield from recorder.advancing(POPULATION)
    yield from recorder.advancing(2 * POPULATION)
    yield recorder.latest


def _surface(slope: float) -> Surface:
    return Surface(EXACT_MAP, slope, EXACT_OPTIMUM)


def _surface_view(slope: float) -> Node:
    chart = contour_chart(_surface(slope), SURFACE_TITLE)
    return ChartView(chart, "large square", marks=EXACT_MARKS, painted=True, role="surface")


def steady_runs() -> list[SurfaceRun]:
    return [SurfaceRun(EXACT, "exact", xi * PER_XI, xi * PER_XI, BUDGET) for xi in TOLERANCES.values()]


def gaps(run: SurfaceRun) -> Floats:
    """Return the median member's distance from the best legal cost, at each moment."""
    return np.array([np.median(error(moment.cost, EXACT.best_f)) for moment in run.moments])


def rare(page: Page) -> Scene:
    correct = "outside" if _surface(TOLERANCES["lax"] * PER_XI).false_bottom is not None else "best"
    return _steady(page, "below" if page.params.get(ANSWER) == "best" else "lax", correct)


def creep(page: Page) -> Scene:
    correct = "slow" if _surface(TOLERANCES["strict"] * PER_XI).false_bottom is None else "outside"
    return _steady(page, "lax" if page.params.get(ANSWER) == "outside" else "strict", correct)


def _steady(page: Page, default: str, correct: str) -> Scene:
    """Play one of three runs whose tolerance holds still, beside the curves of all three."""
    _opening_at_start(page)
    options = {name: f"{LABELS[name]}: ξ = {xi:g}" for name, xi in TOLERANCES.items()}
    choice = Choice("held", "Tolerance", default, options, buttons=True, clears=(FRAME.name,))
    slope = TOLERANCES[page[choice]] * PER_XI
    runs = dict(zip(TOLERANCES, recorded(page, *steady_runs()), strict=True))
    run = runs[page[choice]]

    def frame(index: int) -> Frame:
        charts = {
            "surface": on_surface(_surface(slope), run.moments[index].x, None),
            "curve": ChartState(reveal=run.moments[index].evaluations),
        }
        return Frame(run.clock(index), charts, {"moment": nodes.prose(_where_members_are(run, index))})

    series = [
        Series(LABELS[name].lower(), LOOKS[name], [moment.evaluations for moment in each.moments], gaps(each))
        for name, each in runs.items()
    ]
    curve = series_chart("Distance from the best legal cost (€)", series, BUDGET, "log")
    figures = [_surface_view(slope), ChartView(curve, "large square", role="curve")]
    controls = [page.control(choice), *_player(page, run, frame)]
    return Scene(figures, controls, FIXED, correct, [choice.name, FRAME.name])


def critical_tolerance(page: Page) -> Scene:
    table = critical_tolerances()
    default = {None: 1, "yes": 0.4}.get(page.params.get(ANSWER), 1e-6)
    level = Number("xi", "One tolerance ξ for all", default, 1e-6, 1, log=True)
    critical = np.array([*table.values()])

    def counts(xi: float) -> dict[str, str]:
        return {
            "too_lax": str((critical < xi).sum()),
            "too_strict": str(((critical > 100 * xi) & np.isfinite(critical)).sum()),
            "level": np.format_float_positional(xi, 7, trim="-"),
        }

    chart = tolerances_chart(list(table), critical.tolist(), level=page[level])
    values = FIXED | counts(page[level]) | {"count": str(len(table))}
    correct = "no" if (critical < 0.4).any() else "yes"
    figure = ChartView(chart, "large", painted=True)
    return Scene([figure], page.each(level), values, correct, [level.name], counts(0.4), counts(default))


def falling(page: Page) -> Scene:
    _opening_at_start(page)
    schedule = Schedule(xi_max=1, xi_min=0.1, p=2)
    slopes = schedule.xi_max * PER_XI, schedule.xi_min * PER_XI
    (run,) = recorded(page, SurfaceRun(EXACT, "exact", *slopes, BUDGET))

    def frame(index: int) -> Frame:
        moment = run.moments[index]
        surface, xi = _surface(moment.slope), moment.slope / PER_XI
        is_redrawn = index % 2 == 0 or index == len(run.moments) - 1
        figure = contour_chart(surface, SURFACE_TITLE) if is_redrawn else None
        now = ChartState([dot((moment.evaluations / BUDGET, xi), colour("pi"), size=14)])
        charts = {"surface": on_surface(surface, moment.x, figure), "now": now}
        text = f"ξ = **{number(xi, 2)}**. {_where_members_are(run, index)}"
        return Frame(run.clock(index), charts, {"moment": nodes.prose(text)})

    is_back = bool(run.moments) and np.median(run.moments[-1].violation) < NEAR_LIMIT
    chart = schedules_chart(schedule, CRITICAL_XI, others=False)
    figures = [_surface_view(PER_XI), ChartView(chart, "large square", painted=True, role="now")]
    correct = "back" if is_back else "stuck"
    return Scene(figures, _player(page, run, frame), FIXED, correct, [FRAME.name], is_pending=not run.moments)


def first_tolerance(page: Page) -> Scene:
    critical = critical_tolerances()["G21"]
    default = 0.001 if page.params.get(ANSWER) == "little" else 1
    start = Number("xi", "Starting tolerance ξ̄", default, 1e-5, 1, log=True)

    def wasted(xi_max: float) -> float:
        return float(np.mean(Schedule(xi_max=xi_max).along(np.linspace(0, 1, 1000)) > critical))

    def told(xi_max: float) -> dict[str, str]:
        share = percent(wasted(xi_max), 2)
        return {"critical": number(critical, 2), "wasted": share, "start": number(xi_max)}

    chart = schedules_chart(Schedule(xi_max=page[start]), critical, others=False, is_fixed=True)
    figure = ChartView(chart, "large", painted=True)
    correct = "most" if wasted(1) > 0.5 else "little"
    return Scene([figure], page.each(start), told(page[start]), correct, [start.name], answered=told(default))
