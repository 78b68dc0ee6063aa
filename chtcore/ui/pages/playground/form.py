"""Read the playground's link.

A formula's field, a list's choice and a drag each come by themselves, and are folded into the link at once.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from chtcore.handlers.names import handler_named
from chtcore.support.checks import InputError, shown
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.playground import editing, technique
from chtcore.ui.pages.playground.drawing import BLANK, VERSION, Drawing, as_link, read_drawing
from chtcore.ui.pages.playground.presets import PRESETS
from chtcore.ui.parts.choosing.drawing import MOST_CONSTRAINTS, rows_of
from chtcore.ui.parts.choosing.techniques import NAMED, Techniques

METHODS = Techniques("methods", "Techniques", (technique.PI,), NAMED, most=2, repeats=True)
DARE = Choice("dare", "Dare", "", dict.fromkeys(PRESETS, ""))
PAUSED = {"frame": None, "duel": None}  # these name a place in one run, so any change clears them
ROWS = [f"row{number}" for number in range(MOST_CONSTRAINTS + 1)]  # the objective's field comes first


@dataclass(frozen=True)
class Form:
    """`fields` are as typed. With a `mistake`, `drawing` is the last sound one, or their sound part."""

    fields: Mapping[str, str]
    drawing: Drawing
    mistake: InputError | None
    methods: tuple[str, ...]
    dare: str
    method_mistake: InputError | None = None

    def changes(self, **changed: str) -> dict[str, str | None]:
        """Return the whole link, so that it never rests on what the page opens with."""
        settings = {"v": VERSION, **self.fields, "methods": ",".join(self.methods)} | changed
        return {**dict.fromkeys([*BLANK, *ROWS, *PAUSED]), "dare": self.dare or None, **as_link(settings)}

    def with_method(self, method: str) -> dict[str, str | None]:
        return {"methods": ",".join([method, *self.methods[1:]]), "typed": None} | PAUSED


def read_form(page: Page) -> Form:
    params = page.params
    if params.get("v", VERSION) != VERSION:
        page.notice(
            f"This link has version {shown(params['v'])}, and this app reads {VERSION}. Update the app."
        )
    start = BLANK if params.keys() & BLANK.keys() else BLANK | PRESETS["cabin"]
    fields, typed = _with_typing(params, {name: params.get(name, start[name]) for name in BLANK})
    form, chosen = _with_choices(page, _checked(page, fields, page[METHODS]))
    if (drag := page.drag) and not form.mistake:
        if drag.name.split()[0] in ("move", "size"):
            form = _checked(page, fields | editing.dragged(form.drawing, drag), form.methods)
        else:
            form = replace(form, methods=(technique.dragged(drag), *form.methods[1:]))
    if typed or chosen or drag:
        page.change(form.changes() | dict.fromkeys(typed + chosen))
    elif "v" not in params and params.keys() & {*BLANK, METHODS.name}:
        page.change({"v": VERSION})
    return form


def _with_typing(params: Mapping[str, str], fields: dict[str, str]) -> tuple[dict[str, str], list[str]]:
    """Also return the settings that were taken in. An emptied row is not, since a new formula is to come."""
    rows = [fields["objective"], *rows_of(fields["constraints"])]
    taken = [f"row{number}" for number in range(len(rows)) if params.get(f"row{number}", "").strip()]
    for name in taken:
        rows[int(name.removeprefix("row"))] = params[name]
    fields |= {"objective": rows[0], "constraints": "\n".join(rows[1:])}
    for name in ("variables", "definitions"):
        if f"new_{name}" in params:
            fields[name] = params[f"new_{name}"]
            taken.append(f"new_{name}")
    return fields, taken


def _checked(page: Page, fields: Mapping[str, str], methods: tuple[str, ...]) -> Form:
    dare = page[DARE] if page.params.keys() & BLANK.keys() else "cabin"
    try:
        page.keep("sound drawing", read_drawing(fields))
    except InputError as error:
        return Form(fields, page.kept("sound drawing") or _sound_part(fields), error, methods, dare)
    return Form(fields, page.kept("sound drawing"), None, methods, dare)


def _sound_part(fields: Mapping[str, str]) -> Drawing:
    drawing = read_drawing(BLANK)
    parts = [(name, fields[name]) for name in ("sense", "definitions", "objective")]
    parts += [("constraints", row) for row in rows_of(fields["constraints"])[: 2 * MOST_CONSTRAINTS]]
    with suppress(InputError):
        drawing = read_drawing(BLANK | {"variables": fields["variables"], "objective": "0"})
    for name, text in parts:
        before = drawing.fields[name] if name == "constraints" else ""
        with suppress(InputError):
            drawing = read_drawing({**drawing.fields, name: f"{before}\n{text}".strip()})
    return drawing


def _with_choices(page: Page, form: Form) -> tuple[Form, list[str]]:
    """Take in a technique that was chosen, typed or pinned. One with a mistake stays in its field."""
    own, pinned, taken = form.methods[0], form.methods[1:], list[str]()
    for name in ("other", "typed", "pin"):
        if (text := page.params.get(name)) is None:
            continue
        is_formula = name == "typed" and "=" not in text and text.strip() not in NAMED
        try:
            method = (
                own if text == "this" else METHODS.parse(f"duel={text}" if is_formula else text or own)[0]
            )
            handler_named(method)
        except InputError as error:
            return replace(form, method_mistake=error), taken
        if name == "pin":
            pinned = (method,) if text else ()
        else:
            own = method
        taken.append(name)
    return replace(form, methods=(own, *pinned)), taken
