"""Undo a spreadsheet's number formats, which its CSV shows: 5%, $1,200, (3.50) and an accountant's dash."""

import re
from decimal import Decimal
from typing import NamedTuple

CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[£¥€₩₪₫₱₴₹₺₽฿￥]|kr\.?|zł|Kč|Ft|lei|Fr\.|"
    r"AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HUF|INR|JPY|NOK|PLN|RUB|SEK|USD)"
)
_SYMBOL = re.compile(rf" *({CURRENCY}|%) *")
_BRACKETED = re.compile(r"\( *([0-9.,][^()]*?) *\)|([0-9.,][^()]*[0-9]|[0-9])-")
_PADDED_DASHES = ("- ", "-   ")  # with no decimals, and with two


class Unformatted(NamedTuple):
    number: str
    symbol: str  # "%", a currency or ""


def unformatted(text: str) -> Unformatted:
    """Split a cell into a plain number's text and its symbol. Other text stays no number."""
    if len(text) > 100:
        return Unformatted(text, "")
    before, symbol, after = text, "", ""
    if found := _SYMBOL.search(text):
        before, symbol, after = text[: found.start()], found[1], text[found.end() :]
        if re.search("[0-9]", before) and after not in ("", ")", "-"):  # as in 5%3
            return Unformatted(text, "")
    number = before + after
    if number == "-" and symbol not in ("", "%"):
        return Unformatted("0", symbol)
    if negative := _BRACKETED.fullmatch(number):
        number = "-" + (negative[1] or negative[2])
    return Unformatted(number, symbol)


def from_percent(value: float) -> float:
    """Return the number that a workbook holds. Dividing by 100 would often miss it in the last digit."""
    return float(Decimal(repr(value)).scaleb(-2))


def write_zeros(rows: list[list[str]]) -> None:
    """Write 0 for the dashes of an accounting format. Any other dash says that a value is missing.

    That format pads its dash with spaces, and each number with one, so the cells must still have theirs.
    """
    is_spaced = all(cell[-1:] in " " for row in rows[:20] for cell in row[:-1])  # as in 1 , - , 2
    for dash in _PADDED_DASHES[1:] if is_spaced else _PADDED_DASHES:
        for i in {i for row in rows if dash in row for i, cell in enumerate(row) if cell == dash}:
            column = [row for row in rows if i < len(row)]
            numbers = [row[i] for row in column if re.match(r"[-(]?[0-9]", row[i])]
            is_lined_up = {len(number) for number in numbers} == {len(dash)}
            if all(re.search(r"[0-9][ )]$", number) for number in numbers) and not is_lined_up:
                for row in column:
                    row[i] = "0" if row[i] == dash else row[i]
