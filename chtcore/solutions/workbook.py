"""Convert an Excel workbook's sheet to comma-separated text, in which a line is a row of the sheet."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any

from chtcore.solutions.layout import MAX_COLUMNS, MAX_LINES, find_header
from chtcore.solutions.markup import Markup, read_markup
from chtcore.solutions.numbers import UNCALCULATED
from chtcore.support.checks import InputError, check_name, shown, with_flags
from chtcore.support.packages import require
from chtcore.support.text import csv_text

EXPANSION = 8  # a workbook may unpack to this many times the limit on a file's size


SheetText = tuple[str, list[str], list[str], Markup]  # with notes, and all sheets' names, this one first


def read_sheet(data: bytes, limit: int, sheet: str | None, decimal: str) -> SheetText:
    require("An Excel workbook", "openpyxl", otherwise="save the sheet as CSV")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > EXPANSION * limit:
            raise InputError(
                f"The workbook unpacks to more than {EXPANSION * limit // 10**6} MB. Save the sheet as CSV."
            )
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles, which do not matter here
            return _read(data, sheet, decimal)
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(
            "The file is not an .xlsx workbook, or it is damaged. Save it again as .xlsx or as CSV."
        ) from None


def _read(data: bytes, wanted: str | None, decimal: str) -> SheetText:
    from openpyxl import load_workbook

    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
        names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        name = check_name("sheet", wanted, names) if wanted else _likeliest(book, names)
        rows = list(_rows(book[name]))
        markup = read_markup(book[name], _awaits_calculation(data))
    for row, column in markup.uncalculated:  # or they would read as empty cells
        rows[row - 1][column] = UNCALCULATED
    others = [other for other in names if other != name]
    note = f"The sheet {shown(name)} was read, and not {shown(', '.join(others), 120)}."
    notes = [with_flags(note, "--sheet NAME")] if others and not wanted else []
    return _as_text(rows, decimal), notes, [name, *others], markup


def _awaits_calculation(data: bytes) -> bool:
    """Return whether the workbook asks to be calculated when opened, as one that a script wrote does."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive, suppress(KeyError):
        return bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    return False


def _likeliest(book: Any, names: list[str]) -> str:
    """Return the first sheet with a header that we know, or else the first that holds anything."""
    tops = {name: _as_text(list(_rows(book[name], 100)), ".") for name in names[:20]}
    headed = (name for name, text in tops.items() if find_header(text.split("\n"), ","))
    return next(headed, next((name for name, text in tops.items() if text.strip()), names[0]))


def _rows(sheet: Any, count: int | None = None) -> Iterator[list[Any]]:
    """Yield each row, as far as its last cell."""
    sheet.reset_dimensions()  # the stated size is often wrong, and may be the whole grid
    for number, row in enumerate(sheet.iter_rows(values_only=True, max_row=count), start=1):
        if number > MAX_LINES:
            raise InputError(
                f"The sheet has more than {MAX_LINES:,} rows. Delete the empty and unneeded ones."
            )
        if len(row) > 2 * MAX_COLUMNS:
            raise InputError(f"Row {number} has more than {MAX_COLUMNS} columns. Delete those not needed.")
        yield list(row)


def _as_text(rows: list[list[Any]], decimal: str) -> str:
    def text(value: Any) -> str:
        if isinstance(value, float):
            return repr(value).replace(".", decimal)
        return "" if value is None else " ".join(str(value).split())

    width = max(map(len, rows), default=0)
    cells = ([*map(text, row), *[""] * (width - len(row))] if row else [] for row in rows)
    return csv_text(cells)
