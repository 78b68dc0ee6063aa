"""Stop 6: every duel is a dot on one plane, the judge is a line, and a search's dots show the cliff.

The paper's plane is turned a quarter here, so that both axes count upwards and the line's slope is the price.
Across is z, the extra miss, and up is −y, the saving.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, tagged
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.handlers.technique import one_digit
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Bools, Floats
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.tour.duels import CHEAPER, SAVINGS, duels_of
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import bare_axis, label
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

HEIGHT, GRIP = max(SAVINGS) + 6, max(SAVINGS) + 3  # euros to the plane's top, and to the line's handle
GRIP_AT = "watts"  # the setting that holds the handle's place
SEARCH_WIDTH = 85  # watts


class Line(NamedTuple):
    """A judge's line, which the reader turns by its handle."""

    price: float
    handle: Handle
    marks: list[Trace]


def turned_line(visit: Visit, price: float, width: float) -> Line:
    """`price` is the line's until it is turned."""
    page, say, limits = visit.page, visit.words, (width / 1000, 0.92 * width)
    older = Number("line", "line", -GRIP / price, -1e6, 0)  # the same place, in older links
    at = min(max(page[Number(GRIP_AT, GRIP_AT, -page[older], 0, 1e6)], limits[0]), limits[1])
    shown = say.euros(two_digits(GRIP / at))
    handle = Handle((GRIP_AT, ""), (at, GRIP), say("line", price=shown), "↔", "ink", limits, hint=say("drag"))
    side = "middle left" if at > width / 2 else "middle right"
    name = label((at, GRIP), say("on_line", price=shown), "ink", 42, side)
    return Line(GRIP / at, handle, [*judge_marks(GRIP / at, width), name])


def own_line(visit: Visit) -> Screen:
    say, picks, duels = visit.words, visit.picks, duels_of(visit.picks)
    width = width_for(picks, visit.price)
    line = turned_line(visit, visit.price, width)
    number, far = max(enumerate(duels, 1), key=lambda each: abs(each[1].z))
    gap, saving = abs(far.z), abs(far.y)
    example = say("example", number=number, saving=say.euros(saving), gap=say.watts(gap))
    has_room = line.handle.at[0] > 0.35 * width  # for words on the line's left
    marks = [
        *line.marks,
        lines([[(0, saving), (gap, saving), (gap, 0)]], colour("muted", 0.7), 1, "dash"),
        label((0, 0.68 * HEIGHT), say("takes") * has_room, "pi", 12, "middle right", 14),
        label((width, 0.68 * HEIGHT), say("refuses"), "muted", 12, "middle left", 14),
        label((gap, saving), example, "ink", 30, "top center" if gap > width / 2 else "middle right", 14),
        *duel_marks(picks, line.price),
    ]
    view = ChartView(plane_chart(say, width), "graph", handles=[line.handle], marks=marks, bare=True)
    wrong = sum(each.kept_at(line.price) != pick for each, pick in zip(duels, picks, strict=True))
    verdict = visit.own("turned" if wrong else "yours")
    said = [visit.result(verdict, wrong=wrong), visit.idea(visit.own("idea_line"))]
    onward = visit.button("to_cliff", {PART.name: 3, GRIP_AT: None, "line": None})
    return Screen(visit.borrowing() + say(visit.own("lead")), [view], said=said, actions=[onward])


@cache
def search_deals() -> Floats:
    """Return the deals between two cold cabins near the star, at a price that lets designs stray."""
    runs = evolve(CABIN, Judge(0.7), [1], 20)
    old, new = runs.members[7:-1].reshape(-1, 4), runs.trials[8:].reshape(-1, 4)
    are_cold = np.all([CABIN.evaluate(each[:, :2]).h[:, 0] > 0 for each in (old, new)], axis=0)
    deals = deals_in(old[are_cold], new[are_cold])
    return deals[(deals < [SEARCH_WIDTH, GRIP - 2]).all(axis=1)].round(2)  # clear of the line's handle


def deals_in(members: Floats, trials: Floats) -> Floats:
    """Return the extra miss and the saving of each duel in which the cheaper design misses by more."""
    differences = (trials - members).reshape(-1, 4)[:, [3, 2]]
    return np.abs(differences[differences.prod(axis=1) < 0])


def cliff_in_the_duels(visit: Visit) -> Screen:
    """Near the star, a watt of miss saves its Lagrange multiplier, so the deals lie along that slope."""
    say, deals, cliff = visit.words, search_deals(), float(CABIN.multipliers[0])
    line = turned_line(visit, max(visit.price, 4 * cliff), SEARCH_WIDTH)
    marks = [*line.marks, *deal_marks(deals, deals[:, 1] > line.price * deals[:, 0], 8)]
    view = ChartView(plane_chart(say, SEARCH_WIDTH), "graph", handles=[line.handle], marks=marks, bare=True)
    if abs(np.log(line.price / cliff)) > np.log(1.25):
        middle = GRIP / np.median(deals[:, 1] / deals[:, 0])
        return Screen(say("lead_cliff"), [view], actions=[visit.button("turn", {GRIP_AT: round(middle, 1)})])
    amounts = {"price": say.euros(two_digits(line.price)), "cliff": say.euros(round(cliff, 2))}
    said = [visit.result("found", **amounts), visit.idea("idea_cliff")]
    others = visit.button("to_lineup", {PART.name: 2, GRIP_AT: None}, "bare")
    return Screen(say("lead_cliff"), [view], said=said, actions=[visit.onward(), others])


def width_for(picks: str, price: float) -> float:
    """Return the watts that leave room for every dot, and for the reader's line to turn both ways."""
    return max(1.25 * max(abs(duel.z) for duel in duels_of(picks)), 1.5 * GRIP / price)


def plane_chart(say: Words, width: float) -> Chart:
    step = one_digit(0.3 * width)
    watts = {each * step: say.watts(each * step) for each in range(3)}
    euros = {float(each): say.euros(each) for each in (10, 20)}
    across = bare_axis(say("across"), (-0.03 * width, width), watts)
    up = bare_axis(say("up"), (-0.03 * HEIGHT, HEIGHT), euros)
    frame = layout(across, up, l=54, b=42, r=1, t=1)
    return Chart("", say("plane"), [], frame)


def judge_marks(price: float, width: float) -> list[Trace]:
    """Draw the line −y = price·z. The cheaper design wins above it."""
    length = 3 / np.hypot(1 / price / width, 1 / HEIGHT)
    end, far = (round(float(length / price), 4), round(float(length), 4)), (9 * width, 9 * HEIGHT)
    return [
        tagged(polygons([[(0, 0), end, far, (0, far[1])]], colour("pi", 0.13)), "pi"),
        polygons([[(0, 0), end, far, (far[0], 0)]], colour("muted", 0.09)),
        tagged(lines([[(0, 0), end]], colour("ink"), 3), "ink"),
    ]


def duel_marks(picks: str, price: float, size: float = 17) -> list[Trace]:
    """Draw the reader's duels by their choice, and ring those that a judge at this price would not make."""
    duels = duels_of(picks)
    places = np.abs([(duel.z, duel.y) for duel in duels])
    is_wrong = [duel.kept_at(price) != pick for duel, pick in zip(duels, picks, strict=True)]
    rings = _dots(places[np.array(is_wrong)], "violation", "circle-open", 34)
    return [*deal_marks(places, np.equal(list(picks), list(CHEAPER)), size), rings]


def deal_marks(places: Floats, is_taken: Bools, size: float) -> list[Trace]:
    refused = _dots(places[~is_taken], "muted", "circle-open", size - 2)
    return [refused, tagged(_dots(places[is_taken], "pi", "circle", size), "pi")]


def _dots(places: Floats, hue: str, symbol: str, size: float) -> Trace:
    x, y = places.T.tolist()
    return dots(x, y, colour(hue), symbol, size)
