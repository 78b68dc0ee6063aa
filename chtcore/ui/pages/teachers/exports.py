"""Read what a course system exports, as rows of text: a table, a workbook, web pages, or a zip of those."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import PurePosixPath
from typing import NamedTuple

from chtcore.support.checks import InputError, without_flags
from chtcore.support.packages import require
from chtcore.support.text import check_size, decode

MAX_SIZE, MOST_FILES = 20_000_000, 10_000  # bytes, also once unpacked
Rows = list[list[str]]


class Export(NamedTuple):
    """A file or a sheet, with a `fault` if it could not be read, and a `note` if its letters are a guess."""

    name: str
    rows: Rows
    is_table: bool = False
    fault: str = ""
    note: str = ""


def read_export(name: str, data: bytes | str, is_packed: bool = False) -> Iterator[Export]:
    try:
        check_size(data, MAX_SIZE)
        if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
            yield from list(_unpacked(name, data, is_packed))
            return
        text, notes = decode(data, MAX_SIZE)
        rows, is_table = _rows(name, text)
        yield Export(name, rows, is_table, note=without_flags(" ".join(notes)))
    except InputError as error:
        yield Export(name, [], fault=without_flags(str(error)))


def is_hidden(path: str) -> bool:
    """Systems leave such files in a folder or a zip, and they are nobody's work."""
    return any(
        part.startswith((".", "~$")) or part in ("__MACOSX", "Thumbs.db", "desktop.ini")
        for part in PurePosixPath(path).parts
    )


def _unpacked(name: str, data: bytes, is_packed: bool) -> Iterator[Export]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                each for each in archive.infolist() if not each.is_dir() and not is_hidden(each.filename)
            ]
            if sum(each.file_size for each in members) > 4 * MAX_SIZE or len(members) > MOST_FILES:
                raise InputError("It is too large once unpacked. Split it.")
            if "xl/workbook.xml" in archive.namelist():
                yield from _sheets(name, data)
            elif is_packed or {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise InputError(
                    "It is a document or an archive. Open it, and copy its link into a text file."
                )
            else:
                for each in members:
                    yield from read_export(each.filename, archive.read(each), is_packed=True)
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("It is damaged or locked. Save it again.") from None


def _sheets(name: str, data: bytes) -> Iterator[Export]:
    """A link may be a cell's text, its hyperlink, or in its formula."""
    require("An Excel workbook", "openpyxl", otherwise="save the sheet as CSV")
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles, which do not matter here
        sheets = load_workbook(io.BytesIO(data)).worksheets
    for sheet in sheets:
        rows: dict[int, dict[int, str]] = {}
        for (row, column), cell in sorted(sheet._cells.items()):  # a styled sheet may claim a million rows
            parts = (cell.value, cell.hyperlink and cell.hyperlink.target)
            rows.setdefault(row, {})[column] = " ".join(str(each) for each in parts if each is not None)
        table = [[cells.get(i + 1, "") for i in range(max(cells))] for cells in rows.values()]
        yield Export(f"{name}, {sheet.title}" if sheets[1:] else name, table, is_table=True)


def _rows(name: str, text: str) -> tuple[Rows, bool]:
    if re.match(r"\s*<[!?a-z]", text, re.IGNORECASE) and not re.match(r"\s*<http", text):
        (page := _Page()).feed(text)
        page.close()
        return page.rows, page.is_table
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()
    separator = max("\t;,", key=lambda each: sum(each in line for line in lines))
    is_table = name.lower().endswith((".csv", ".tsv")) or sum(separator in line for line in lines) > max(
        len(lines) / 2, 1
    )
    if not is_table:
        return [[line] for line in text.splitlines()], False
    try:
        return list(
            csv.reader(
                io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=text.count('"') % 2 == 1
            )
        ), True
    except csv.Error:
        raise InputError(
            "A quotation mark is left open, or a cell is too long. Save it again as CSV."
        ) from None


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows, self.is_table, self._is_code = [[""]], False, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.is_table, self._is_code = self.is_table or tag == "tr", tag in ("script", "style", "title")
        if tag == "tr" or (tag in ("p", "br", "div", "li") and not self.is_table):
            self.rows.append([""])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
        elif tag in ("a", "p", "br", "div"):
            self.rows[-1][-1] += f" {dict(attrs).get('href') or ''} "

    def handle_endtag(self, tag: str) -> None:
        self._is_code = False

    def handle_data(self, data: str) -> None:
        if not self._is_code:
            self.rows[-1][-1] += data
