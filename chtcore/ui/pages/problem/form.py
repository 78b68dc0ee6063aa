"""A problem is typed into this form, or loaded into it from a file or an example."""

from dataclasses import replace

from chtcore.problems.typed import ProblemError, from_toml, to_fields
from chtcore.problems.typed.formats.fields import MAX_SIZE
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import UPLOADED, Page
from chtcore.ui.kit.settings import Choice, Setting, Text
from chtcore.ui.pages.problem.prepared import Prepared, prepare
from chtcore.ui.parts.choosing.front_design import POINT
from chtcore.ui.parts.choosing.problems import examples
from chtcore.ui.parts.words.mistakes import mistake

SOLVE = "solve"


def _text(name: str, label: str, default: str, rows: int, explanation: str) -> Text:
    return Text(name, label, default, rows, MAX_SIZE, help=explanation, clears=(SOLVE, POINT))


FIELDS: dict[str, Setting[str]] = {
    "title": Text("title", "Title", "The stiffest beam from a 30 cm log", longest=MAX_SIZE),
    "sense": Choice(
        "sense", "Goal", "maximize", {"minimize": "Minimise", "maximize": "Maximise"}, clears=(SOLVE, POINT)
    ),
    "objective": _text(
        "objective",
        "Objective",
        "b * h^3 / 12",
        2,  # a field of one line would join pasted objectives before they could be asked about
        "Use + - * / ^, brackets, pi, e, abs, sqrt, exp, log, log10, sin, cos, tan, "
        "floor, ceil, round, min and max. Z = 3x + 5y works too.",
    ),
    "more_objectives": Text(
        "more_objectives",
        "A second or third objective, if you have one",
        "",
        2,
        MAX_SIZE,
        "such as min wood = b * h",
        help="One a line, each beginning with min or max. Solve then finds the trade-offs between them.",
        clears=(SOLVE, POINT),
    ),
    "variables": _text(
        "variables",
        "Variables, one a line",
        "b in [1, 30]\nh in [1, 30]",
        3,
        "Such as r in [1, 10]. More ways to write one are below the form. Up to 100.",
    ),
    "constraints": _text(
        "constraints",
        "Constraints, one a line",
        "b^2 + h^2 <= 30^2\nh <= 1.6 * b\nb >= 10",
        4,
        "Compare with <=, >= or ==. Chains work too: 1 <= h/r <= 4. Up to 200.",
    ),
    "definitions": _text(
        "definitions",
        "Definitions, if you need any",
        "",
        2,
        "Name a part that you use twice: lid = pi * r^2.",
    ),
}
WAYS = {
    "Whole numbers": "n in [0, 5] integer",
    "Yes or no": "b binary",
    "One of a few sizes": "w in {38, 47, 63}",
    "Equal steps": "h in [75, 300] step 25",
    "No upper bound": "x >= 0",
    "Several at once": "x, y >= 0",
    "No bounds at all": "x free",
    "A first guess": "x in [0, 9] start 2.5",
    "A named constraint": "volume: b * h >= 100",
    "How exact an equality is": "area: b * h == 100 within 1e-6",
    "Nothing, or at least 150": "q >= 150 * (q > 0)",
}
TWO_OBJECTIVES = {
    "title": "A stiff beam, or a light one",
    "objective": "stiffness = b * h^3 / 12",
    "more_objectives": "min wood = b * h",
}
EXAMPLE_NAMES = {"spring": "Spring", "welded_beam": "Welded beam", "three_bar_truss": "Three-bar truss"}


def read_form(page: Page) -> tuple[Prepared | ProblemError, Node]:
    """Return what the form says or its first mistake, and the form itself."""
    refusal = _load_upload(page)
    outcome: Prepared | ProblemError
    try:
        outcome = prepare(page, {name: page[field] for name, field in FIELDS.items()})
    except ProblemError as error:
        outcome = error
    controls = {name: page.control(field) for name, field in FIELDS.items()}
    if isinstance(outcome, ProblemError) and outcome.field in controls:
        controls[outcome.field] = replace(controls[outcome.field], invalid=True)
    starts = [
        page.example(label, to_fields(examples()[name]), (SOLVE,)) for name, label in EXAMPLE_NAMES.items()
    ]
    title, sense, objective, *lists = controls.values()
    loader = nodes.Upload("Load a file…", ".toml,.txt", MAX_SIZE, name="problem")
    examples_row = nodes.box(
        "row tight",
        page.example("Log beam", {}, (SOLVE,)),
        *starts,
        page.example("Two objectives", TWO_OBJECTIVES, (SOLVE, POINT)),
        loader,
        nodes.RestoreDraft("↩ Back to your text"),
    )
    goal = nodes.box("goal", sense, objective)
    return outcome, nodes.box("stack form", examples_row, refusal, title, goal, *lists, _ways())


def _ways() -> Node:
    rows: list[list[nodes.Cell]] = [[need, (line, "typed")] for need, line in WAYS.items()]
    table = nodes.table("Ways to write", ["You need", "Write"], rows)
    return nodes.fold("Stock sizes, open ranges, names and more", table)


def _load_upload(page: Page) -> Node | None:
    """Fill the form from a file that was just chosen. A bad file leaves the form as it is."""
    refusal, notes = (page.action == UPLOADED and page.kept("upload")) or (None, ())
    try:
        if upload := page.upload("problem", MAX_SIZE):
            formulation = from_toml(upload[1], upload[0])
            page.change({**dict.fromkeys((*FIELDS, SOLVE, POINT)), **to_fields(formulation)}, replaces=True)
            notes = formulation.notes
    except InputError as error:
        refusal = mistake(error)
    page.keep("upload", (refusal, notes))
    for note in notes:
        page.notice(note)
    return refusal
