"""Read numbers as spreadsheets write them.

A file has one decimal mark, and a doubtful one is never guessed.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from chtcore.solutions.formats import from_percent, unformatted
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, shown, with_flags

MARKS = {".": "point", ",": "comma"}
UNCALCULATED = "#UNCALCULATED!"  # stands in for a formula that a workbook holds without its value
_UNDEFINED = re.compile(
    r"|-|[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#(n/a|div/0!|num!|value!|ref!|name\?)", re.IGNORECASE
)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?[0-9])(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}})"  # lakhs and crores
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {mark: str.maketrans(mark, ".", f"{group} '’") for mark, group in (".,", ",.")}
_LATER_ZERO = re.compile(r"(?<=[0-9])0")
_ONES = str.maketrans("23456789", "11111111")


@dataclass(frozen=True)
class Cells:
    """These are one column's texts, with the line of the file that each is on.

    A workbook may hide the column, or hold its numbers plainly and show them as percentages.
    """

    heading: str
    lines: Sequence[int]
    texts: Sequence[str]
    is_hidden: bool = False
    has_percent_format: bool = False

    def place(self, row: int) -> str:
        return f"{shown(self.texts[row])} (line {self.lines[row]}, column {shown(self.heading)[1:-1]})"

    @cached_property
    def tidy(self) -> str:
        """The texts with NULs between them, so that one call can work on them all."""
        joined = "\0".join(self.texts)
        if not joined.isascii():  # NFKC would turn 10² into 102, so only spaces and the minus are made plain
            spaces = {ord(c): " " for c in set(joined) if unicodedata.category(c) == "Zs"}
            joined = joined.translate(spaces | dict.fromkeys(map(ord, "−–"), "-"))
        return joined.replace("\0'", "\0").removeprefix("'")  # a spreadsheet's mark for a number kept as text

    def shapes(self) -> list[str]:
        """Return each text with its digits made ones, but for a leading zero. This decides how it reads."""
        return _LATER_ZERO.sub("1", self.tidy).translate(_ONES).split("\0")

    @cached_property
    def examples(self) -> dict[str, int]:
        """The first row of each shape, in the order of the rows. Even a long column has few."""
        shapes = self.shapes()
        first = dict(zip(reversed(shapes), range(len(shapes) - 1, -1, -1), strict=True))
        return dict(sorted(first.items(), key=lambda item: item[1])) if self.texts else {}

    @property
    def has_numbers(self) -> bool:
        """Whether any cell starts like a number. A slip in one must get a message, not hide the column."""
        return any(re.match(r"\W*\d", shape) or is_number(shape) for shape in self.examples)

    @cached_property
    def symbols(self) -> dict[str, int]:
        """The first row with each currency, and with a percent sign."""
        found = ((unformatted(shape).symbol, row) for shape, row in reversed(self.examples.items()))
        return {symbol: row for symbol, row in found if symbol}

    @property
    def has_percentages(self) -> bool:
        return self.has_percent_format or "%" in self.symbols


def uncalculated(place: str, detail: str = "") -> InputError:
    return InputError(
        f"{place} has a formula with no value{detail}. Open the workbook in a spreadsheet, recalculate it "
        "and save it."
    )


def is_undefined(text: str) -> bool:
    return bool(_UNDEFINED.fullmatch(text))


def is_number(text: str) -> bool:
    """Return whether the text is a number, or a formula that may give one."""
    return text == UNCALCULATED or (bool(readings(text)) and not is_undefined(text))


@lru_cache(4096)
def readings(text: str) -> dict[str, float]:
    """Return the text's value under each decimal mark that makes it a number."""
    if is_undefined(text):
        return dict.fromkeys(MARKS, math.nan)
    number, symbol = unformatted(text)
    marks = [mark for mark, form in _FORMS.items() if form.fullmatch(number)]
    values = {mark: float(number.translate(_PLAIN[mark])) for mark in marks}
    return {mark: from_percent(value) for mark, value in values.items()} if symbol == "%" else values


def read_numbers(columns: Sequence[Cells], separator: str, decimal: str | None) -> list[Floats]:
    """Return each column's values, with NaN where a cell is empty or says that it is undefined."""
    for cells in columns:
        if (row := cells.examples.get(UNCALCULATED)) is not None:
            raise uncalculated(f"Row {cells.lines[row]}", f" in the column {shown(cells.heading)}")
        for shape, row in cells.examples.items():
            if not readings(shape):
                raise InputError(
                    f"{cells.place(row)} is not a number. Give a plain one, such as -1.5, with no unit. "
                    "Leave the cell empty if the value is undefined."
                )
        if len(cells.symbols) > 1:
            first, second = map(cells.place, sorted(cells.symbols.values())[:2])
            raise InputError(f"{first} and {second} are in different units. Convert them to one.")
    mark = decimal or _decimal_mark(columns, separator)
    return [_values(cells, mark) for cells in columns]


def _values(cells: Cells, mark: str) -> Floats:
    for shape, row in cells.examples.items():
        if mark not in readings(shape):
            raise InputError(
                f"{cells.place(row)} does not have a decimal {MARKS[mark]}. Correct it, or the setting."
            )
    if all(map(_FORMS[mark].fullmatch, cells.examples)):
        texts = cells.tidy.translate(_PLAIN[mark]).split("\0") if cells.texts else []
        return np.fromiter(map(float, texts), float, len(texts))
    readers = {shape: _reader(shape, mark) for shape in cells.examples}
    pairs = zip(cells.tidy.split("\0"), cells.shapes(), strict=True)
    return np.array([readers[shape](text) for text, shape in pairs])


def _reader(shape: str, mark: str) -> Callable[[str], float]:
    """Return what reads the texts of one shape. Their digits are all in one place, which saves a search."""
    number, symbol = unformatted(shape)
    digits = number.lstrip("+-")
    if is_undefined(shape) or "e" in digits.lower() or (start := shape.find(digits)) < 0:
        return lambda text: readings(text)[mark]
    sign, end = "-" if number.startswith("-") else "", start + len(digits)
    scale = "e-2" if symbol == "%" else ""
    return lambda text: float(sign + text[start:end].translate(_PLAIN[mark]) + scale)


def _decimal_mark(columns: Sequence[Cells], separator: str) -> str:
    examples = [(shape, cells, row) for cells in columns for shape, row in cells.examples.items()]
    examples.sort(key=lambda example: example[2])
    certain = [example for example in examples if len(readings(example[0])) == 1]
    proofs = {mark: (cells, row) for shape, cells, row in reversed(certain) for mark in readings(shape)}
    if len(proofs) == 2:
        point, comma = (Cells.place(*proofs[mark]) for mark in ".,")
        raise InputError(f"{point} has a decimal point, but {comma} a decimal comma. Use only one.")
    mark = next(iter(proofs), "." if separator in ", " else "")
    other = "," if mark == "." else "."
    groups_thousands = any(other in unformatted(shape).number for shape, _, _ in certain)
    for shape, cells, row in examples:
        values = readings(shape)
        doubtful = len(values) == 2 and abs(values["."] - values[","]) > 0
        if doubtful and (not mark or (other in unformatted(shape).number and not groups_thousands)):
            values = readings(cells.tidy.split("\0")[row])
            doubt = (
                f"{cells.place(row)} is ambiguous: it is {values['.']:g} with a decimal point, and "
                f"{values[',']:g} with a decimal comma. Choose the decimal mark."
            )
            raise InputError(with_flags(doubt, "--decimal point or --decimal comma"))
    return mark or "."
