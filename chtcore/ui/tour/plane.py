"""Stop 6: every duel is a dot on one plane, and the judge is a line.

The paper's plane is turned a quarter here, so that both axes count upwards and the line's slope is the price.
Across is z, the extra miss, and up is −y, the saving.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from chtcore.figures.chart import Chart, Trace, arrow, dots, layout, lines, polygons, tagged
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.handlers import FeasibilityRules
from chtcore.handlers.technique import one_digit
from chtcore.support.arrays import Floats
from chtcore.ui.home.race import CROP, typical_seed
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Handle
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Number
from chtcore.ui.tour.duels import CHEAPER, SAVINGS, duels_of
from chtcore.ui.tour.visit import PART, Visit
from chtcore.ui.views.judging.exercises import CABIN
from chtcore.ui.views.judging.judge import Judge
from chtcore.ui.views.judging.lockstep import evolve
from chtcore.ui.views.judging.maps import bare_axis, label, map_chart
from chtcore.ui.views.judging.outcome import MOMENTS, ROUNDS, Outcome, play
from chtcore.ui.views.judging.playback import Track, run_player
from chtcore.ui.views.judging.screen import Screen
from chtcore.ui.views.judging.words import Words

HEIGHT, GRIP = max(SAVINGS) + 6, max(SAVINGS) + 3  # euros to the plane's top, and to the line's handle
RISING = Judge(0.2, 20)
RACERS = {"loser": FeasibilityRules(), "rising": RISING}
RACE_WIDTH = 30  # watts


def every_duel_on_one_plane(visit: Visit) -> Screen:
    return _own_line(visit) if visit.page[PART] == 1 else _rematch(visit)


def _own_line(visit: Visit) -> Screen:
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
        label((0, HEIGHT / 2), say("takes"), "pi", 12, "middle right"),
        label((width, HEIGHT / 2), say("refuses"), "muted", 12, "middle left"),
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
    onward = visit.button("to_race", {PART.name: 2, grip.name: None, line.name: None})
    return Screen(
        visit.borrowing() + say("lead"), [view], said=[result, visit.idea("idea_line")], actions=[onward]
    )


def width_for(picks: str, price: float) -> float:
    """Return the watts that leave room for every dot, and for the reader's line to turn both ways."""
    return max(1.25 * max(abs(duel.z) for duel in duels_of(picks)), 1.5 * GRIP / price)


def plane_chart(say: Words, width: float, has_numbers: bool = True) -> Chart:
    step = one_digit(0.3 * width)
    watts = {each * step: say.watts(each * step) for each in range(3)} if has_numbers else {}
    euros = {float(each): say.euros(each) for each in (10, 20)} if has_numbers else {}
    across = bare_axis(say("across"), (-0.03 * width, width), watts)
    up = bare_axis(say("up"), (-0.03 * HEIGHT, HEIGHT), euros)
    frame = layout(across, up, l=54 if has_numbers else 22, b=42 if has_numbers else 22, r=1, t=1)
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
    rings = dots(*places[is_wrong].T.tolist(), colour("violation"), "circle-open", 34)
    return [
        *_deals(places, [pick == cheaper for pick, cheaper in zip(picks, CHEAPER, strict=True)], size),
        rings,
    ]


def _deals(places: Floats, is_taken: Sequence[bool], size: float) -> list[Trace]:
    """Both traces keep a place for every deal, so that one count can cut them both short."""

    def some(kind: bool) -> list[list[float | None]]:
        return [
            [each if own == kind else None for each, own in zip(row, is_taken, strict=True)]
            for row in places.T.tolist()
        ]

    refused = dots(*some(False), colour("muted", min(size / 17, 1)), "circle-open", size - 1)
    return [refused, tagged(dots(*some(True), colour("pi"), size=size + 1), "pi")]


@cache
def rematch(name: str) -> tuple[Outcome, Floats]:
    """Return a run from the start that Home shows, and the deals offered to its illegal designs.

    A deal is its extra miss, its saving, whether it was taken, and its round. It must fit the plane.
    """
    judge, seeds = RACERS[name], [typical_seed()]
    (run,) = play(CABIN, judge, seeds)
    runs = evolve(CABIN, judge, seeds, ROUNDS)
    old, new, kept = runs.members[:-1, 0], runs.trials[1:, 0], runs.members[1:, 0]
    saving, extra = old[..., 2] - new[..., 2], new[..., 3] - old[..., 3]
    rounds = np.indices(saving.shape)[0] + 1
    deals = np.stack([extra, saving, (kept != old).any(axis=2), rounds], axis=2)
    fits = ((deals[..., :2] > 0) & (deals[..., :2] < [RACE_WIDTH, HEIGHT])).all(axis=2)
    return run, deals[fits & (old[..., 3] > 0) & (rounds <= run.rounds)]


def _rematch(visit: Visit) -> Screen:
    say = visit.words
    runs, deals = zip(*map(rematch, RACERS), strict=True)
    hues = "rules", "pi"
    tracks = [Track(CABIN, run, say, name, hue) for name, run, hue in zip(RACERS, runs, hues, strict=True)]
    # Late deals crowd the corner, where one dot can stand for many.
    shown = [
        each[np.sort(np.unique(np.rint(each[:, :2] / 1.5) @ [1, 1j], return_index=True)[1])] for each in deals
    ]

    def planes(moment: int) -> dict[str, ChartState]:
        price = RISING.price_at(min(MOMENTS[moment], runs[1].rounds) / ROUNDS)
        marks = judge_marks(1e6, RACE_WIDTH), [*_swing(say, price), *judge_marks(price, RACE_WIDTH)]
        return {
            f"{name} plane": ChartState(own, trail=int((seen[:, 3] <= MOMENTS[moment]).sum()))
            for name, own, seen in zip(RACERS, marks, shown, strict=True)
        }

    def lane(track: Track, found: Floats, seen: Floats) -> Node:
        marks = _deals(seen[:, :2].round(2), (seen[:, 2] > 0).tolist(), 6)
        role = f"{track.role} plane"
        return nodes.box(
            f"lane hue-{track.hue}",
            nodes.heading(say(track.role), 2),
            ChartView(
                plane_chart(say, RACE_WIDTH, False), "deals", marks=marks, bare=True, role=role, name=role
            ),
            nodes.box("tally", nodes.prose(say("taken", taken=int(found[:, 2].sum()), deals=len(found)))),
            track.view(map_chart(CABIN, say("cabin_map"), crop=CROP)),
        )

    lanes = nodes.box("two lanes", *map(lane, tracks, deals, shown))
    film = run_player(visit.page, say, "race", tracks, planes)
    symbols = nodes.fold(
        say("symbols"), nodes.prose(say("in_symbols", ranks=link("lesson", step="cost-rank")))
    )
    said = [visit.result("upright"), visit.idea()]
    return Screen(say("lead_race"), [lanes, film], said=said, actions=[visit.onward(), symbols], style="wide")


def _swing(say: Words, price: float) -> list[Trace]:
    """Show where a rising line began, and how far it has turned."""
    first = RACE_WIDTH, RACE_WIDTH * RISING.first
    angles = np.linspace(np.arctan(RISING.first), np.arctan(price), 20)
    arc = [(round(GRIP * np.cos(each), 2), round(GRIP * np.sin(each), 2)) for each in angles.tolist()]
    turn = [lines([arc[:-2]], colour("ink"), 2), arrow(arc[-3], arc[-1], colour("ink"))] * (price > 1)
    start = label(first, say("start"), "ink", 12, "bottom left", 14)
    return [lines([[(0, 0), first]], colour("ink"), 2, "dash"), *turn, start]
