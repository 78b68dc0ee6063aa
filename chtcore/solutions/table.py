"""Read a file of solutions into a table."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE, violation
from chtcore.method.violations import excess as excesses
from chtcore.solutions.columns import (
    IGNORE,
    LABEL,
    OBJECTIVE,
    SIGNS,
    VIOLATION,
    Column,
    ColumnsInDoubt,
    read_columns,
)
from chtcore.solutions.headings import parse_heading
from chtcore.solutions.layout import MAX_COLUMNS, SEPARATORS, TableLayout, find_layout
from chtcore.solutions.markup import Markup
from chtcore.solutions.numbers import MARKS, UNCALCULATED, Cells, read_numbers, uncalculated
from chtcore.solutions.ranking import MAX_SOLUTIONS
from chtcore.solutions.workbook import read_sheet
from chtcore.support.arrays import Bools, Floats
from chtcore.support.checks import InputError, check_name, first_few, shown, with_flags
from chtcore.support.text import check_size, decode

MAX_SIZE = 5_000_000  # bytes
_MAY_BE_MAXIMISED = r"[(\[].*(max|higher|larger)|fitness|score|^values?(_|$)"
_LIST = re.compile(r"\[.*\]|\([^,]*,(?: .*)?\)", re.DOTALL)  # not (5), which is how accountants write −5


@dataclass(frozen=True, eq=False)
class Solutions:
    r"""These are a file's solutions, with one entry for each row. `read_solutions` makes them.

    Attributes
    ----------
    labels : list of str
        Each solution's name, or its number from 1.
    f, violation : ndarray
        They are NaN where the file gives no finite value.
    others : dict
        The remaining columns by heading: constraints as numbers, and the rest as text.
    columns, notes : list
        How each column was understood, and what the reader assumed or left out. Show both to the user.
    constraints : ndarray or None
        Each constraint's violation, one solution a row, if the file has such columns. `rank` takes it.

    Examples
    --------
    >>> read_solutions("name,f,g1\nsafe,5,-1").labels
    ['safe']
    """

    labels: list[str]
    f: Floats
    violation: Floats
    others: dict[str, list[str] | list[float]]
    notes: list[str]
    columns: list[Column] = field(default_factory=list)
    constraints: Floats | None = None

    def __len__(self) -> int:
        return len(self.labels)


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet is a file's cells, before anything is made of them.

    `names` lists a workbook's, this one first.
    """

    table: list[Cells]
    separator: str
    decimal: str | None
    notes: list[str]
    names: list[str]


def read_solutions(
    data: bytes | str,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str | int, str] | None = None,
    sheet: str | None = None,
) -> Solutions:
    r"""Read solutions from the contents of a CSV file or an .xlsx workbook.

    Headings such as f, violation, g1 and h1 are recognised. Where a column is unclear, this raises InputError
    and asks, and does not guess.

    Parameters
    ----------
    data : bytes or str
        The file's contents, up to 5 MB.
    encoding : str, optional
        The code page, if the file is neither Unicode nor Windows-1252.
    decimal : {"point", "comma"}, optional
        The decimal mark, if the file leaves doubt.
    columns : dict, optional
        What columns are, by heading or by number from 1: "objective", "violation", "label", "ignore", or a
        limit such as "<= 250" or "<= 5%".
    sheet : str, optional
        A workbook's sheet. The default is the first with a known header.

    Returns
    -------
    Solutions
        Give their `f` and `violation` to `rank`.

    Examples
    --------
    >>> text = "mass,stress\n12,240\n9,270"
    >>> read_solutions(text, columns={"mass": "objective", "stress": "<= 250"}).violation.tolist()
    [0.0, 20.0]
    """
    if not isinstance(columns := columns or {}, Mapping):
        raise InputError('columns must be a dictionary, such as {"cost": "objective", "stress": "<= 250"}.')
    return solutions_of(open_sheet(data, encoding, decimal, sheet, [str(key) for key in columns]), columns)


def open_sheet(
    data: bytes | str,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
    named: list[str],
    max_size: int = MAX_SIZE,
    max_rows: int = MAX_SOLUTIONS,
) -> Sheet:
    marks = {name: mark for mark, name in MARKS.items()}
    if decimal is not None and decimal not in MARKS:
        decimal = marks[check_name("decimal mark", decimal, marks)]
    check_size(data, max_size)
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        text, notes, names, markup = read_sheet(data, max_size, sheet, decimal or ".")
    elif sheet:
        raise InputError("The file is plain text, which has no sheets. Leave out the sheet's name.")
    else:
        (text, notes), names, markup = decode(data, max_size, encoding), [], Markup()
    layout = find_layout(text, "," if names else SEPARATORS, named)
    if not 1 <= len(layout.rows) <= max_rows:
        raise InputError(f"The table has {len(layout.rows):,} rows. Give 1 to {max_rows:,} solutions.")
    if UNCALCULATED in layout.header:
        raise uncalculated("The header")
    if hidden := [line for line, _ in layout.rows if line in markup.hidden_rows]:
        notes.append(
            f"Ranked too, though hidden in the sheet: row {first_few(hidden, 12)}. To leave such rows out, "
            "copy the visible ones to a new sheet."
        )
    return Sheet(list(_unpacked(layout, markup)), layout.separator, decimal, notes + layout.notes, names)


def solutions_of(sheet: Sheet, choices: Mapping[str | int, str]) -> Solutions:
    table, columns = sheet.table, read_columns(sheet.table, choices)
    lines, roles = table[0].lines, [column.role for column in columns]
    numeric = [i for i, role in enumerate(roles) if role not in (LABEL, IGNORE)]
    try:
        values = read_numbers([table[i] for i in numeric], sheet.separator, sheet.decimal)
    except InputError as error:  # a wrong role may be the cause
        raise ColumnsInDoubt(str(error), columns) from None
    numbers = {i: np.where(np.isfinite(v), v + 0.0, np.nan) for i, v in zip(numeric, values, strict=True)}
    f, (violations, each) = numbers[roles.index(OBJECTIVE)], _violations(lines, columns, numbers)
    is_unfinished = _unfinished_trials(table)
    notes = [*sheet.notes, *(column.note for column in columns if column.note)]
    notes += _about_rows([table[i] for i in numeric], np.isnan(f) | np.isnan(violations), is_unfinished)
    notes += _about_columns(table, columns)
    others: dict[str, list[str] | list[float]] = {}
    for i, cells in enumerate(table):
        if roles[i] in (*SIGNS, IGNORE):
            kept = numbers[i].tolist() if i in numbers else _texts(cells)
            others[unused(cells.heading or f"column {i + 1}", others)] = kept
    given = _texts(table[roles.index(LABEL)]) if LABEL in roles else [""] * len(lines)
    labels = [label or str(i) for i, label in enumerate(given, start=1)]
    f = np.where(is_unfinished, np.nan, f)
    return Solutions(labels, f, violations, others, notes, columns, each if each.size else None)


def _about_rows(used: list[Cells], is_undefined: Bools, is_unfinished: Bools) -> Iterator[str]:
    has_dashes = any("-" in cells.examples for cells in used)
    dashes = " A dash counts as empty: write 0 if it means that." if has_dashes else ""
    for reason, rows, advice in (
        ("a value is empty or not finite", is_undefined, dashes),
        ("its trial did not complete", is_unfinished & ~is_undefined, ""),
    ):
        if rows.any():
            listing = first_few([used[0].lines[i] for i in np.flatnonzero(rows).tolist()], 12)
            yield f"Ranked last, because {reason}: line {listing}.{advice}"


def _about_columns(table: list[Cells], columns: list[Column]) -> Iterator[str]:
    roles = [column.role for column in columns]
    used = [cells for cells, role in zip(table, roles, strict=True) if role not in (LABEL, IGNORE)]
    remarks = {
        "Used for ranking, though hidden in the sheet": [c.heading for c in used if c.is_hidden],
        "Formulas with no value were read as empty in": [c.heading for c in table if UNCALCULATED in c.texts],
        "Kept, but not used for ranking": [c.heading for c in columns if c.heading and c.role == IGNORE],
    }
    for remark, headings in remarks.items():
        if headings:
            yield f"{remark}: {shown(', '.join(headings), 200)}."
    if re.search(_MAY_BE_MAXIMISED, heading := columns[roles.index(OBJECTIVE)].heading[:100], re.IGNORECASE):
        doubt = f"The heading {shown(heading)} does not set whether a smaller or a larger value is better."
        yield with_flags(f"{doubt} Check that.", "--maximize for a larger one")


def unused(heading: str, taken: Container[str]) -> str:
    """Return the heading, with a number added if it is taken."""
    return next(name for i in count(1) if (name := heading if i == 1 else f"{heading} {i}") not in taken)


def _texts(cells: Cells) -> list[str]:
    return ["" if text == UNCALCULATED else text for text in cells.texts]


def _unpacked(layout: TableLayout, markup: Markup) -> Iterator[Cells]:
    """Yield the columns. One whose cells are lists, as Optuna's constraints are, gives one for each entry."""
    width = len(layout.header)
    lines = [line for line, _ in layout.rows]
    for index, texts in enumerate(zip(*(row for _, row in layout.rows), strict=True)):
        rows = markup.percentages.get(index)
        has_percent_format = rows is not None and not rows.isdisjoint(lines)
        cells = Cells(layout.header[index], lines, texts, index in markup.hidden_columns, has_percent_format)
        heading, filled = parse_heading(cells.heading), list(filter(None, cells.texts))
        is_known = heading.is_constraint or heading.kind == "objective"
        if not (is_known and filled and all(map(_LIST.fullmatch, filled))):
            yield cells
            continue
        bare = [re.sub(r"(?:np\.float\d*|array|tensor)\(|[()\[\]]", " ", text) for text in cells.texts]
        lists = [text.replace(",", " ").split() for text in bare]
        longest = max(map(len, lists))
        if (width := width + longest - 1) > MAX_COLUMNS:
            raise InputError(f"With its lists, the table has more than {MAX_COLUMNS} columns. Delete some.")
        for i in range(longest):
            name = f"{cells.heading}{i + 1}" if longest > 1 else cells.heading
            yield replace(cells, heading=name, texts=[each[i] if i < len(each) else "" for each in lists])


def _unfinished_trials(table: list[Cells]) -> Bools:
    """Find Optuna's pruned trials. Each has the last value that it reported, which is not its objective."""
    states = next((cells.texts for cells in table if cells.heading == "state"), [""] * len(table[0].texts))
    return np.isin(states, ("PRUNED", "FAIL", "RUNNING", "WAITING"))


def _violations(
    lines: Sequence[int], columns: list[Column], numbers: dict[int, Floats]
) -> tuple[Floats, Floats]:
    """Return each solution's violation, and its violation of each constraint."""
    with np.errstate(over="ignore"):
        limited = {i: column for i, column in enumerate(columns) if column.role in SIGNS}
        excess = {i: (numbers[i] - c.limit) * (-1 if c.role == ">=" else 1) for i, c in limited.items()}
        g = np.reshape([excess[i] for i in excess if columns[i].role != "=="], (-1, len(lines))).T
        h = np.reshape([excess[i] for i in excess if columns[i].role == "=="], (-1, len(lines))).T
        summed = np.nan_to_num(violation(g, h), nan=np.nan, posinf=np.nan)
        each = np.hstack(excesses(g, h))
    stated = next((numbers[i] for i, column in enumerate(columns) if column.role == VIOLATION), None)
    if stated is None:
        return summed, each
    if (stated < 0).any():
        i = int((stated < 0).argmax())
        raise ColumnsInDoubt(
            f"The violation on line {lines[i]} is {stated[i]:g}, and cannot be negative. Give 0 for "
            "a feasible solution, or name the column g1 if it is a constraint g <= 0.",
            columns,
        )
    rounding = 0.01 * summed + EQUALITY_TOLERANCE * len(excess)
    if excess and (differs := np.abs(stated - summed) > rounding).any():
        i = int(differs.argmax())
        message = (
            f"The violation on line {lines[i]} is {stated[i]:g}, but its g and h columns give {summed[i]:g}. "
            "Say which columns should not count."
        )
        raise ColumnsInDoubt(with_flags(message, "--ignore COLUMN"), columns)
    return np.where(np.isnan(summed), np.nan, stated), each
