"""A CSV file of solutions, read into a table."""

import re
from collections.abc import Container
from dataclasses import dataclass
from itertools import count

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_name, shown
from chtcore.method.violations import EQUALITY_TOLERANCE, violation
from chtcore.solutions.layout import Layout, find_layout, role
from chtcore.solutions.numbers import MARKS, Cell, read_numbers
from chtcore.solutions.ranking import MAX_SOLUTIONS
from chtcore.text import decode

MAX_SIZE = 5_000_000  # bytes
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|count|mean|average|median|min(imum)?|max(imum)?|std?(ev)?|sd):?",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-–—=:]*")


@dataclass(frozen=True, eq=False)
class Solutions:
    """One entry for each row. `f` and `violation` are NaN where the file gives no finite value.

    `others` holds the remaining columns by heading: g and h as numbers, the rest as text. `notes` says what
    the reader assumed or left out, for showing to the user.
    """

    labels: list[str]
    f: Floats
    violation: Floats
    others: dict[str, list[str] | list[float]]
    notes: list[str]

    def __len__(self) -> int:
        return len(self.labels)


def read_solutions(
    data: bytes | str, *, encoding: str | None = None, decimal: str | None = None
) -> Solutions:
    """The solutions in a CSV file's contents. `decimal` is "point" or "comma", if the file leaves doubt."""
    marks = {name: mark for mark, name in MARKS.items()}
    if decimal is not None and decimal not in MARKS:
        decimal = marks[check_name("decimal mark", decimal, marks)]
    text, notes = decode(data, MAX_SIZE, encoding)
    layout = find_layout(text)
    _drop_rule(layout)
    notes += _drop_summaries(layout)
    if not 1 <= len(layout.rows) <= MAX_SOLUTIONS:
        raise InputError(f"The table has {len(layout.rows):,} rows. Give 1 to {MAX_SOLUTIONS:,} solutions.")
    numbers = _numeric_columns(layout, decimal)
    f_column, stated, label = layout.columns("f"), layout.columns("violation"), layout.columns("label")[:1]
    f, violations = numbers[f_column[0]], _violations(layout, numbers)
    if undefined := [str(layout.rows[i][0]) for i in np.flatnonzero(np.isnan(f) | np.isnan(violations))]:
        lines = shown(", ".join(undefined), 60).strip("'")
        notes.append(f"Ranked last, because a value is empty or not finite: line {lines}.")
    others: dict[str, list[str] | list[float]] = {}
    for i, heading in enumerate(layout.header):
        if i not in (*f_column, *stated, *label):
            values = numbers[i].tolist() if i in numbers else [cells[i] for _, cells in layout.rows]
            others[unused(heading or f"column {i + 1}", others)] = values
    if unread := [heading for heading in layout.header if heading and not role(heading)]:
        notes.append(f"Kept, but not used for ranking: {shown(', '.join(unread), 200)}.")
    if re.search(r"[(\[].*(max|higher|larger)", heading := layout.header[f_column[0]][:100], re.IGNORECASE):
        notes.append(
            f"The heading {shown(heading)} does not set the direction. For a larger f, use --maximize."
        )
    labels = [(cells[label[0]] if label else "") or str(i) for i, (_, cells) in enumerate(layout.rows, 1)]
    return Solutions(labels, f, violations, others, notes)


def unused(heading: str, taken: Container[str]) -> str:
    """The heading, with a number added if it is taken."""
    return next(name for i in count(1) if (name := heading if i == 1 else f"{heading} {i}") not in taken)


def _drop_rule(layout: Layout) -> None:
    """Only dashes under the header: a Markdown table's rule, or a row that says there are no units."""
    if layout.rows and all(map(_RULE.fullmatch, layout.rows[0][1])):
        del layout.rows[0]


def _drop_summaries(layout: Layout) -> list[str]:
    notes: list[str] = []
    columns = [0, *layout.columns("label")]
    while layout.rows:
        line, cells = layout.rows[-1]
        word = next((cells[i] for i in columns if _SUMMARY.fullmatch(cells[i])), None)
        if word is None:
            break
        del layout.rows[-1]
        notes.insert(0, f"Line {line}, {word}, was left out as a summary. Rename it to rank it.")
    return notes


def _numeric_columns(layout: Layout, decimal: str | None) -> dict[int, Floats]:
    columns, header = layout.columns(r"f|violation|[gh]\d+"), layout.header
    first: dict[str, int] = {}
    for i in columns:
        if (earlier := first.setdefault(role(header[i]), i)) != i:
            raise InputError(
                f"Columns {earlier + 1} and {i + 1}, {shown(header[earlier])} and {shown(header[i])}, both "
                f"mean {role(header[i])}. Rename or delete one."
            )
    cells = [Cell(line, header[i], row[i]) for line, row in layout.rows for i in columns]
    values = np.reshape(read_numbers(cells, layout.separator, decimal), (len(layout.rows), -1))
    return dict(zip(columns, np.where(np.isfinite(values), values + 0.0, np.nan).T, strict=True))


def _violations(layout: Layout, numbers: dict[int, Floats]) -> Floats:
    rows = len(layout.rows)
    g, h = (np.reshape([numbers[i] for i in layout.columns(rf"{kind}\d+")], (-1, rows)).T for kind in "gh")
    with np.errstate(over="ignore"):
        summed = np.nan_to_num(violation(g, h), nan=np.nan, posinf=np.nan)
    if not (column := layout.columns("violation")):
        return summed
    stated = numbers[column[0]]
    for i in np.flatnonzero(stated < 0)[:1]:
        raise InputError(
            f"The violation on line {layout.rows[i][0]} is {stated[i]:g}, and cannot be negative. Give 0 for "
            "a feasible solution, or name the column g1 if it is a constraint g <= 0."
        )
    rounding = 0.01 * summed + EQUALITY_TOLERANCE * (g.shape[1] + h.shape[1])
    if g.size or h.size:
        for i in np.flatnonzero(np.abs(stated - summed) > rounding)[:1]:
            raise InputError(
                f"The violation on line {layout.rows[i][0]} is {stated[i]:g}, but its g and h columns give "
                f"{summed[i]:g}. Rename or delete the columns that should not count."
            )
    return np.where(np.isnan(summed), np.nan, stated)
