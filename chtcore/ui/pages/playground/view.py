"""Lay out the playground: the map is the problem, the plane is the technique, and then comes the answer."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Trace
from chtcore.figures.numbers import number
from chtcore.handlers import Pi, RankCriterion
from chtcore.handlers.names import handler_named
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Toggle, Whole
from chtcore.ui.pages.playground import editing, figures, results, technique
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.drawing import Drawing
from chtcore.ui.pages.playground.exports import more_fold
from chtcore.ui.pages.playground.form import NAMED, PAUSED, Form, formula_rows, read_form, text_field
from chtcore.ui.pages.playground.optimum import find_best
from chtcore.ui.pages.playground.presets import PRESETS
from chtcore.ui.parts.map.bare import designs, label, mark, star
from chtcore.ui.parts.plane.duels import WINDOW, LivePlane, duels_chart
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import Track
from chtcore.ui.parts.words import verdicts
from chtcore.ui.parts.words.mistakes import mistake
from chtcore.ui.parts.words.phrases import Words

FRAME = Whole("frame", "Frame", len(MOMENTS), 0, len(MOMENTS))
DUEL = Whole("duel", "Duel", 0, 0, 40)
MORE = Toggle("more", "More", False)
PANEL = Choice("show", "Show", "map", {"map": "", "plane": "", "curves": ""})

best_of = lru_cache(4)(lambda drawing: find_best(drawing.landscape))


def draw(page: Page) -> None:
    words, form = Words.read("playground.toml", "playground"), read_form(page)
    own, pinned = _runs(page, form)
    film = DuelFilm(form.drawing.problem, handler_named(own.method), own.shown.seed, ROUNDS, 1)
    on_map, on_plane, under = _figures(page, words, form, own, film.plane(1))
    tabs = [
        nodes.Button(words(f"show_{name}"), {PANEL.name: name}, pressed=name == page[PANEL])
        for name in PANEL.options
    ]
    page.add(
        _presets(page, words, form),
        nodes.box(
            f"playground showing-{page[PANEL]}",
            nodes.box("tabs", *tabs),
            nodes.box("panel map", nodes.heading(words("show_map")), on_map),
            nodes.box("panel plane", nodes.heading(words("show_plane")), on_plane),
            nodes.box("for-map", formula_rows(page, form, words)),
            nodes.box("for-plane", *_technique_controls(page, words, form)),
            nodes.box("under", under),
            results.tallies(words, own, pinned),
            nodes.box("panel curves", *results.details(page, words, form, own, pinned, film.plane(1))),
            more_fold(page, words, form, own),
        ),
    )


def _runs(page: Page, form: Form) -> tuple[SeedRuns, SeedRuns | None]:
    """Take the tallies a step further. The pinned one waits until a drag has come to rest."""
    drawing: Drawing = form.drawing
    kept = {each.method: each for each in page.kept("seed runs") or () if each.drawing is drawing}
    found = [kept.get(each) or SeedRuns(drawing, best_of(drawing), each) for each in form.methods]
    page.keep("seed runs", found)
    own, pinned = found[0], found[1] if found[1:] else None
    if not own.is_done:
        own.advance()
    elif pinned and not pinned.is_done and page.has_rested((form.fields, form.methods)):
        pinned.advance()
    if not all(each.is_done for each in found):
        page.ask_again()
        page.is_partial = True
    return own, pinned


def _presets(page: Page, words: Words, form: Form) -> Node:
    blank = replace(form, fields={})
    buttons, dare = [], ""
    for name, settings in PRESETS.items():
        is_current = all(settings[each] == text for each, text in form.fields.items())
        dare = words(f"dare_{name}") if is_current else dare
        changes = blank.changes(**settings) | dict.fromkeys(("typed", MORE.name))
        buttons.append(nodes.Button(words(name), changes, style="quiet", pressed=is_current))
    history = nodes.History(words("undo"), words("redo"), [*PAUSED, PANEL.name, MORE.name])
    title = nodes.heading(words("title"), 1)
    return nodes.box("top", title, nodes.box("row tight", *buttons), nodes.prose(dare, "dare"), history)


def _figures(
    page: Page, words: Words, form: Form, own: SeedRuns, first: LivePlane
) -> tuple[Node, Node, Node]:
    """Return the map, the plane, and the player that moves both, or the story of a duel that was picked."""
    drawing, run, places = form.drawing, own.shown, own.best.places
    ends = run.places[run.last_moment]
    goal = places[np.hypot(*(places - np.median(ends, axis=0)).T).argmin()] if len(places) else np.zeros(2)
    track = Track(
        drawing.around(goal), run, words if len(places) else None, star_size=19 if len(places) else 0
    )
    film = DuelFilm(drawing.problem, handler_named(own.method), run.seed, ROUNDS, max(run.rounds, 1))
    handles = [] if form.mistake else list(editing.handles(drawing, words))
    on_map = replace(track.view(figures.map_chart(drawing, words("map")), "main"), handles=handles)
    areas = [
        replace(area, changes=form.with_method(name)) for area, name in technique.cell_areas(first, words)
    ]
    on_plane = ChartView(
        duels_chart(maximize=drawing.problem.maximize), handles=list(technique.plane_handles(first, own.method, words)),
        areas=areas, bare=True, role="plane", picks=DUEL.name,
    )  # fmt: skip
    extras = [star(each) for each in places[:8] if (each != goal).any()]
    if not page.params and handles:
        extras.append(label(handles[1].at, words("hint"), "ink", 34, "bottom left"))

    def generation_at(moment: int) -> int:
        """In the end the plane returns to the first duels, where its handles are."""
        return max(MOMENTS[moment], 1) if moment < run.last_moment else 1

    def plane_at(generation: int) -> LivePlane:
        return first if generation == 1 else film.plane(generation)

    def frame(moment: int) -> Frame:
        state, generation = track.state(moment), generation_at(moment)
        plane = ChartState(_plane_marks(words, drawing, plane_at(generation), generation))
        clock = words("generation", number=min(MOMENTS[moment], run.rounds))
        return Frame(clock, {"map": replace(state, marks=[*state.marks, *extras]), "plane": plane})

    if not page[DUEL]:
        identity = dict(drawing.fields), own.method, run.seed, not page.params
        film_player = brief_player(
            page, words, identity, frame, run.last_moment + 1, is_dragged=bool(page.params)
        )
        return on_map, on_plane, replace(film_player, setting=FRAME.name)
    generation, index = generation_at(min(page[FRAME], run.last_moment)), page[DUEL] - 1
    live, pair = (
        plane_at(generation),
        (film.pair(generation)[..., :2] - drawing.sheet.low) / drawing.sheet.size,
    )
    marks = [designs(pair[1], opacity=0.25), *map(star, places[:8])]
    for points, name, hue in zip(pair, ("trial", "parent"), ("first", "second"), strict=True):
        marks += [
            mark(points[index], hue, "circle", 15),
            label(points[index], words(name), hue, 20, "top center" if hue == "first" else "bottom center"),
        ]
    chosen = _plane_marks(words, drawing, live, generation) + live.chosen(index, words("this_duel"))
    winner = words("trial_wins" if live.duels.first_wins[index] else "parent_wins")
    reason = verdicts.reason(live.handler, live.duels.duel(index), drawing.problem.maximize)
    story = nodes.readout(
        nodes.prose(f"{winner} {reason}"), nodes.Button(words("back"), PAUSED), style="story"
    )
    return replace(on_map, marks=marks, role=""), replace(on_plane, marks=chosen, role=""), story


def _plane_marks(words: Words, drawing: Drawing, live: LivePlane, generation: int) -> list[Trace]:
    handler = live.handler
    note = label((-1.04, 1.3), words("duels_of", number=generation), "muted", 6, "bottom right", 12)
    if type(handler) is not Pi or handler.samples or handler.f_range:
        return [*live.marks(), note]
    f_range, v_max = drawing.landscape.scales
    true_slope = handler.xi * v_max / f_range * live.spans[0] / live.spans[1]
    return [*live.marks(line_name="L̂"), *WINDOW.line(true_slope, "L", is_guess=True), note]


def _technique_controls(page: Page, words: Words, form: Form) -> list[Node | None]:
    method = form.methods[0]
    handler, kind = handler_named(method), technique.kind_of(method)
    is_open = page[MORE] or kind == "more" or bool(form.method_mistake)
    buttons = [
        nodes.Button(words(name), form.with_method(each) | {MORE.name: None}, pressed=name == kind)
        for name, each in technique.switched(handler).items()
    ]
    buttons.append(nodes.Button(words("more"), {MORE.name: None if page[MORE] else 1}, pressed=is_open))
    found: list[Node | None] = [
        nodes.box("kinds", *buttons, tag="section", label=words("show_plane")),
        None,
        None,
    ]
    if isinstance(handler, RankCriterion):
        found[1] = _grid_controls(words, form, handler)
    if is_open:
        other = page.control(
            Choice("other", words("other"), method if method in NAMED else "", {"": "…"} | NAMED)
        )
        typed = text_field(page, "typed", words("typed"), method, invalid=bool(form.method_mistake))
        found[2] = nodes.box("stack", other, typed, form.method_mistake and mistake(form.method_mistake))
    return found


def _grid_controls(words: Words, form: Form, grid: RankCriterion) -> Node:
    counts, parts = {"alpha": grid.alpha or 0, "beta": grid.beta or 0}, list[Node]()
    for name, count in counts.items():
        steps = []
        for sign, step in (("−", -1), ("+", 1)):
            wanted = counts | {name: min(max(count + step, 0), technique.MOST_CUTS)}
            changes = form.with_method(technique.regridded(grid, wanted["alpha"], wanted["beta"], grid.cuts))
            steps.append(
                nodes.Button(sign, changes, spoken=words(f"{'more' if step > 0 else 'fewer'}_{name}"))
            )
        parts.append(nodes.box("stepper", steps[0], nodes.plain(words(name, count=number(count))), steps[1]))
    other = technique.regridded(
        grid, counts["alpha"], counts["beta"], "fixed" if grid.cuts == "duels" else "duels"
    )
    follow = nodes.Button(
        words("follow"), form.with_method(other), style="quiet", pressed=grid.cuts == "duels"
    )
    return nodes.box("row tight", *parts, follow, nodes.plain(words("tap"), "small"))
