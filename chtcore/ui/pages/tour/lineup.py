"""A side trip from stop 6: the reader tells three judges apart by their lines, and sees each one's run."""

from functools import cache

import numpy as np

from chtcore.figures.chart import Trace, arrow, lines
from chtcore.figures.palette import colour
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.tour.plane import (
    HEIGHT,
    cliff_in_the_duels,
    deal_marks,
    deals_in,
    judge_marks,
    own_line,
    plane_chart,
)
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import map_chart, without_words
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, Outcome, play
from chtcore.ui.parts.runs.tracks import Marks, Track, run_player
from chtcore.ui.parts.words.screen import Screen

JUDGES = {"flat": Judge(0.12), "upright": Judge(1e6), "swinging": Judge(0.12, 30)}
SEED = 2  # on which each judge ends as most of its runs do
WIDTH = 45  # watts


def every_duel_on_one_plane(visit: Visit) -> Screen:
    return {1: own_line, 2: _lineup}.get(visit.page[PART], cliff_in_the_duels)(visit)


@cache
def run_of(name: str) -> Outcome:
    return play(CABIN, JUDGES[name], [SEED])[0]


@cache
def _first_deals() -> Floats:
    """Return the first round's deals, which are the same for every judge, magnified to fill the plane.

    A verdict depends only on a deal's direction, so small ones can be magnified most.
    """
    runs = evolve(CABIN, Judge(1), [SEED], 1)
    deals = deals_in(runs.members[0], runs.trials[1])
    sizes = (deals / [WIDTH, HEIGHT]).max(axis=1, keepdims=True)
    return (0.92 * deals / np.sqrt(sizes * sizes.max())).round(2)


def _marks(name: str, rounds: int) -> list[Trace]:
    judge, deals = JUDGES[name], _first_deals()
    price = judge.price_at(min(rounds, run_of(name).rounds) / ROUNDS)
    swing = [
        lines([[(0, 0), (WIDTH, WIDTH * judge.first)]], colour("ink"), 1.5, "dash"),
        arrow((0.85 * WIDTH, 0.6 * HEIGHT), (0.25 * WIDTH, 0.92 * HEIGHT), colour("ink")),
    ]
    is_taken = deals[:, 1] > price * deals[:, 0]
    return [*judge_marks(price, WIDTH), *swing * bool(judge.last), *deal_marks(deals, is_taken, 9)]


def _lineup(visit: Visit) -> Screen:
    page, say = visit.page, visit.words
    suspect = Choice("loser", "loser", "", {name: say(name) for name in JUDGES})
    chosen, plane = page[suspect], without_words(plane_chart(say, WIDTH))
    tracks = [Track(CABIN, run_of(name), None, name, star_size=12) for name in JUDGES]

    def lane(track: Track) -> Node:
        name, title = track.role, nodes.heading(say(track.role), 2)
        if not chosen:
            return nodes.box("lane", title, ChartView(plane, "deals", marks=_marks(name, 0), bare=True))
        ending = nodes.plain(
            say(f"mark_{track.run.kind}"), f"hue hue-{'feasible' if track.run.is_won else 'violation'}"
        )
        deals = ChartView(plane, "deals", bare=True, role=f"{name} plane", name="run")
        return nodes.box("lane", title, deals, track.view(map_chart(CABIN, say, "cabin_map")), ending)

    lanes = nodes.box("two lanes three", *map(lane, tracks))
    if not chosen:
        options = [
            nodes.Button(text, {suspect.name: name}, style="option") for name, text in suspect.options.items()
        ]
        return Screen(
            say("lead_lineup"), [lanes], said=[visit.result("question")], actions=options, style="wide"
        )

    def planes(moment: int) -> Marks:
        return {f"{name} plane": _marks(name, MOMENTS[moment]) for name in JUDGES}

    film = run_player(page, say, "lineup", tracks, planes)
    symbols = nodes.fold(
        say("symbols"), nodes.prose(say("in_symbols", ranks=link("lesson", step="cost-rank")))
    )
    said = [visit.result("right" if chosen == "upright" else "wrong"), visit.idea()]
    return Screen(say("lead_run"), [lanes, film], said=said, actions=[visit.onward(), symbols], style="wide")
