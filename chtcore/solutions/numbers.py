"""Read numbers as spreadsheets write them.

A file has one decimal mark, and a doubtful one is never guessed.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, shown, with_flags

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
_PLAIN = {mark: str.maketrans(mark, ".", f"{group} '’") for mark, group in (".,", ",.")}
_LATER_ZERO = re.compile(r"(?<=[0-9])0")
_ONES = str.maketrans("23456789", "11111111")


@dataclass(frozen=True)
class Cells:
    """These are one column's texts, with the line of the file that each is on."""

    heading: str
    lines: Sequence[int]
    texts: Sequence[str]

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
        return any(re.match(r"\W*\d", shape) for shape in self.examples)


def is_undefined(text: str) -> bool:
    return bool(_UNDEFINED.fullmatch(text))


@lru_cache(4096)
def readings(text: str) -> dict[str, float]:
    """Return the text's value under each decimal mark that makes it a number."""
    if is_undefined(text):
        return dict.fromkeys(MARKS, math.nan)
    return {
        mark: float(text.translate(_PLAIN[mark])) for mark, form in _FORMS.items() if form.fullmatch(text)
    }


def read_numbers(columns: Sequence[Cells], separator: str, decimal: str | None) -> list[Floats]:
    """Return each column's values, with NaN where a cell is empty or says that it is undefined."""
    for cells in columns:
        for shape, row in cells.examples.items():
            if not readings(shape):
                raise InputError(
                    f"{cells.place(row)} is not a number. Give a plain one, such as -1.5, with no unit. "
                    "Leave the cell empty if the value is undefined."
                )
    mark = decimal or _decimal_mark(columns, separator)
    return [_values(cells, mark) for cells in columns]


def _values(cells: Cells, mark: str) -> Floats:
    for shape, row in cells.examples.items():
        if mark not in readings(shape):
            raise InputError(
                f"{cells.place(row)} does not have a decimal {MARKS[mark]}. Correct it, or the setting."
            )
    texts = cells.tidy.translate(_PLAIN[mark]).split("\0") if cells.texts else []
    if undefined := set(filter(is_undefined, cells.examples)):
        texts = ["nan" if shape in undefined else t for t, shape in zip(texts, cells.shapes(), strict=True)]
    return np.fromiter(map(float, texts), float, len(texts))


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
    groups_thousands = any(other in shape for shape, _, _ in certain)
    for shape, cells, row in examples:
        values = readings(shape)
        doubtful = len(values) == 2 and abs(values["."] - values[","]) > 0
        if doubtful and (not mark or (other in shape and not groups_thousands)):
            values = readings(cells.tidy.split("\0")[row])
            raise InputError(
                with_flags(
                    f"{cells.place(row)} is ambiguous: it is {values['.']:g} with a decimal point, and "
                    f"{values[',']:g} with a decimal comma. Choose the decimal mark.",
                    "--decimal point or --decimal comma",
                )
            )
    return mark or "."
