"""Stop 4: the reader guesses the best price, and many runs draw the cliff."""

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, rectangle, tagged, words
from chtcore.figures.palette import colour
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame, Handle
from chtcore.ui.pages.tour.duels import HIGHEST, LOWEST
from chtcore.ui.pages.tour.opening import RUNS, SWEPT_PRICES
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import bare_axis
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import ROUNDS, SEEDS, play, wins
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import ending_box
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

# Fewer rounds are higher up, so the runs draw a hill. Those that never arrive lie in a strip at its foot.
TOP, NEVER, BOTTOM = 14, ROUNDS + 12, ROUNDS + 22
PRICES = (math.log10(LOWEST) - 0.08, math.log10(HIGHEST) + 0.08)
CLIFF = float(CABIN.multipliers[0].round(2))
GOOD = 1.15  # a good guess takes at most this many times the generations of the fastest price


def the_right_price(visit: Visit) -> Screen:
    page, say = visit.page, visit.words
    guess = page[visit.guess]
    place = math.log10(guess)
    if page[PART] == 1:
        name = say("guess", price=say.euros(guess))
        limits = math.log10(LOWEST), math.log10(HIGHEST)
        handle = Handle(
            (visit.guess.name, ""), (place, 65), name, "?", "ink", limits, is_log=True, hint=say("drag")
        )
        view = ChartView(
            sweep_chart(say), "graph", handles=[handle], marks=guess_marks(say, guess), bare=True
        )
        return Screen(say("lead"), [view], actions=[visit.button("run", {PART.name: 2})])
    own = play(CABIN, Judge(guess))
    best = min(RUNS.found.sweep.items(), key=lambda each: median(each[1]))[0]
    # The verdict is read off the drawn line, which is steadier than twenty runs at the guess.
    medians = [median(each) for each in RUNS.found.sweep.values()]
    is_fast = np.interp(place, np.log10(SWEPT_PRICES), medians) <= GOOD * min(medians)
    kind = "below" if guess < CLIFF else "good" if is_fast else "above"
    ending = nodes.box(
        "",
        visit.result(
            kind,
            price=say.euros(guess),
            wins=wins(own),
            runs=len(own),
            rounds=round(median(each.rounds for each in own)),
            best=say.euros(best),
        ),
        visit.idea(cliff=say.euros(CLIFF)),
    )

    def frame(count: int) -> Frame:
        marks = [*sweep_marks(count), *guess_marks(say, guess)]
        if count < len(SWEPT_PRICES):
            return Frame("", {"sweep": ChartState(marks)})
        return Frame("", {"sweep": ChartState(marks + cliff_marks(say))}, {"ending": ending})

    view = ChartView(sweep_chart(say), "graph", bare=True, role="sweep")
    film = brief_player(page, say, guess, frame, len(SWEPT_PRICES) + 1, rate=6)
    return Screen(
        say("lead_after", runs=len(SEEDS)), [view, film], said=[ending_box()], actions=[visit.onward()]
    )


def sweep_chart(say: Words) -> Chart:
    traces = [
        polygons([rectangle(*PRICES, TOP, ROUNDS + 2)], colour("muted", 0.07)),
        polygons([rectangle(*PRICES, ROUNDS + 3, BOTTOM)], colour("violation", 0.09)),
    ]
    prices = bare_axis(
        say("price"), PRICES, {math.log10(each): say.euros(each) for each in (0.1, 1, 10, 100)}
    )
    rounds = {30.0: say("fast"), 90: say("slow"), NEVER: say("never")}
    frame = layout(prices, bare_axis("", (BOTTOM, TOP), rounds), l=40, b=42, r=1, t=1)
    return Chart("", say("chart"), traces, frame)


def sweep_marks(count: int = len(SWEPT_PRICES), size: float = 7) -> list[Trace]:
    """Draw each run of the first `count` prices as a dot, and a line through their medians."""
    found: dict[bool, list[tuple[float, float]]] = {True: [], False: []}
    medians = []
    for price in SWEPT_PRICES[:count]:
        rounds, across = RUNS.found.sweep[price], math.log10(price)
        for i, each in enumerate(rounds):
            height = each if each <= ROUNDS else NEVER - 6 + 3 * (i % 5)
            found[each <= ROUNDS].append((round(across + 0.022 * (i // 5 - 1.5), 3), height))
        medians.append((round(across, 3), NEVER if median(rounds) > ROUNDS else median(rounds)))
    won, lost = (_dots(found[kind], hue, size) for kind, hue in ((True, "pi"), (False, "violation")))
    return [tagged(won, "designs"), lost, lines([medians], colour("pi"), 2.5)]


def _dots(places: Sequence[tuple[float, float]], hue: str, size: float) -> Trace:
    return dots([x for x, _ in places], [y for _, y in places], colour(hue, 0.55), size=size)


def guess_marks(say: Words, guess: float) -> list[Trace]:
    place = math.log10(guess)
    side = "right" if place < 1.2 else "left"
    text = words(
        [(place, TOP, say("guess", price=say.euros(guess)))], colour("ink"), 14, f"bottom {side}", 10, True
    )
    return [lines([[(place, TOP), (place, BOTTOM)]], colour("ink"), 1.5, "dash"), text]


def cliff_marks(say: Words) -> list[Trace]:
    text = words([(math.log10(CLIFF), 75, say("cliff"))], colour("violation"), 16, "middle left", 14, True)
    return [tagged(text, "violation")]
