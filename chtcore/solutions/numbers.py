"""Numbers as spreadsheets write them. One file has one decimal mark, and a doubtful one is never guessed."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from chtcore.checks import InputError, shown

MARKS = {".": "point", ",": "comma"}
_UNDEFINED = re.compile(
    r"|-|[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#(n/a|div/0!|num!|value!|ref!|name\?)", re.IGNORECASE
)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?[0-9])(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    )
    for mark, group in (".,", ",.")
}


class Cell(NamedTuple):
    line: int
    column: str
    text: str

    def __str__(self) -> str:
        return f"{shown(self.text)} (line {self.line}, column {shown(self.column)[1:-1]})"


def read_numbers(cells: Sequence[Cell], separator: str, decimal: str | None) -> list[float]:
    """Each cell's value, with NaN where it is empty or says that it is undefined."""
    readings = [_readings(cell) for cell in cells]
    mark = decimal or _decimal_mark(cells, readings, separator)
    for cell, values in zip(cells, readings, strict=True):
        if mark not in values:
            raise InputError(f"{cell} does not have a decimal {MARKS[mark]}. Correct it, or the setting.")
    return [values[mark] for values in readings]


def _readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a number."""
    text = cell.text
    if not text.isascii():  # NFKC would turn 10² into 102, so only spaces and the minus are made plain
        text = "".join(" " if unicodedata.category(c) == "Zs" else "-" if c in "−–" else c for c in text)
    text = text.removeprefix("'")  # a spreadsheet's mark for a number kept as text
    if _UNDEFINED.fullmatch(text):
        return dict.fromkeys(MARKS, math.nan)
    values = {
        mark: float(re.sub(f"[^-+0-9eE{mark}]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }
    if not values:
        raise InputError(
            f"{cell} is not a number. Give a plain one, such as -1.5, with no unit. "
            "Leave the cell empty if the value is undefined."
        )
    return values


def _decimal_mark(cells: Sequence[Cell], readings: list[dict[str, float]], separator: str) -> str:
    pairs = list(zip(cells, readings, strict=True))
    proofs = {mark: cell for cell, values in reversed(pairs) if len(values) == 1 for mark in values}
    if len(proofs) == 2:
        raise InputError(
            f"{proofs['.']} has a decimal point, but {proofs[',']} a decimal comma. Use only one."
        )
    mark = next(iter(proofs), "." if separator == "," else "")
    other = "," if mark == "." else "."
    groups_thousands = any(len(values) == 1 and other in cell.text for cell, values in pairs)
    for cell, values in pairs:
        doubtful = len(values) == 2 and abs(values["."] - values[","]) > 0
        if doubtful and (not mark or (other in cell.text and not groups_thousands)):
            raise InputError(
                f"{cell} is ambiguous: it is {values['.']:g} with a decimal point, and {values[',']:g} with "
                "a decimal comma. Choose the decimal mark, with --decimal point or --decimal comma."
            )
    return mark or "."
