"""Show the drawing's formulas, each in a field with a menu of changes."""

from collections.abc import Mapping
from dataclasses import replace

from chtcore.problems.typed import ProblemError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Changes, Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Text
from chtcore.ui.kit.site import Menu
from chtcore.ui.pages.playground import editing
from chtcore.ui.pages.playground.form import Form
from chtcore.ui.pages.playground.shapes import FLIPPED, comparison_of
from chtcore.ui.parts.choosing.drawing import MOST_CONSTRAINTS, rows_of
from chtcore.ui.parts.words.mistakes import mistake
from chtcore.ui.parts.words.phrases import Words

ROOM = 20_000  # a field takes more than a drawing does, so that the drawing can say what is wrong


def text_field(page: Page, name: str, label: str, text: str, rows: int = 1, invalid: bool = False) -> Node:
    control = page.control(Text(name, label, text, rows, ROOM))
    return replace(control, default=None, invalid=invalid)


def formula_rows(page: Page, form: Form, words: Words) -> Node:
    rows, wrong = rows_of(form.fields["constraints"]), _wrong_row(form)

    def row(number: int, text: str, choices: Mapping[str, Changes]) -> Node:
        label = words("constraint", number=number) if number else words(form.drawing.formulation.sense)
        buttons = [nodes.Button(words(name), changes) for name, changes in choices.items()]
        menu = Menu(buttons, "⋯", style="edits", spoken=words("edit", what=label))
        field = text_field(page, f"row{number}", label, text, invalid=number == wrong)
        sign = nodes.plain(str(number or "f"), "sign" if number else "sign objective", "span")
        said: list[Node] = []
        if f"row{number}" in page.params:
            said = [nodes.plain(words("emptied", formula=text), "small")]
        elif form.mistake and number == wrong:
            said = [mistake(form.mistake), nodes.plain(words("meanwhile"), "small")]
        return nodes.box("", nodes.box("entry", sign, field, menu), *said)

    found = [row(0, form.fields["objective"], _objective_edits(form))]
    found += [row(number, text, _constraint_edits(form, number)) for number, text in enumerate(rows, start=1)]
    if len(rows) >= MOST_CONSTRAINTS:
        return nodes.box("formulas", nodes.box("", *found), nodes.plain(words("full"), "small"))
    adding = [
        nodes.Button(words(f"add_{name}"), form.changes(constraints="\n".join([*rows, text])))
        for name, text in editing.new_shapes(form.drawing.sheet, len(rows)).items()
    ]
    return nodes.box(
        "formulas", nodes.box("", *found), nodes.box("kinds", *adding, tag="section", label=words("add"))
    )


def _wrong_row(form: Form) -> int | None:
    error, count = form.mistake, len(rows_of(form.fields["constraints"]))
    field = getattr(error, "field", "objective") if error else ""
    if field == "constraints":
        return min(error.line, count) if isinstance(error, ProblemError) else count
    return 0 if field in ("objective", "sense") else None


def _objective_edits(form: Form) -> dict[str, Changes]:
    sheet, other_sense = form.drawing.sheet, "minimize" if form.drawing.problem.maximize else "maximize"
    edits: dict[str, Changes] = {
        "to_slope": form.changes(objective=sheet.linear_text(sheet.size.min() / sheet.size)),
        "to_bowl": form.changes(objective=sheet.round_text(sheet.low + sheet.size * (0.67, 0.75))),
        other_sense: form.changes(sense=other_sense),
    }
    if getattr(form.mistake, "field", "") == "sense":
        edits["minimize"] = form.changes(sense="minimize")
    return edits


def _constraint_edits(form: Form, number: int) -> dict[str, Changes]:
    rows = rows_of(form.fields["constraints"])
    before, text, after = rows[: number - 1], rows[number - 1], rows[number:]
    sign, signs = comparison_of(text), {}
    if sign in FLIPPED:
        signs = {"flip": FLIPPED[sign], "to_equality": "=="}
    elif sign:
        signs = {"to_inequality": "<="}
    texts = {name: [editing.compared_by(text, new)] for name, new in signs.items()}
    texts["remove"] = []
    return {name: form.changes(constraints="\n".join([*before, *new, *after])) for name, new in texts.items()}
