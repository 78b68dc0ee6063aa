"""Stop 5: with the cliff hidden, the reader shapes a price that rises during the run."""

import math

from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.pages.tour.exercises import RING
from chtcore.ui.pages.tour.opening import RUNS, SWEPT_PRICES
from chtcore.ui.pages.tour.schedule import moment_marks, schedule_chart
from chtcore.ui.pages.tour.visit import FIRST, LAST, Visit
from chtcore.ui.parts.map.bare import map_chart
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, SEEDS, play_as_usual
from chtcore.ui.parts.runs.tracks import Marks, Track, run_player
from chtcore.ui.parts.words.screen import Screen

SEED = 1
RISING = Judge(FIRST.default, 1000)  # for a reader who asks to be shown
PRICES = FIRST.low, FIRST.high
CLIFF = float(RING.multipliers[0].round(2))


def when_nobody_knows_it(visit: Visit) -> Screen:
    page, words = visit.page, visit.words
    first, last = page[FIRST], page[LAST]
    judge = Judge(first, last)
    run = play_as_usual(RING, judge, RUNS.found.ring_endings(first, last), SEED)
    has_risen = run.is_won and first < CLIFF <= last
    limits, handles = (math.log10(FIRST.low), math.log10(FIRST.high)), []
    for setting, at, price in ((FIRST, 0, first), (LAST, ROUNDS, last)):
        place, name = (at, math.log10(price)), words(setting.name, price=words.euros(price))
        handles.append(Handle(("", setting.name), place, name, "↕", "pi", limits, True, words("drag")))

    def marks(moment: int) -> Marks:
        return {"schedule": moment_marks(judge, min(MOMENTS[moment], run.rounds))}

    track = Track(RING, run, words)
    chart = schedule_chart(words, judge, PRICES, CLIFF if has_risen else None)
    figures = nodes.box(
        "two",
        ChartView(chart, "graph main", handles=handles, bare=True, role="schedule"),
        track.view(map_chart(RING, words, "ring_map")),
    )
    is_dragged = FIRST.name in page.params or LAST.name in page.params
    film = run_player(page, words, (first, last), [track], marks, is_dragged=is_dragged)
    kind = run.kind
    if run.is_won and not has_risen:
        kind = "lucky"
    elif kind == "outside" and first >= CLIFF:
        kind = "fallen"
    show = visit.button("show", {FIRST.name: None, LAST.name: RISING.last})
    said = [visit.result(kind), visit.idea() if has_risen else None]
    return Screen(
        words("lead", searches=len(SWEPT_PRICES) * len(SEEDS)),
        [figures, film],
        said=said,
        actions=[visit.onward() if has_risen else show],
        style="wide",
    )
