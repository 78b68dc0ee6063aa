"""Stops 2 and 3: the reader's judge runs a search, and then its price is made too low and too high."""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from chtcore.figures.chart import Chart, Trace, arrow
from chtcore.figures.palette import colour
from chtcore.search.lockstep import MEMBERS, SCALE, evolve, first_donors
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.settings import Number, Text
from chtcore.ui.pages.tour.duels import HIGHEST, LOWEST
from chtcore.ui.pages.tour.opening import RUNS
from chtcore.ui.pages.tour.trench import beats, close_up, stuck_design
from chtcore.ui.pages.tour.valley import slice_marks, slice_view, valley
from chtcore.ui.pages.tour.visit import PART, Visit
from chtcore.ui.parts.map.bare import designs, label, map_chart, mark, star
from chtcore.ui.parts.runs.exercises import CABIN, on_map
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MapRun, play_as_usual
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import Marks, Track, ending_box, run_player
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

SEED = 34
CHEAP, FAIR, DEAR = 0.2, 1.5, 300
SEEN = Text("seen", "seen", "")  # the ways to fail that the reader has met


@lru_cache(256)
def cabin_run(price: float) -> MapRun:
    return play_as_usual(CABIN, Judge(price), RUNS.found.cabin_endings(price), SEED)


def cabin_chart(words: Words, under: list[Trace] | None = None, is_named: bool = False) -> Chart:
    names = [
        label(on_map(CABIN, CABIN.optimum), words("star"), "ink", 16, "top right"),
        label((0, 0), words("cheap_corner"), "muted", 14),
    ]
    return map_chart(CABIN, words, "cabin_map", ("walls", "roof"), under, names if is_named else [])


def your_judge_goes_to_work(visit: Visit) -> Screen:
    words, price = visit.words, visit.price
    if visit.page[PART] == 1:
        return _one_duel(visit)
    run = cabin_run(price)
    kind = "mostly_outside" if run.kind == "outside" and run.legal else run.kind
    ending = nodes.box("", visit.result(kind, rounds=run.rounds, miss=words.watts(run.miss)), visit.idea())
    track = Track(CABIN, run, words)
    film = run_player(visit.page, words, price, [track], ending=ending)
    lead = visit.borrowing() + words("lead_run", price=words.euros(price), members=MEMBERS)
    return Screen(lead, [track.view(cabin_chart(words)), film], said=[ending_box()], actions=[visit.onward()])


def _one_duel(visit: Visit) -> Screen:
    words, price = visit.words, visit.price
    runs = evolve(CABIN, Judge(price), [SEED], 1)
    members, trials = runs.members[0, 0], runs.trials[1, 0]
    on_show = on_map(CABIN, members[:, :2])
    donors = on_show[first_donors(SEED, CABIN.dim)]
    i = _clearest_duel(members, trials, donors)
    base, plus, minus = (tuple(each) for each in donors[:, i].round(3).tolist())
    pair = {"holder": members[i], "challenger": trials[i]}
    totals = {name: round(each[2]) + round(price * round(each[3])) for name, each in pair.items()}
    winner, loser = sorted(pair, key=totals.__getitem__)
    places = {name: on_map(CABIN, each[:2]).round(3).tolist() for name, each in pair.items()}
    others = designs(np.delete(on_show, i, axis=0), opacity=0.2)

    def frame(step: int) -> Frame:
        """A gap is copied onto a third design, and leads to the challenger. Then the loser goes."""
        marks = [others, star(on_map(CABIN, CABIN.optimum))]
        if step >= 1:
            copy = (base, tuple(places["challenger"])) if step >= 2 else (minus, plus)
            marks += [designs(np.array([base, plus, minus]))]
            for name, ends in (("gap", (minus, plus)), ("copied", copy)):
                text = words(name) if name == "gap" or step >= 2 else ""
                marks += [
                    arrow(*ends, colour("pi")),
                    label(np.mean(ends, axis=0), text, "pi", 16, "bottom center"),
                ]
        for name, hue in (("challenger", "first"), ("holder", "second"))[: max(step - 2, 0)]:
            text = (
                words(name) if step < 5 else words("kept" if name == winner else "dropped", name=words(name))
            )
            marks += [
                mark(places[name], hue, "circle-open" if step == 5 and name == loser else "circle", 17),
                label(
                    places[name], text, hue, 26, "bottom center" if places[name][1] > 0.8 else "top center"
                ),
            ]
        return Frame("", {"map": ChartState(marks, glides=True)})

    rows: list[list[nodes.Cell]] = [
        [
            (words(name), f"hue hue-{hue}"),
            words.euros(round(each[2])),
            words.watts(round(each[3])),
            words.euros(round(price * round(each[3]))),
            (words.euros(totals[name]), "kept" if name == winner else ""),
        ]
        for (name, each), hue in zip(pair.items(), ("second", "first"), strict=True)
    ]
    view = ChartView(cabin_chart(words, is_named=True), "map", bare=True, role="map", name="map")
    table = nodes.table(
        words("sums"), [words(each) for each in ("design", "bill", "miss", "fine", "total")], rows, "sums"
    )
    return Screen(
        visit.borrowing() + words("lead"),
        [view, brief_player(visit.page, words, (price, "duel"), frame, 6, rate=1)],
        said=[nodes.prose(words("verdict", price=words.euros(price))), table],
        actions=[visit.button("all_duel", {PART.name: 2})],
    )


def _clearest_duel(members: Floats, trials: Floats, donors: Floats) -> int:
    """Return a duel between a cheaper design and a closer one, whose five designs stand apart on the map."""
    (base, plus, minus), old, new = donors, on_map(CABIN, members[:, :2]), on_map(CABIN, trials[:, :2])
    is_trade = (members[:, 2:] - trials[:, 2:]).prod(axis=1) < 0
    is_copy = np.isclose(new, base + SCALE * (plus - minus)).all(axis=1)
    ends = np.stack([old, new, base, plus, minus, np.broadcast_to(on_map(CABIN, CABIN.optimum), old.shape)])
    apart = np.min([np.hypot(*(a - b).T) for a, b in combinations(ends, 2)], axis=0)
    is_on_map = (np.abs(ends - 0.5) < 0.43).all(axis=(0, 2))
    return int(np.where(is_trade & is_copy & is_on_map, apart, 0).argmax())


def too_cheap_too_dear(visit: Visit) -> Screen:
    page, words = visit.page, visit.words
    setting = Number("price", words("price"), visit.price, LOWEST, HIGHEST, log=True)
    if page[PART] > 1:
        return _close_up(visit, replace(setting, default=DEAR))
    price = page[setting]
    run = cabin_run(price)
    seen = {*page[SEEN].split(","), run.kind} & {"outside", "stalled"}
    if (text := ",".join(sorted(seen))) != page[SEEN]:
        page.change({SEEN.name: text or None})

    def marks(moment: int) -> Marks:
        return {"slice": slice_marks(run.places[moment], price)}

    track = Track(CABIN, run, words)
    figures = nodes.box("two", slice_view(words, price), track.view(cabin_chart(words, valley(price))))
    film = run_player(page, words, price, [track], marks, is_dragged=setting.name in page.params)
    if "outside" not in seen:
        action = visit.button("make_cheap", {setting.name: CHEAP}, glides=True)
    elif "stalled" not in seen:
        action = visit.button("make_dear", {setting.name: DEAR}, glides=True)
    else:
        action = visit.button("zoom", {PART.name: 2, setting.name: None})
    said = [visit.idea(run.kind)]
    return Screen(words("lead"), [figures, film], [page.control(setting)], said, [action], "wide")


def _close_up(visit: Visit, setting: Number) -> Screen:
    words, (own, rivals) = visit.words, stuck_design(DEAR, SEED)
    price = visit.page[setting]
    both = nodes.box("close-ups", close_up(words, own, rivals, FAIR), close_up(words, own, rivals, price))
    if beats(rivals, own, price).mean() < 0.05:
        said = [visit.result("squeezed"), visit.idea()]
    else:
        said = [visit.result("open"), visit.idea("idea_open")]
    return Screen(words("lead_close"), [both], [visit.page.control(setting)], said, [visit.onward()])
