"""Load the reader's own file of solutions, show how its columns were read, and let them change that."""

from dataclasses import replace

from chtcore.solutions.columns import IGNORE, LABEL, OBJECTIVE, SIGNS, VIOLATION, Column, ColumnsInDoubt
from chtcore.solutions.numbers import Cells
from chtcore.solutions.table import Sheet, open_sheet, solutions_of
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number, Text, Toggle, Whole
from chtcore.ui.pages.compare.ranking import MARKED, ranked

MAX_BYTES, MAX_ROWS = 1_000_000, 1000
COLUMNS_AT_ONCE = 24
MAXIMIZE = Toggle("maximize", "Larger f is better", False)
DECIMAL = Choice("decimal", "Decimal mark", "auto", {"auto": "As found", "point": "Point", "comma": "Comma"})
ENCODING = Text(
    "encoding",
    "Code page",
    "",
    longest=20,
    placeholder="as found",
    help="Such as cp1250, if it is not Unicode.",
)
SHEET, FIRST_COLUMN, ROLE, LIMIT = "sheet", "from", "role", "limit"
LAST_FILE = "name of the last solutions"
# The names that links hold, with each one's role and label.
ROLES = {
    "objective": (OBJECTIVE, "Objective f"),
    "violation": (VIOLATION, "Total violation"),
    "atmost": ("<=", "At most"),
    "atleast": (">=", "At least"),
    "equal": ("==", "Equal to"),
    "label": (LABEL, "Label"),
    "ignore": (IGNORE, "Not used"),
}
SAMPLE = """name,f,g1,h1
A,12.5,-0.4,0
B,9.1,0.2,0
C,7.8,1.6,0.3
D,14.2,-1,0
E,11,0.05,0.1
F,4.9,2.2,-1.1
G,13,0.7,0
"""


def view(page: Page, switch: Node) -> list[Node | None]:
    loader = nodes.Upload(
        "Load a CSV or .xlsx…", ".csv,.tsv,.txt,.dat,.xlsx", MAX_BYTES, kept=True, name="solutions"
    )
    try:
        name, content = _file(page)
        sheet = _open(page, content)
    except InputError as error:
        toolbar = nodes.box("toolbar", switch, loader, page.control(MAXIMIZE))
        return _laid_out([toolbar], error, [_options(page, None)])
    controls = [switch, loader, page.control(MAXIMIZE)]
    try:
        solutions = solutions_of(sheet, _choices(page, len(sheet.table)))
    except InputError as error:
        columns = error.columns if isinstance(error, ColumnsInDoubt) else []
        return _laid_out([nodes.box("toolbar", *controls)], error, _editor(page, sheet, columns))
    about = (
        f"{name}: {len(solutions):,} solutions. The file stays with this tab, and is not part of the link."
        if name
        else "This is a sample. Your file needs a column for the objective, and one or more for the"
        f" constraints. Up to {MAX_ROWS:,} rows."
    )
    shown = ranked(page, replace(solutions, notes=[about, *solutions.notes]), page[MAXIMIZE], controls)
    return _laid_out(shown, None, _editor(page, sheet, solutions.columns), opened=bool(name))


def _file(page: Page) -> tuple[str, bytes]:
    """Return the file's name and content. A new file is read without what was chosen for the last one."""
    is_new = page.is_new_file("solutions")
    if is_new:
        page.change(dict.fromkeys([MARKED, SHEET, DECIMAL.name, ENCODING.name, *_column_settings(page)]))
    name, content = page.kept_file("solutions", MAX_BYTES) or ("", SAMPLE.encode())
    # “Larger f is better” is cleared only when a file of another name replaces one of the reader's.
    if is_new and page.kept(LAST_FILE) not in (None, "", name):
        page.change({MAXIMIZE.name: None})
    page.keep(LAST_FILE, name)
    return name, content


def _laid_out(
    shown: list[Node | None], fault: InputError | None, editor: list[Node], opened: bool = True
) -> list[Node | None]:
    """The controls keep their place whether or not the file can be ranked, so that none loses the focus."""
    toolbar, *results = shown
    reading = nodes.Fold([nodes.box("column-roles", *editor)], "How the file is read", opened, "file-reading")
    return [toolbar, nodes.message(str(fault)) if fault else None, reading, *results]


def _options(page: Page, sheet: Sheet | None) -> Node:
    names = sheet.names if sheet else []
    if not names:
        return nodes.box("role options", *page.each(DECIMAL, ENCODING))
    cleared = (MARKED, DECIMAL.name, MAXIMIZE.name, *_column_settings(page))
    choice = Choice(SHEET, "Sheet", names[0], {name: name for name in sorted(names)}, clears=cleared)
    return nodes.box("role options", *page.each(DECIMAL, choice))


def _open(page: Page, content: bytes) -> Sheet:
    decimal = None if page[DECIMAL] == "auto" else page[DECIMAL]
    sheet = page.params.get(SHEET) if content.startswith(b"PK") else None
    return open_sheet(content, page[ENCODING] or None, decimal, sheet, [], MAX_BYTES, MAX_ROWS)


def _column_settings(page: Page) -> list[str]:
    return [name for name in page.params if name.rstrip("0123456789") in (ROLE, LIMIT, FIRST_COLUMN)]


def _role(number: int, heading: str, default: str, is_open: bool = False) -> Choice:
    labels = ({"": "Choose…"} if is_open else {}) | {name: label for name, (_, label) in ROLES.items()}
    return Choice(f"{ROLE}{number}", heading[:60] or f"Column {number}", default, labels)


def _limit(number: int, default: float = 0) -> Number:
    return Number(f"{LIMIT}{number}", f"Limit of column {number}", default, -1e300, 1e300)


def _choices(page: Page, width: int) -> dict[str | int, str]:
    choices: dict[str | int, str] = {}
    for number in range(1, width + 1):
        if name := page[_role(number, "", "", is_open=True)]:
            role = ROLES[name][0]
            choices[number] = f"{role} {page[_limit(number)]!r}" if role in SIGNS else role
    return choices


def _editor(page: Page, sheet: Sheet, columns: list[Column]) -> list[Node]:
    """Make a card for each column. With many, those in doubt or in use come first."""
    columns = columns or [Column(cells.heading) for cells in sheet.table]
    order, pager = list(range(len(columns))), []
    if len(columns) > COLUMNS_AT_ONCE:
        order.sort(key=lambda i: (not columns[i].doubt, columns[i].role == IGNORE))
        first = Whole(FIRST_COLUMN, f"Show {COLUMNS_AT_ONCE} columns, from", 1, 1, len(columns), slider=True)
        order, pager = order[page[first] - 1 :][:COLUMNS_AT_ONCE], [page.control(first)]
    cards = (_card(page, i + 1, sheet.table[i], columns) for i in order)
    return [_options(page, sheet), *pager, *cards]


def _card(page: Page, number: int, cells: Cells, columns: list[Column]) -> Node:
    column = columns[number - 1]
    name = "" if column.doubt else next(name for name, (role, _) in ROLES.items() if role == column.role)
    role = page.control(_role(number, cells.heading, name, is_open=bool(column.doubt)))
    limit = page.control(_limit(number, column.limit))
    # Both settings are written whatever their value, since what was guessed may change with other columns.
    also = {limit.name: limit.value} if column.limit else {}
    role = replace(role, default=None, invalid=bool(column.doubt), also=also)
    limit = replace(limit, default=None, also={role.name: role.value})
    sample = ", ".join(text[:12] or "empty" for text in cells.texts[:3])
    if len(cells.texts) > 3:
        sample += "…"
    choice = nodes.box("role", role, limit if column.role in SIGNS else None)
    return nodes.box("column-role", choice, nodes.plain(sample, "small"), name=str(number))
