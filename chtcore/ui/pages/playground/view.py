"""Lay out the playground: the map is the problem, the plane is the technique, and then comes the answer."""

from functools import lru_cache

from chtcore.handlers import RankCriterion
from chtcore.handlers.names import handler_named
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Toggle
from chtcore.ui.pages.playground import results, technique
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.exports import more_fold
from chtcore.ui.pages.playground.form import PAUSED, ROWS, Form, read_form
from chtcore.ui.pages.playground.formulas import formula_rows, text_field
from chtcore.ui.pages.playground.optimum import find_best
from chtcore.ui.pages.playground.playback import Playback
from chtcore.ui.pages.playground.presets import PRESETS, is_met
from chtcore.ui.parts.choosing.techniques import NAMED
from chtcore.ui.parts.words.mistakes import mistake
from chtcore.ui.parts.words.phrases import Words

MORE = Toggle("more", "More", False)
PANEL = Choice("show", "Show", "map", dict.fromkeys(("map", "plane", "curves"), ""))

best_of = lru_cache(4)(lambda drawing: find_best(drawing.landscape))


def draw(page: Page) -> None:
    words, form = Words.read("playground.toml", "playground"), read_form(page)
    is_moving = page.drag is not None and not page.has_rested((form.fields, form.methods))
    own, pinned = _runs(page, form, is_moving)
    playback = Playback(page, words, form, own, is_moving)
    on_map, on_plane, under = playback.views()
    tabs = [
        nodes.Button(words(f"show_{name}"), {PANEL.name: name}, pressed=name == page[PANEL])
        for name in PANEL.options
    ]
    page.add(
        _presets(page, words, form, own, pinned),
        nodes.box(
            f"playground showing-{page[PANEL]}",
            nodes.box("tabs", *tabs),
            nodes.box("panel map", nodes.heading(words("show_map")), on_map),
            nodes.box("for-map", formula_rows(page, form, words)),
            nodes.box("panel plane", nodes.heading(words("show_plane")), on_plane),
            nodes.box("for-plane", *_technique_controls(page, words, form)),
            nodes.box("under", under),
            results.tallies(words, own, pinned),
            nodes.box("panel curves", *results.details(page, words, own, pinned, playback.first)),
            more_fold(page, words, form, own),
        ),
    )


def _runs(page: Page, form: Form, is_moving: bool) -> tuple[SeedRuns, SeedRuns | None]:
    """Take the tallies a step further. The pinned one waits until a drag has come to rest."""
    drawing = form.drawing
    kept = {each.method: each for each in page.kept("seed runs") or () if each.drawing is drawing}
    found = [kept.setdefault(each, SeedRuns(drawing, best_of(drawing), each)) for each in form.methods]
    page.keep("seed runs", found)
    for runs in found[:1] if is_moving else found:
        if not runs.is_done:
            runs.advance()
    if not all(each.is_done for each in found):
        page.ask_again()
        page.is_partial = True
    return found[0], found[1] if found[1:] else None


def _presets(page: Page, words: Words, form: Form, own: SeedRuns, pinned: SeedRuns | None) -> Node:
    """A preset's dare stays while the reader changes the drawing."""
    dare, buttons = form.dare, []
    for name, settings in PRESETS.items():
        changes = dict.fromkeys([*form.fields, *ROWS, *PAUSED, "typed", MORE.name]) | settings
        buttons.append(nodes.Button(words(name), changes, style="quiet", pressed=name == dare))
    text = dare and words(f"dare_{dare}")
    if dare and is_met(dare, own, pinned):
        text += " " + words("dare_met")
    history = nodes.History(words("undo"), words("redo"), [*PAUSED, PANEL.name, MORE.name])
    links = ["", *(link("playground", **settings) for settings in PRESETS.values()), ""]
    at = list(PRESETS).index(dare) + 1 if dare else 0
    present = nodes.Present(links[max(at - 1, 0)], links[at + 1], words("present"), words("leave"))
    said = nodes.Panel([nodes.prose(text)], "dare", is_live=True)
    return nodes.box(
        "top", nodes.heading(words("title"), 1), nodes.box("row tight", *buttons), said, history, present
    )


def _technique_controls(page: Page, words: Words, form: Form) -> list[Node | None]:
    method = form.methods[0]
    handler, kind = handler_named(method), technique.kind_of(method)
    is_open = page[MORE] or kind == "more" or bool(form.method_mistake)
    buttons = [
        nodes.Button(words(name), form.with_method(each) | {MORE.name: None}, pressed=name == kind)
        for name, each in technique.switched(handler).items()
    ]
    buttons.append(
        nodes.Button(words("more"), {MORE.name: None if page[MORE] else 1}, pressed=kind == "more")
    )
    found: list[Node | None] = [
        nodes.box("kinds", *buttons, tag="section", label=words("show_plane")),
        None,
        None,
    ]
    if isinstance(handler, RankCriterion):
        found[1] = _grid_controls(words, form, handler)
    elif kind != "more":
        found[1] = nodes.plain(words(f"about_{kind}"), "small")
    if is_open:
        other = page.control(
            Choice("other", words("other"), method if method in NAMED else "", {"": "…"} | NAMED)
        )
        typed = text_field(page, "typed", words("typed"), method, invalid=bool(form.method_mistake))
        found[2] = nodes.box(
            "stack", other, typed, mistake(form.method_mistake) if form.method_mistake else None
        )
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
        parts.append(nodes.box("stepper", steps[0], nodes.plain(words(name, count=count)), steps[1]))
    other = technique.regridded(
        grid, counts["alpha"], counts["beta"], "fixed" if grid.cuts == "duels" else "duels"
    )
    follow = nodes.Button(
        words("follow"), form.with_method(other), style="quiet", pressed=grid.cuts == "duels"
    )
    return nodes.box("row tight", *parts, follow, nodes.plain(words("about_grid"), "small"))
