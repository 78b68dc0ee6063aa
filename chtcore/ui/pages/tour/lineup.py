"""A side trip: the reader tells three judges apart by their lines, and sees each one's run."""

from functools import cache

import numpy as np

from chtcore.figures.chart import Trace, arrow, lines
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import duel_marks
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.tour import plane
from chtcore.ui.pages.tour.visit import Visit
from chtcore.ui.parts.map.bare import map_chart, without_words
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, MapRun, play
from chtcore.ui.parts.runs.tracks import Marks, Track, run_player
from chtcore.ui.parts.words.questions import option_buttons
from chtcore.ui.parts.words.screen import Screen

# The keys are the values of `loser` in links. They do not describe the lines as they are drawn.
JUDGES = {"flat": Judge(0.12), "upright": Judge(1e6), "swinging": Judge(0.12, 30)}
PHRASES = {"flat": "low_price", "upright": "infinite_price", "swinging": "rising_price"}
SEED = 2  # on which each judge ends as most of its runs do
HEIGHT = 45  # watts


@cache
def run_of(name: str) -> MapRun:
    return play(CABIN, JUDGES[name], [SEED])[0]


@cache
def _first_trade_offs() -> Floats:
    """Return the first generation's trade-offs, which every judge meets, magnified to fill the plane.

    A verdict depends only on a duel's direction from the origin, so small ones can be magnified most.
    """
    runs = evolve(CABIN, Judge(1), [SEED], 1)
    y, z = places = plane.trade_offs(runs.members[0], runs.trials[1])
    sizes = np.maximum(-y / plane.WIDTH, z / HEIGHT)
    return (0.92 * places / np.sqrt(sizes * sizes.max())).round(2)


def _marks(name: str, rounds: int) -> list[Trace]:
    judge, places = JUDGES[name], _first_trade_offs()
    price = judge.price_at(min(rounds, run_of(name).rounds) / ROUNDS)
    marks = plane.judge_marks(price, HEIGHT)
    if judge.last:
        marks.append(lines([[(0, 0), (-HEIGHT * judge.first, HEIGHT)]], colour("ink"), 1.5, "dash"))
        marks.append(arrow((-18, 0.85 * HEIGHT), (-27, 0.25 * HEIGHT), colour("ink")))
    return [*marks, *duel_marks(places, places[0] + price * places[1] < 0, size=8)]


def lineup(visit: Visit) -> Screen:
    page, say = visit.page, visit.words
    suspect = Choice("loser", "loser", "", {name: say(phrase) for name, phrase in PHRASES.items()})
    chosen, chart = page[suspect], without_words(plane.plane_chart(say, HEIGHT))
    tracks = [Track(CABIN, run_of(name), None, name, star_size=12) for name in JUDGES]

    def lane(track: Track) -> Node:
        name, title = track.role, nodes.heading(say(PHRASES[track.role]), 2)
        if not chosen:
            return nodes.box("lane", title, ChartView(chart, "deals", marks=_marks(name, 0), bare=True))
        ending = nodes.plain(
            say(f"mark_{track.run.kind}"), f"hue hue-{'feasible' if track.run.is_won else 'violation'}"
        )
        duels = ChartView(chart, "deals", bare=True, role=f"{name} plane", name="run")
        small_map = without_words(map_chart(CABIN, say, "cabin_map"))
        return nodes.box("lane", title, duels, track.view(small_map), ending)

    lanes = nodes.box("two lanes three", *map(lane, tracks))
    if not chosen:
        said = [visit.result("question")]
        options = option_buttons(suspect)
        return Screen(say("lead_judges"), [lanes], said=said, actions=options, style="wide")

    def planes(moment: int) -> Marks:
        return {f"{name} plane": _marks(name, MOMENTS[moment]) for name in JUDGES}

    film = run_player(page, say, "lineup", tracks, planes)
    symbols = nodes.fold(say("symbols"), nodes.prose(say("in_paper", ranks=link("lesson", step="cost-rank"))))
    said = [visit.result("right_judge" if chosen == "upright" else "wrong_judge"), visit.idea("idea_judges")]
    return Screen(say("lead_run"), [lanes, film], said=said, actions=[visit.onward(9), symbols], style="wide")
