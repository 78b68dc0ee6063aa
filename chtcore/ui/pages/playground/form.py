"""Read the playground's link, and build the rows in which its formulas are typed.

A row's field and a list's choice come as settings of their own, and are folded into the drawing at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from chtcore.handlers.names import OURS, handler_named
from chtcore.problems.typed import ProblemError
from chtcore.support.checks import InputError, shown
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Text
from chtcore.ui.kit.site import Menu
from chtcore.ui.pages.playground import editing, technique
from chtcore.ui.pages.playground.drawing import (
    BLANK,
    MOST_CONSTRAINTS,
    VERSION,
    Drawing,
    FieldError,
    read_drawing,
    rows_of,
)
from chtcore.ui.pages.playground.presets import PRESETS
from chtcore.ui.pages.playground.shapes import FLIPPED, comparison_of
from chtcore.ui.parts.choosing.techniques import LABELS, RANKS, Techniques
from chtcore.ui.parts.words.mistakes import mistake
from chtcore.ui.parts.words.phrases import Words

NAMED = LABELS | {name: name for name in OURS} | RANKS
METHODS = Techniques("methods", "Techniques", (technique.PI,), NAMED, most=2)
PAUSED = {"frame": None, "duel": None}  # these name a place in one run, so any change clears them
ROOM = 20_000  # a field takes more than a drawing does, so that the drawing can say what is wrong


@dataclass(frozen=True)
class Form:
    """`fields` are as typed. With a `mistake`, `drawing` is the last sound one."""

    fields: Mapping[str, str]
    drawing: Drawing
    mistake: InputError | None
    methods: tuple[str, ...]
    method_mistake: InputError | None = None

    def changes(self, **changed: str) -> dict[str, str | None]:
        """Return the whole link, so that it never rests on what the page opens with."""
        settings = {"v": VERSION, **self.fields, "methods": ",".join(self.methods)} | changed
        is_needless = {"sense": "minimize", "definitions": "", "constraints": ""}
        return {
            name: None if is_needless.get(name) == text else text for name, text in settings.items()
        } | PAUSED

    def with_method(self, method: str) -> dict[str, str | None]:
        return {"methods": ",".join([method, *self.methods[1:]]), "typed": None} | PAUSED


def read_form(page: Page) -> Form:
    params = page.params
    if params.get("v", VERSION) != VERSION:
        page.notice(
            f"This link has version {shown(params['v'])}, and this app reads {VERSION}. Update the app."
        )
    start = BLANK if params.keys() & BLANK.keys() else PRESETS["cabin"]
    fields = {name: params.get(name, start[name]) for name in BLANK}
    rows, typed = rows_of(fields["constraints"]), {}
    for number in range(len(rows) + 1):
        if (text := params.get(f"row{number}")) is not None:
            typed[f"row{number}"] = None
            if number:
                rows[number - 1] = text
            else:
                fields["objective"] = text
    fields["constraints"] = "\n".join(filter(str.strip, rows))
    for name in ("variables", "definitions"):
        if (text := params.get(f"new_{name}")) is not None:
            fields[name], typed[f"new_{name}"] = text, None
    form = _checked(page, fields, page[METHODS])
    form, chosen = _with_choices(page, form)
    if (drag := page.drag) and not form.mistake:
        if drag.name.split()[0] in ("move", "size"):
            form = _checked(page, fields | editing.dragged(form.drawing, drag), form.methods)
        else:
            form = replace(form, methods=(technique.dragged(drag), *form.methods[1:]))
    if typed or chosen or drag:
        page.change(form.changes() | typed | chosen)
    elif "v" not in params and params.keys() & {*BLANK, METHODS.name}:
        page.change({"v": VERSION})
    return form


def _checked(page: Page, fields: Mapping[str, str], methods: tuple[str, ...]) -> Form:
    try:
        page.keep("drawing", read_drawing(fields))
    except InputError as error:
        return Form(fields, page.kept("drawing") or read_drawing(BLANK), error, methods)
    return Form(fields, page.kept("drawing"), None, methods)


def _with_choices(page: Page, form: Form) -> tuple[Form, dict[str, None]]:
    """Take in a technique that was chosen, typed or pinned. One with a mistake stays in its field."""
    own, pinned, taken = form.methods[0], form.methods[1:], dict[str, None]()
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
        taken[name] = None
    return replace(form, methods=(own, *pinned)), taken


def text_field(page: Page, name: str, label: str, text: str, rows: int = 1, invalid: bool = False) -> Node:
    control = page.control(Text(name, label, text, rows, ROOM))
    return replace(control, default=None, invalid=invalid)


def formula_rows(page: Page, form: Form, words: Words) -> Node:
    error, rows, sheet = form.mistake, rows_of(form.fields["constraints"]), form.drawing.sheet
    field = error.field if isinstance(error, ProblemError | FieldError) else "objective" if error else ""
    at = 0 if field == "objective" else None
    if field == "constraints":
        at = min(error.line, len(rows)) if isinstance(error, ProblemError) else len(rows)

    def row(number: int, text: str, choices: Mapping[str, dict[str, str | None]]) -> Node:
        label = words("constraint", number=number) if number else words(form.drawing.formulation.sense)
        menu = Menu(
            [nodes.Button(words(name), changes) for name, changes in choices.items()],
            "⋯",
            style="edits",
            spoken=words("edit", what=label),
        )
        entry = text_field(page, f"row{number}", label, text, invalid=number == at)
        sign = nodes.plain(str(number) if number else "f", "sign" if number else "sign objective", "span")
        return nodes.box(
            "", nodes.box("entry", sign, entry, menu), mistake(error) if error and number == at else None
        )

    def replacing(number: int, *texts: str) -> dict[str, str | None]:
        return form.changes(constraints="\n".join([*rows[: number - 1], *texts, *rows[number:]]))

    other_sense = "minimize" if form.drawing.problem.maximize else "maximize"
    objectives = {"to_slope": sheet.linear_text(sheet.size.min() / sheet.size)}
    objectives["to_bowl"] = sheet.bowl_text(sheet.low + sheet.size * (0.67, 0.75))
    choices = {name: form.changes(objective=text) for name, text in objectives.items()}
    found = [row(0, form.fields["objective"], choices | {other_sense: form.changes(sense=other_sense)})]
    for number, text in enumerate(rows, start=1):
        sign, edits = comparison_of(text), {}
        if sign in FLIPPED:
            edits = {"flip": FLIPPED[sign], "to_equality": "=="}
        elif sign:
            edits = {"to_inequality": "<="}
        choices = {name: replacing(number, editing.compared_by(text, new)) for name, new in edits.items()}
        found.append(row(number, text, choices | {"remove": replacing(number)}))
    shapes = editing.new_shapes(sheet, len(rows)) if len(rows) < MOST_CONSTRAINTS else {}
    adding = [
        nodes.Button(words(f"add_{name}"), replacing(len(rows) + 1, text)) for name, text in shapes.items()
    ]
    more = Menu(adding, words("add"), style="adding") if adding else nodes.plain(words("full"), "small")
    return nodes.box("formulas", *found, more)
