"""Finding the table in a CSV file: its separator, its header, and what each column means."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass

from chtcore.checks import InputError, shown

MAX_COLUMNS = 500
MAX_LINES = 100_000
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 100  # lines
_ROLES = {
    "f": "f", "objective": "f", "violation": "violation", "constraintviolation": "violation",
    "cv": "violation", "label": "label", "name": "label", "solution": "label", "id": "label",
}  # fmt: skip


@dataclass(frozen=True)
class Layout:
    separator: str
    header: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line in the file

    def columns(self, pattern: str) -> list[int]:
        """The columns whose role matches `pattern`."""
        return [i for i, heading in enumerate(self.header) if re.fullmatch(pattern, role(heading))]


def role(heading: str) -> str:
    """One of f, violation, label, g1, h1 and so on, or nothing. Case, spaces and (units) do not count."""
    word = re.sub(r"[\s_\-\"'\u200b]", "", unicodedata.normalize("NFKC", heading[:100]).casefold())
    word = re.sub(r"[(\[].*[)\]]$", "", re.sub(r"^([gh])[(\[]([0-9]+)[)\]]", r"\1\2", word.lstrip("#")))
    return word if re.fullmatch("[gh][0-9]+", word) else _ROLES.get(word, "")


def find_layout(text: str) -> Layout:
    lines = text.split("\n")
    if len(lines) > MAX_LINES:
        raise InputError(f"The file has more than {MAX_LINES:,} lines. Delete the empty and unneeded ones.")
    start, separator = _find_header(lines)
    reader = csv.reader(io.StringIO("\n".join(lines[start:])), delimiter=separator, skipinitialspace=True)
    records, line = [], start + 1
    try:
        for cells in reader:
            records.append((line, [cell.strip() for cell in cells]))
            line = start + reader.line_num + 1
            _check_quotes(records[-1][0], cells, separator, len(records[0][1]))
    except csv.Error:
        raise InputError(f"Line {line} starts a huge cell. Is a closing quote missing?") from None
    header = records[0][1]
    while not header[-1]:
        header = header[:-1]
    if len(header) > MAX_COLUMNS:
        raise InputError(f"The table has more than {MAX_COLUMNS} columns. Delete those that are not needed.")
    for heading in header:
        if role(heading).startswith("g") and re.search("[>≥⩾]", heading):
            raise InputError(
                f"The heading {shown(heading)} says ≥, but a g column must be ≤ 0 where it is met. "
                "Change the sign of its numbers, and the heading."
            )
    rows = [
        (line, _fitted(line, cells, len(header)))
        for line, cells in records[1:]
        if any(cells) and cells[: len(header)] != header and not _is_comment(cells)
    ]
    return Layout(separator, header, rows)


def _find_header(lines: list[str]) -> tuple[int, str]:
    """The first line that names f and a constraint column. Whatever is above it is a title."""
    nearly = None
    for start, line in enumerate(lines[:_HEADER_WITHIN]):
        for separator in _SEPARATORS:
            cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])
            roles = set(map(role, cells[:MAX_COLUMNS])) - {"", "label"}
            if "f" in roles and len(roles) > 1:
                return start, separator
            if roles and nearly is None:
                lacking = "violation, g1 or h1" if "f" in roles else "f"
                nearly = f"The header on line {start + 1}, {shown(line, 80)}, has no column {lacking}."
    if not any(map(str.strip, lines)):
        nearly = "The file is empty."
    raise InputError(
        f"{nearly or f'No header was found in the first {_HEADER_WITHIN} lines.'} Name the columns f, and "
        "violation or g1, g2… and h1, h2…, with commas, semicolons or tabs between them."
    )


def _check_quotes(line: int, cells: list[str], separator: str, width: int) -> None:
    """A quote that is never closed swallows the rows below it."""
    for cell in cells:
        if any(part.count(separator) >= width - 1 for part in cell.split("\n")[1:]):
            raise InputError(f"A quote on line {line} runs on into the next rows. Close it or remove it.")


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error, such as #N/A, and a label, such as #3, are not comments."""
    return bool(re.match(r"#(?![0-9]|N/A$|[A-Z/0]+[!?]$)", cells[0])) and not any(cells[1:])


def _fitted(line: int, cells: list[str], width: int) -> list[str]:
    if len(cells) < width:
        raise InputError(
            f"Line {line}, {shown(cells[0])}, has {len(cells)} of the header's {width} cells. "
            "Complete it, or delete it."
        )
    if any(cells[width:]):
        raise InputError(
            f"Line {line} has more cells than the header's {width}. Name every column, and put quotes round "
            "any cell that holds the separator, such as a number with a decimal comma."
        )
    return cells[:width]
