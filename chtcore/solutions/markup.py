"""Read from a sheet's XML what its values do not say: what is hidden, a percentage, or never calculated."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from chtcore.solutions.layout import MAX_COLUMNS

_TRUE = ("1", "true")


@dataclass
class Markup:
    """Rows are counted from 1, like lines, and columns from 0. `percentages` has each column's rows."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    percentages: defaultdict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
    uncalculated: list[tuple[int, int]] = field(default_factory=list)


def read_markup(sheet: Any, awaits_calculation: bool) -> Markup:
    """`awaits_calculation` says that the workbook asks to be calculated when it is next opened."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.utils import coordinate_to_tuple
    from openpyxl.xml.functions import iterparse

    @cache
    def is_percentage(style: str) -> bool:
        try:
            code = ReadOnlyCell(sheet, 0, 0, None, style_id=int(style)).number_format
        except IndexError:
            return False
        return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)  # in quotes, it does not multiply by 100

    markup, row, zeros, has_results = Markup(), 0, [], False
    with sheet._get_source() as source:  # openpyxl's streaming reader offers none of this
        for _, element in iterparse(source):
            tag = element.tag.rpartition("}")[2]
            if tag == "col" and element.get("hidden") in _TRUE:
                last = min(int(element.get("max", element.get("min"))), MAX_COLUMNS)
                markup.hidden_columns.update(range(max(int(element.get("min")) - 1, 0), last))
            if tag != "row":
                continue
            row, column = int(float(element.get("r", row + 1))), -1
            if element.get("hidden") in _TRUE:
                markup.hidden_rows.add(row)
            for cell in element:
                column = coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else column + 1
                parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
                if parts.get("v") and is_percentage(cell.get("s") or "0"):
                    markup.percentages[column].add(row)
                if "f" not in parts:
                    continue
                if parts.get("v") == "0":
                    zeros.append((row, column))
                elif parts.get("v") or "is" in parts or ("v" in parts and cell.get("t") == "str"):
                    has_results = True  # which may be the empty text
                else:
                    markup.uncalculated.append((row, column))
            element.clear()
    if awaits_calculation and not has_results:  # XlsxWriter stores 0 for every formula
        markup.uncalculated += zeros
    return markup
