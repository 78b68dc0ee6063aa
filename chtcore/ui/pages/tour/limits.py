"""Stops 7 and 8: what "legal comes first" gains and costs, and what a second constraint's unit does."""

from functools import cache

from chtcore.figures.numbers import two_digits
from chtcore.handlers.technique import one_digit
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.tour.exercises import CRESCENT, ISLANDS, THICKEST_WALL, UNITS, WALLED
from chtcore.ui.pages.tour.opening import RUNS
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import label, map_chart
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MapRun, failure_or_typical, play, typical, wins
from chtcore.ui.parts.runs.tracks import Track, run_player, tally
from chtcore.ui.parts.words.questions import option_buttons
from chtcore.ui.parts.words.screen import Screen

MAPS = {"crescent": CRESCENT, "islands": ISLANDS}
PRICES = 2, 16  # at the start and at the end, on both maps. That passes the crescent's cliff only late
WALLED_PRICE = 1.5
MARGIN = -0.06  # the crescent's false bottom is at the very edge of its map
CROP = 0.3  # of the cabin's map, where nothing happens


@cache
def runs_on(name: str, legal_first: bool) -> list[MapRun]:
    return play(MAPS[name], Judge(*PRICES, legal_first))


@cache
def walled_runs(unit: str) -> list[MapRun]:
    return play(WALLED[unit], Judge(WALLED_PRICE))


def legal_comes_first(visit: Visit) -> Screen:
    """A rising price fails on the crescent, the rule mends that, and then it backfires on the islands."""
    page, words = visit.page, visit.words
    bet = Choice("bet", "bet", "", {"crescent": words("yes"), "islands": words("no")})
    switch = Choice("legal", words("switch"), "on", {each: words(each) for each in ("on", "off")}, True)
    chosen = page[bet]
    if not chosen and page[PART] == 1:
        return _without_the_rule(visit)
    is_on = page[switch] == "on"
    tracks = [
        Track(MAPS[name], failure_or_typical(runs_on(name, is_on)), words, name, star_size=14)
        for name in MAPS
    ]
    played = tracks if chosen else tracks[:1]

    def lane(track: Track) -> Node:
        chart, tallies = map_chart(MAPS[track.role], words, f"{track.role}_map", crop=MARGIN), []
        for state in switch.options if track in played else ():
            runs = runs_on(track.role, state == "on")
            tallies.append(tally(words, runs, words(f"tally_{state}", wins=wins(runs), runs=len(runs))))
        view = track.view(chart) if track in played else track.still(chart)
        return nodes.box("lane", nodes.heading(words(track.role), 2), view, *tallies)

    figure = [nodes.box("two lanes", *map(lane, tracks)), run_player(page, words, (is_on, chosen), played)]
    if not chosen:
        bets = option_buttons(bet, right="islands")
        return Screen(words("lead_rule"), figure, said=[visit.result("question")], actions=bets, style="wide")
    hurt = min(MAPS, key=lambda name: wins(runs_on(name, True)) - wins(runs_on(name, False)))
    verdict = "dropped" if not is_on else "right" if chosen == hurt else "wrong"
    said = [visit.result(verdict), visit.idea(f"idea_{page[switch]}")]
    return Screen(words("lead_both"), figure, [page.control(switch)], said, [visit.onward()], "wide")


def _without_the_rule(visit: Visit) -> Screen:
    words, runs = visit.words, runs_on("crescent", False)
    track = Track(CRESCENT, failure_or_typical(runs), words, "crescent")
    figure = [
        track.view(map_chart(CRESCENT, words, "crescent_map", crop=MARGIN)),
        run_player(visit.page, words, 0, [track]),
    ]
    said = [visit.result("fails", wins=wins(runs), runs=len(runs)), visit.idea("idea_fails")]
    return Screen(words("lead"), figure, said=said, actions=[visit.button("hold", {PART.name: 2})])


def two_constraints(visit: Visit) -> Screen:
    page, words = visit.page, visit.words
    units = Choice("unit", words("unit"), "mm", {name: words(name) for name in UNITS}, True)
    judges = Choice("judge", "judge", "price", {"price": "", "critical": ""})
    unit, is_critical = page[units], page[judges] == "critical"
    runs = RUNS.found.critical[unit] if is_critical else walled_runs(unit)
    run, exercise = typical(runs), WALLED[unit]
    limit = label((1, CROP), words("too_thick"), "violation", 14, "top left")
    axes, track = ("walls", "roof"), Track(exercise, run, words, crop=CROP)
    view = track.view(map_chart(exercise, words, "walled_map", axes, over=[limit], crop=CROP))
    film = run_player(page, words, (unit, is_critical), [track])
    # The sum that the judge sees for a wall that is one centimetre too thick.
    example = {"number": f"{UNITS[unit]:g}", "unit": unit, "fine": words.euros(WALLED_PRICE * UNITS[unit])}
    saving = words.euros(round(WALLED["cm"].multipliers[1]))
    if is_critical:
        cliff = words.euros(one_digit(exercise.multipliers[1]))
        wall = words.euros(two_digits(RUNS.found.prices[unit][0]))
        said = visit.idea(cliff=cliff, wall=wall, unit=words(f"one_{unit}"))
        action = visit.onward()
    elif run.is_won:
        said = nodes.prose(words("works", **example, saving=saving))
        action = visit.button("to_metres", {units.name: "m"})
    else:
        said = nodes.prose(words("fails", **example, saving=saving))
        action = visit.button("to_critical", {judges.name: "critical"})
    values = {"limit": f"{THICKEST_WALL:g}", "price": words.euros(WALLED_PRICE), "saving": saving}
    lead = words("lead_critical" if is_critical else "lead", **values)
    back = visit.button("one_price", {judges.name: None}, "bare") if is_critical else None
    trip = (
        nodes.anchor(f"{visit.link(6)}&part=4", words("to_reading"), "button bare") if is_critical else None
    )
    return Screen(lead, [view, film], [page.control(units)], [tally(words, runs), said], [action, back, trip])
