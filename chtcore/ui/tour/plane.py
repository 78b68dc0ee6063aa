"""Stop 6 begins: every duel is a dot on one plane, and the judge is a line.

The paper's plane is turned a quarter here, so that both axes count upwards and the line's slope is the price.
Across is z, the extra miss, and up is −y, the saving.
"""

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, tagged
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.handlers.technique import one_digit
from chtcore.support.arrays import Bools, Floats
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.settings import Number
from chtcore.ui.tour.duels import CHEAPER, SAVINGS, duels_of
from chtcore.ui.tour.visit import PART, Visit
from chtcore.ui.views.judging.maps import bare_axis, label
from chtcore.ui.views.judging.screen import Screen
from chtcore.ui.views.judging.words import Words

HEIGHT, GRIP = max(SAVINGS) + 6, max(SAVINGS) + 3  # euros to the plane's top, and to the line's handle


def own_line(visit: Visit) -> Screen:
    page, say, picks = visit.page, visit.words, visit.picks
    width = width_for(picks, visit.price)
    limits = width / 1000, 0.92 * width
    line = Number("line", "line", -GRIP / visit.price, -1e6, 0)  # the same place, in older links
    grip = Number("watts", "watts", -page[line], 0, 1e6)
    at = min(max(page[grip], limits[0]), limits[1])
    price = GRIP / at
    shown = say.euros(two_digits(price))
    handle = Handle(
        (grip.name, ""), (at, GRIP), say("line", price=shown), "↔", "ink", limits, hint=say("drag")
    )
    duels = duels_of(picks)
    number, far = max(enumerate(duels, 1), key=lambda each: abs(each[1].z))
    gap, saving = abs(far.z), abs(far.y)
    example = say("example", number=number, saving=say.euros(saving), gap=say.watts(gap))
    marks = [
        *judge_marks(price, width),
        lines([[(0, saving), (gap, saving), (gap, 0)]], colour("muted", 0.7), 1, "dash"),
        label((0, 0.68 * HEIGHT), say("takes"), "pi", 12, "middle right"),
        label((width, 0.68 * HEIGHT), say("refuses"), "muted", 12, "middle left"),
        label((gap, saving), example, "ink", 40, "top center", 14),
        label(
            (at, GRIP),
            say("on_line", price=shown),
            "ink",
            42,
            f"middle {'left' if at > width / 2 else 'right'}",
        ),
        *duel_marks(picks, price),
    ]
    view = ChartView(plane_chart(say, width), "graph", handles=[handle], marks=marks, bare=True)
    wrong = sum(each.kept_at(price) != pick for each, pick in zip(duels, picks, strict=True))
    result = visit.result("turned", wrong=wrong) if wrong else visit.result("yours")
    others = visit.button("to_lineup", {PART.name: 2, grip.name: None, line.name: None}, "bare")
    return Screen(
        visit.borrowing() + say("lead"),
        [view],
        said=[result, visit.idea("idea_line")],
        actions=[visit.onward(), others],
    )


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
    return [
        *deal_marks(places, np.equal(list(picks), list(CHEAPER)), size),
        rings,
    ]


def deal_marks(places: Floats, is_taken: Bools, size: float) -> list[Trace]:
    refused = _dots(places[~is_taken], "muted", "circle-open", size - 2)
    return [refused, tagged(_dots(places[is_taken], "pi", "circle", size), "pi")]


def _dots(places: Floats, hue: str, symbol: str, size: float) -> Trace:
    x, y = places.T.tolist()
    return dots(x, y, colour(hue), symbol, size)
