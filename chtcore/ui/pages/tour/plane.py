"""A side trip from stop 8: a judge is a line on the plane, and a search's duels show the cliff.

The cheaper design of each duel is x₁, so only the plane's upper left quadrant is needed.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from chtcore.figures.chart import Chart, Trace, lines
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Plane, duel_marks
from chtcore.handlers.technique import one_digit
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.tour.duels import CHEAPER, SAVINGS, duels_of
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import label
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

WIDTH, HANDLE_SAVING = max(SAVINGS) + 6, max(SAVINGS) + 3  # euros to the plane's edge, and to the handle
HANDLE_Z = "watts"  # the setting that holds the handle's height
SEARCH_HEIGHT = 85  # watts


class Line(NamedTuple):
    """A judge's line, which the reader turns by its handle."""

    price: float
    handle: Handle
    marks: list[Trace]


def turned_line(visit: Visit, price: float, height: float) -> Line:
    """`price` is the line's until it is turned."""
    page, say, limits = visit.page, visit.words, (height / 1000, 0.92 * height)
    older = Number("line", "line", -HANDLE_SAVING / price, -1e6, 0)  # older links hold −z
    z = min(max(page[Number(HANDLE_Z, HANDLE_Z, -page[older], 0, 1e6)], limits[0]), limits[1])
    price, place = HANDLE_SAVING / z, (-HANDLE_SAVING, z)
    shown = say.euros(two_digits(price))
    handle = Handle(("", HANDLE_Z), place, say("line", price=shown), "↕", "ink", limits, hint=say("drag"))
    name = label(place, say("on_line", price=shown), "ink", 36, "top right")
    return Line(price, handle, [*judge_marks(price, height), name])


def own_line(visit: Visit) -> Screen:
    say, picks, duels = visit.words, visit.picks, duels_of(visit.picks)
    height = height_for(picks, visit.price)
    line = turned_line(visit, visit.price, height)
    number, far = max(enumerate(duels, 1), key=lambda each: abs(each[1].z))
    y, z = -abs(far.y), abs(far.z)
    example = say("example", number=number, saving=say.euros(-y), gap=say.watts(z))
    marks = [
        *line.marks,
        lines([[(0, z), (y, z), (y, 0)]], colour("muted", 0.7), 1, "dash"),
        label((0, height), say("refuses"), "second", 12, "bottom left", 14),
        label((y, z), example, "ink", 30, "top center", 14),
    ]
    if line.handle.at[1] > 0.2 * height:  # there is room for words beneath the line
        marks.append(label((-WIDTH, 0), say("takes"), "first", 12, "top right", 14))
    marks += pick_marks(picks, line.price)
    view = ChartView(plane_chart(say, height), "graph", handles=[line.handle], marks=marks, bare=True)
    wrong = sum(each.kept_at(line.price) != pick for each, pick in zip(duels, picks, strict=True))
    verdict = visit.own("turned" if wrong else "yours")
    said = [visit.result(verdict, wrong=wrong), visit.idea("idea_flatter")]
    onward = visit.button("to_cliff", {PART.name: 3, HANDLE_Z: None, "line": None})
    return Screen(visit.borrowing() + say(visit.own("lead")), [view], said=said, actions=[onward])


@cache
def search_trade_offs() -> Floats:
    """Return the trade-offs between two cold cabins near the optimum, at a price that lets designs stray."""
    runs = evolve(CABIN, Judge(0.7), [1], 20)
    parents, trials = runs.members[7:-1].reshape(-1, 4), runs.trials[8:].reshape(-1, 4)
    are_cold = np.all([CABIN.evaluate(each[:, :2]).h[:, 0] > 0 for each in (parents, trials)], axis=0)
    y, z = places = trade_offs(parents[are_cold], trials[are_cold])
    return places[:, (-y < HANDLE_SAVING - 2) & (z < SEARCH_HEIGHT)].round(2)  # clear of the line's handle


def trade_offs(parents: Floats, trials: Floats) -> Floats:
    """Return y and z of each duel in which the cheaper design violates more, with that design as x₁."""
    y, z = (trials - parents).reshape(-1, 4)[:, 2:].T
    return np.array([-np.abs(y), np.abs(z)])[:, y * z < 0]


def cliff_in_the_duels(visit: Visit) -> Screen:
    """Near the optimum, a watt of violation saves its Lagrange multiplier, so the duels lie along a line."""
    say, cliff = visit.words, float(CABIN.multipliers[0])
    y, z = places = search_trade_offs()
    line = turned_line(visit, max(visit.price, 4 * cliff), SEARCH_HEIGHT)
    marks = [*line.marks, *duel_marks(places, y + line.price * z < 0, size=7)]
    view = ChartView(plane_chart(say, SEARCH_HEIGHT), "graph", handles=[line.handle], marks=marks, bare=True)
    if abs(np.log(line.price / cliff)) > np.log(1.25):
        turn = visit.button("turn", {HANDLE_Z: round(HANDLE_SAVING / np.median(-y / z), 1)})
        return Screen(say("lead_cliff"), [view], actions=[turn])
    amounts = {"price": say.euros(two_digits(line.price)), "cliff": say.euros(round(cliff, 2))}
    said = [visit.result("found", **amounts), visit.idea("idea_cliff")]
    others = visit.button("to_lineup", {PART.name: 2, HANDLE_Z: None}, "bare")
    return Screen(say("lead_cliff"), [view], said=said, actions=[visit.onward(9), others])


def height_for(picks: str, price: float) -> float:
    """Return the watts that leave room for every duel, and for the reader's line to turn both ways."""
    return max(1.25 * max(abs(duel.z) for duel in duels_of(picks)), 1.5 * HANDLE_SAVING / price)


def plane_chart(say: Words, height: float) -> Chart:
    plane, step = Plane(WIDTH, height), one_digit(0.3 * height)
    across = say("saving_axis"), {-float(each): say.euros(each) for each in (0, 10, 20)}
    up = say("miss_axis"), {each * step: say.watts(each * step) for each in range(3)}
    return Chart("", say("plane"), [plane.axes()], plane.layout(across, up, quadrant=True, l=66, r=1, t=1))


def judge_marks(price: float, height: float) -> list[Trace]:
    plane = Plane(WIDTH, height)
    return [*plane.winners(1 / price), plane.line(1 / price)[0]]


def pick_marks(picks: str, price: float, size: float = 16) -> list[Trace]:
    """Draw the reader's duels by their choice, and ring those that a judge at this price would not make."""
    duels = duels_of(picks)
    places = np.array([(-abs(duel.y), abs(duel.z)) for duel in duels]).T
    is_wrong = np.not_equal([duel.kept_at(price) for duel in duels], list(picks))
    return duel_marks(places, np.equal(list(picks), list(CHEAPER)), is_wrong, size)
