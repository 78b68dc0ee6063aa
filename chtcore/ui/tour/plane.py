"""Stop 6: every duel is a dot on one plane, and the judge is a line."""

from collections.abc import Sequence

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, tagged, words
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.handlers.technique import one_digit
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame, Handle
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.tour.choosing import cards
from chtcore.ui.tour.duels import SAVINGS, Duel, duel_between, duels_of
from chtcore.ui.tour.visit import PART, Visit
from chtcore.ui.views.judging.exercises import CABIN
from chtcore.ui.views.judging.judge import Judge
from chtcore.ui.views.judging.lockstep import evolve
from chtcore.ui.views.judging.maps import bare_axis
from chtcore.ui.views.judging.playback import player
from chtcore.ui.views.judging.screen import Screen
from chtcore.ui.views.judging.words import Words

WIDTH, GRIP = max(SAVINGS) + 6, max(SAVINGS) + 3  # euros to the plane's edge, and to the line's handle
NEW_SAVING = 18  # euros
LOOKS = {"A": ("first", "circle"), "B": ("second", "square")}
RUN_JUDGE, RUN_ROUNDS, RUN_SEED = Judge(0.3, 12), 30, 1
RUN_SHAPE = 1.2  # watts of height for a euro of width, which stays as the plane is magnified


def every_duel_on_one_plane(visit: Visit) -> Screen:
    """A new duel lies well above the reader's line, where B is kept. The line shows once they have chosen."""
    if visit.page[PART] > 1:
        return _run(visit)
    say, height = visit.words, height_for(visit.picks, visit.price)
    duel = duel_between(NEW_SAVING, two_digits(0.7 * height), "A")
    choice = Choice("kept", "kept", "", dict.fromkeys(LOOKS, ""))
    if kept := visit.page[choice]:
        return _own_line(visit, height, duel, kept)
    view = cards(visit, duel, lambda name: {choice.name: name})
    return Screen(visit.borrowing() + say("lead"), [view, visit.result("envelope")])


def _own_line(visit: Visit, height: float, duel: Duel, kept: str) -> Screen:
    say, picks = visit.words, visit.picks
    limits = -0.92 * height, -height / 1000
    grip = Number("line", "line", -GRIP / visit.price, -1e6, 0)
    at = min(max(visit.page[grip], limits[0]), limits[1])
    price = GRIP / -at
    shown = say.euros(two_digits(price))
    handle = Handle(
        ("", grip.name), (GRIP, at), say("line", price=shown), "↕", "ink", limits, hint=say("drag")
    )
    y, z, values = duel.y, duel.z, {"saving": say.euros(-duel.y), "gap": say.watts(duel.z)}
    marks = [
        *judge_marks(say, price, WIDTH, height),
        tagged(lines([[(0, 0), (y, 0)]], colour("cost"), 3), "cost"),
        tagged(lines([[(y, 0), (y, z)]], colour("violation"), 3), "violation"),
        words(
            [(y / 2, 0, say("cheaper", by=values["saving"]))], colour("cost"), 14, "bottom center", 8, True
        ),
        words([(y, z, say("further", by=values["gap"]))], colour("violation"), 14, "middle right", 26, True),
        words([(GRIP, at, say("on_line", price=shown))], colour("ink"), 14, "bottom left", 44, True),
        *duel_marks(picks, price, 14),
        _dots([(y, z)], kept, 22),
    ]
    view = ChartView(plane_chart(say, height), "graph", handles=[handle], marks=marks, bare=True)
    wrong = sum(each.kept_at(price) != pick for each, pick in zip(duels_of(picks), picks, strict=True))
    result = visit.result(
        "turned" if grip.name in visit.page.params else "knew" if kept == "B" else "surprised",
        price=shown,
        wrong=wrong,
    )
    onward = visit.button("play_run", {PART.name: 2, grip.name: None})
    return Screen(
        say("lead_line", **values), [view], said=[result, visit.idea("idea_line")], actions=[onward]
    )


def height_for(picks: str, price: float) -> float:
    """Return the watts that leave room for every dot, and for the reader's line to turn both ways."""
    return max(1.25 * max(abs(duel.z) for duel in duels_of(picks)), 1.5 * GRIP / price)


def plane_chart(say: Words, height: float, has_numbers: bool = True) -> Chart:
    cross = lines([[(-WIDTH, 0), (WIDTH, 0)], [(0, -height), (0, height)]], colour("muted", 0.45))
    step = one_digit(0.65 * height)
    y_ticks = {float(y): "−" * (y < 0) + say.euros(abs(y)) for y in (-20, 0, 20)} if has_numbers else {}
    z_ticks = {z: "−" * (z < 0) + say.watts(abs(z)) for z in (-step, 0, step)} if has_numbers else {}
    across = bare_axis(say("across"), (-WIDTH, WIDTH), y_ticks)
    up = bare_axis(say("up"), (-height, height), z_ticks)
    frame = layout(across, up, l=70 if has_numbers else 22, b=42 if has_numbers else 22, r=1, t=1)
    return Chart("", say("plane"), [cross], frame)


def judge_marks(say: Words, price: float, width: float, height: float) -> list[Trace]:
    """Draw the line z = −y/price, with A's side beneath it and B's above."""
    rise, far = round(width / price, 5), 100 * height
    marks = [
        tagged(
            polygons(
                [[(-width, rise), (width, -rise), (width, side * far), (-width, side * far)]],
                colour(f"{hue}_fill", 0.13),
            ),
            hue,
        )
        for side, hue in ((-1, "first"), (1, "second"))
    ]
    marks.append(tagged(lines([[(-width, rise), (width, -rise)]], colour("ink"), 2.5), "ink"))
    for side, (name, (hue, _)) in zip((-1, 1), LOOKS.items(), strict=True):
        position = "top right" if side < 0 else "bottom left"
        marks += [
            words(
                [(side * width, side * height, say(f"keeps_{name.lower()}"))],
                colour(hue),
                15,
                position,
                16,
                True,
            )
        ]
    return marks


def duel_marks(picks: str, price: float, size: float = 20) -> list[Trace]:
    """Draw the reader's duels by what they kept, and ring those that a judge at this price would not."""
    pairs = list(zip(duels_of(picks), picks, strict=True))
    marks = [_dots([(duel.y, duel.z) for duel, pick in pairs if pick == name], name, size) for name in LOOKS]
    wrong = [duel for duel, pick in pairs if duel.kept_at(price) != pick]
    return [
        *marks,
        dots([each.y for each in wrong], [each.z for each in wrong], colour("violation"), "circle-open", 34),
    ]


def _dots(places: Sequence[Sequence[float]], name: str, size: float) -> Trace:
    hue, symbol = LOOKS[name]
    return tagged(dots([y for y, _ in places], [z for _, z in places], colour(hue), symbol, size), hue) | {
        "cliponaxis": True
    }


def _run(visit: Visit) -> Screen:
    say, height = visit.words, RUN_SHAPE * WIDTH
    runs = evolve(CABIN, RUN_JUDGE, [RUN_SEED], RUN_ROUNDS)

    def frame(index: int) -> Frame:
        price = RUN_JUDGE.price_at((index + 1) / RUN_ROUNDS)
        a, b = runs.members[index, 0, :, 2:], runs.trials[index + 1, 0, :, 2:]
        gaps = (a - b)[(a[:, 1] > 0) & (b[:, 1] > 0)]
        is_a = gaps @ [1, price] < 0
        gaps = (gaps * 0.8 / np.quantile(np.abs(gaps / [WIDTH, height]).max(axis=1), 0.8)).round(2)
        marks = judge_marks(say, price, WIDTH, height)
        marks += [_dots(gaps[is_a].tolist(), "A", 10), _dots(gaps[~is_a].tolist(), "B", 10)]
        return Frame(say("clock", price=say.euros(two_digits(price))), {"plane": ChartState(marks)})

    view = ChartView(
        plane_chart(say, height, has_numbers=False), "graph", bare=True, role="plane", name="run"
    )
    film = player(visit.page, say, "run", frame, RUN_ROUNDS, rate=3)
    symbols = nodes.fold(
        say("symbols"), nodes.prose(say("in_symbols", ranks=link("lesson", step="cost-rank")))
    )
    said = [visit.result("named"), visit.idea()]
    return Screen(say("lead_run"), [view, film], said=said, actions=[visit.onward(), symbols])
