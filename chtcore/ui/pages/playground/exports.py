"""Take a drawing elsewhere: to the other pages, or into a file, a script, a figure or a film."""

from dataclasses import replace

from chtcore.handlers import Pi
from chtcore.handlers.names import handler_named, method_name
from chtcore.problems.typed import to_python, to_toml
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.form import Form
from chtcore.ui.pages.playground.formulas import text_field
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.choosing.techniques import carry_techniques, has_schedule
from chtcore.ui.parts.runs.outcome import AT_STAR, ROUNDS
from chtcore.ui.parts.words.mistakes import mistake
from chtcore.ui.parts.words.phrases import Words

TALLY = """
from chtcore.search import tally

for method in {methods!r}:
    generations = tally(problem, method, target={target!r}, generations={generations}, members={members})
    print(method, (generations <= {generations}).sum(), "of", len(generations))
"""
NO_TARGET = -1e300  # no run reaches it


def script(form: Form, own: SeedRuns) -> str:
    target = max(own.target, NO_TARGET) * (-1 if form.drawing.problem.maximize else 1)
    tally = TALLY.format(methods=list(form.methods), target=target, generations=ROUNDS, members=AT_STAR)
    return to_python(form.drawing.formulation) + tally


def more_fold(page: Page, words: Words, form: Form, own: SeedRuns) -> Node:
    formulation, handler = form.drawing.formulation, handler_named(own.method)
    problem, methods = own_settings(formulation), ",".join(form.methods)
    if page.params.keys() & {"methods", *form.fields}:
        page.carry("drawing", {})  # the tab's draft is now the newest drawing
        page.carry("problem", problem)
        carry_techniques(page, form.methods)
    own_method = {"methods": own.method}  # those two pages vary ξ, so they show π in place of any other
    elsewhere = {
        "to_run": link("run", **problem, methods=methods, follow=0, frame=0),
        "to_landscape": link("landscape", **problem, **(own_method if type(handler) is Pi else {})),
        "to_schedule": link("schedule", **problem, **(own_method if has_schedule(handler) else {})),
        "to_problem": link("problem", title="", **form.drawing.fields),
    }
    saving = [
        page.download(words("save_file"), "drawing.toml", lambda: to_toml(formulation)),
        page.download(words("save_python"), "drawing.py", lambda: script(form, own)),
        nodes.Snapshot(words("save_figure"), "map"),
        nodes.Snapshot(words("save_film"), "", words("filming")),
    ]
    wrong = getattr(form.mistake, "field", "")
    fields = [
        text_field(page, f"new_{name}", words(name), form.fields[name], 2, wrong == name)
        for name in ("variables", "definitions")
    ]
    is_wrong = bool(form.mistake) and wrong in ("variables", "definitions")
    guess = None
    if type(handler) is Pi:
        is_guessed = not handler.samples and not handler.f_range
        other = method_name(replace(handler, f_range=None, v_max=None, samples=200 if is_guessed else 0))
        guess = nodes.Button(words("guess"), form.with_method(other), style="quiet", pressed=is_guessed)
    content = [
        nodes.box(
            "row tight", *(nodes.anchor(to, words(name), "button quiet") for name, to in elsewhere.items())
        ),
        nodes.box("row tight", *saving, guess),
        nodes.box("controls", *fields),
        mistake(form.mistake) if form.mistake and is_wrong else None,
        nodes.plain(words("method"), "small"),
    ]
    return nodes.Fold(content, words("fold"), is_wrong, "extras")
