"""Stop 6: a judge that ranks a duel's two differences needs no price, until its cuts are frozen.

The cheaper design of each duel is x₁, so only the plane's upper left quadrant is needed.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Chart, Trace, lines, tagged
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.handlers import RankCriterion
from chtcore.method import Schedule
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import Area, ChartState, ChartView, Frame, Handle
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice, Choices, Number, Whole
from chtcore.ui.pages.tour import lineup, plane
from chtcore.ui.pages.tour.searching import FAIR
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import designs, label, map_chart, mark
from chtcore.ui.parts.plane.duels import WINDOW, LivePlane
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.exercises import CABIN, Exercise
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, MapRun, play, typical, wins
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import Marks, Track, run_player, tally
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

SEED = 4  # its first cuts take no deal that is much worse than the cliff, so they still work when frozen
STEP = Whole("ranks", "ranks", 1, 1, 4)
# A cell is named by the rank of its saving, and then that of its extra violation.
CELLS = Choices("cells", "cells", (), dict.fromkeys(("11", "12", "21", "22"), ""), most=4)
BY_RANKS = ("21",)
IN_CENTS = CABIN.dearer(100)
FLAT, STEEPEST, HANDLE_Y = 0.001, 0.5, -0.42  # where the line's handle is drawn
SHOWN_PRICE, LATER = 1, 20  # euros for a watt, and a generation
FOOTPRINTS = 14  # moments, after which the duels are too small to leave any
TILT = Number("tilt", "tilt", FLAT, FLAT, STEEPEST)


def a_judge_with_no_price(visit: Visit) -> Screen:
    """The side trips keep the links that they had as parts of this stop."""
    page = visit.page
    if page[PART] > 1 or page.params.keys() & {plane.HANDLE_Z, "line"}:
        return {2: lineup.lineup, 3: plane.cliff_in_the_duels}.get(page[PART], plane.own_line)(visit)
    visit.words = visit.words.of("ranks")
    visit.title = "title_frozen" if page[STEP] == 4 else "title"
    return (_cuts, _cells, _currency, _frozen)[page[STEP] - 1](visit)


def following(cells: tuple[str, ...]) -> RankCriterion:
    """Return the grid in which the cheaper design wins these cells, and no other."""
    ranks = {name: (-int(name[0]), int(name[1])) for name in CELLS.options}
    won = [cell if name in cells else (-cell[0], -cell[1]) for name, cell in ranks.items()]
    return RankCriterion(1, 1, cuts="duels", wins=won)


@lru_cache(32)
def following_runs(cells: tuple[str, ...], exercise: Exercise = CABIN) -> list[MapRun]:
    return play(exercise, following(cells))


@lru_cache(32)
def first_duels(cells: tuple[str, ...] = BY_RANKS, exercise: Exercise = CABIN) -> LivePlane:
    """Every judge meets the same first duels, so each screen shows these."""
    return DuelFilm(exercise, following(cells), SEED, ROUNDS, last=1).plane(1)


def first_cuts(exercise: Exercise = CABIN) -> tuple[float, float]:
    return cuts_of(first_duels(BY_RANKS, exercise))


def cuts_of(live: LivePlane) -> tuple[float, float]:
    handler = live.handler
    assert isinstance(handler, RankCriterion)
    return two_digits(handler.cells.y_cuts[0]), two_digits(handler.cells.z_cuts[0])


def quadrant_chart(words: Words, title: str = "", exercise: Exercise = CABIN) -> Chart:
    (saving, miss), sizes = first_cuts(exercise), {0.25: words("rank_1"), 0.75: words("rank_2")}
    amount = words.euros(saving) if exercise is CABIN else words("cents", amount=f"{saving:,g}")
    across = words("saving_axis"), {-at: text for at, text in sizes.items()} | {-0.5: amount, 0: "0"}
    up = words("miss_axis"), sizes | {0.5: words.watts(miss)}
    frame = WINDOW.layout(across, up, l=70, r=14, t=1)
    frame["xaxis"]["range"], frame["yaxis"]["range"] = [-1, 0], [0, 1]
    return Chart(title and words(title), words("plane"), [WINDOW.axes()], frame)


def trade_offs(live: LivePlane) -> Floats:
    """Return where each duel between a cheaper and a closer design lies, and NaN for any other duel."""
    y, z = live.places
    return np.where((y * z < 0) & (np.abs(z) <= 1), [-np.abs(y), np.abs(z)], np.nan)


def quadrant_marks(live: LivePlane) -> list[Trace]:
    places = trade_offs(live).T
    return [*live.ground(None), designs(places[np.isfinite(places[:, 0])], "ink", 0.55, 6)]


def _cuts(visit: Visit) -> Screen:
    words, live = visit.words, first_duels()
    places = trade_offs(live)
    own = int(np.nanargmin(np.hypot(*(places.T - (-0.8, 0.25)).T)))
    f1, miss1, f2, miss2 = live.duels.duel(own)
    saving, miss = words.euros(round(abs(f1 - f2))), words.watts(round(abs(miss1 - miss2)))
    example = label(places[:, own], words("example", saving=saving, miss=miss), "ink", 22, "bottom right", 14)
    last = [each for each in live.ground() if "cuts" in each.get("meta", "")]
    last += [mark(places[:, own], "ink", "circle-open", 20), example]
    dots = [mark(place, "ink", "circle", 9) for place in places.T if np.isfinite(place).all()]

    def frame(count: int) -> Frame:
        return Frame("", {"plane": ChartState(dots[:count] if count <= len(dots) else dots + last)})

    view = ChartView(quadrant_chart(words), "graph", bare=True, role="plane")
    film = brief_player(visit.page, words, "landing", frame, len(dots) + 2, rate=10)
    onward = visit.button("to_cells", {STEP.name: 2})
    return Screen(words("lead"), [view, film], said=[visit.idea("idea_rank")], actions=[onward])


def _searching(
    visit: Visit,
    view: ChartView,
    run: MapRun,
    identity: object,
    beside: Callable[[int], Marks] = lambda _: {},
) -> list[Node]:
    track = Track(CABIN, run, visit.words)
    chart = replace(map_chart(CABIN, visit.words, "cabin_map"), title=visit.words("the_search"))
    film = run_player(visit.page, visit.words, identity, [track], beside, is_dragged=bool(view.handles))
    return [nodes.box("two ranking", view, track.view(chart)), film]


def _cells(visit: Visit) -> Screen:
    words, chosen = visit.words, tuple(sorted(visit.page[CELLS]))
    areas = []
    for name in CELLS.options:
        left, top, is_on = -int(name[0]) / 2, int(name[1]) / 2, name in chosen
        toggled = {CELLS.name: ",".join(sorted(set(chosen) ^ {name})) or None}
        saving, miss = (words("small" if rank == "1" else "large") for rank in name)
        spoken = words("cell", saving=saving, miss=miss)
        text = words("cheaper_wins" if is_on else "closer_wins")
        areas.append(Area((left, left + 0.5, top - 0.5, top), spoken, toggled, is_on, text))
    chart, marks = quadrant_chart(words, "first_round"), quadrant_marks(first_duels(chosen))
    view = ChartView(chart, "graph main", areas=areas, marks=marks, bare=True)
    runs = following_runs(chosen)
    run = typical(runs)
    if chosen == BY_RANKS:
        later = DuelFilm(CABIN, following(chosen), SEED, ROUNDS, LATER).plane(LATER)
        euros, watts = cuts_of(later)
        said = visit.idea("idea_sum", round=LATER, saving=words.euros(euros), miss=words.watts(watts))
        action = visit.button("next", {STEP.name: 3, CELLS.name: None})
    else:
        ending = "slower" if run.is_won else "poor_deals" if run.kind == "outside" else "no_luck"
        said = visit.idea(ending if chosen else "none")
        action = visit.button("show", {CELLS.name: BY_RANKS[0]}, "bare reveal")
    figure = _searching(visit, view, run, chosen)
    return Screen(
        words("lead_cells"), figure, said=[tally(words, runs), said], actions=[action], style="wide"
    )


@lru_cache(2)
def _priced_runs(exercise: Exercise) -> list[MapRun]:
    return play(exercise, Judge(FAIR))


def _currency(visit: Visit) -> Screen:
    words = visit.words
    currency = Choice(
        "money", words("money"), "euros", {each: words(f"in_{each}") for each in ("euros", "cents")}, True
    )
    exercise = IN_CENTS if visit.page[currency] == "cents" else CABIN
    runs = following_runs(BY_RANKS, exercise)
    chart = quadrant_chart(words, "first_round", exercise)
    marks = quadrant_marks(first_duels(BY_RANKS, exercise))
    figure = _searching(
        visit, ChartView(chart, "graph", marks=marks, bare=True), typical(runs), exercise is CABIN
    )
    said = [
        tally(words, each, words(phrase, wins=wins(each), runs=len(each), price=FAIR))
        for phrase, each in (("tally_ranks", runs), ("tally_price", _priced_runs(exercise)))
    ]
    if exercise is CABIN:
        return Screen(words("lead_currency"), figure, [visit.page.control(currency)], said, style="wide")
    onward = visit.button("to_frozen", {STEP.name: 4, currency.name: None})
    said.append(visit.idea("idea_units", price=FAIR))
    return Screen(words("lead_currency"), figure, [visit.page.control(currency)], said, [onward], "wide")


def frozen(price: float) -> RankCriterion:
    """Return the grid whose cuts stay where the first duels put them, with a line for this price.

    With α = β the line's slope is 2ϑ̄/Δf (Eq. 26), so the scales are chosen to give it.
    """
    (saving, miss), f_range = first_cuts(), 1e7
    v_max, cuts = f_range / price / 2, {"y_cuts": [saving / f_range]}
    return RankCriterion(1, 1, 0.5, Schedule("constant"), f_range, v_max, z_cuts=[miss / v_max], **cuts)  # type: ignore[arg-type]


def _frozen(visit: Visit) -> Screen:
    words, tilt, (saving, miss) = visit.words, visit.page[TILT], first_cuts()
    price, window = two_digits(-HANDLE_Y * saving / (tilt * miss)), (2 * saving, 2 * miss)
    runs = play(CABIN, frozen(price))
    run, name = typical(runs), words("line", price=words.euros(price))
    handle = Handle(("", TILT.name), (HANDLE_Y, tilt), name, "↕", "ink", (FLAT, STEEPEST), hint=words("drag"))
    film = DuelFilm(CABIN, frozen(price), run.seed, ROUNDS)
    planes = lru_cache(lambda moment: replace(film.plane(min(MOMENTS[moment], run.rounds)), window=window))
    ends = [(0.0, 0.0), (HANDLE_Y, tilt)]
    line = [
        tagged(lines([ends], colour("ink"), 2.5), "line"),
        label((-0.18, tilt * 0.75), words("L", price=words.euros(price)), "ink", 14, "top center", 14),
    ]

    def marks(moment: int) -> Marks:
        """Earlier duels leave pale footprints, as the designs do."""
        earlier = np.hstack([trade_offs(planes(each)) for each in range(1, min(moment, FOOTPRINTS) + 2)])
        pale = designs(earlier.T[np.isfinite(earlier[0])], "ink", 0.3, 5)
        return {"plane": [pale, *quadrant_marks(planes(moment)), *line]}

    view = ChartView(
        quadrant_chart(words, "all_rounds"), "graph main", handles=[handle], bare=True, role="plane"
    )
    figure = _searching(visit, view, run, price, marks)
    if run.is_won:
        said, action = visit.idea("idea_line"), visit.onward()
    else:
        said = visit.idea("too_steep" if run.kind == "outside" else "too_flat")
        action = visit.button("tilt", {TILT.name: round(-HANDLE_Y * saving / (SHOWN_PRICE * miss), 3)})
    return Screen(
        words("lead_frozen"), figure, said=[tally(words, runs), said], actions=[action], style="wide"
    )
