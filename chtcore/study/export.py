"""Export a table as text, CSV, Markdown or LaTeX. Whatever a cell says stays text."""

import math
import re
from collections.abc import Callable

import pandas as pd

from chtcore.solutions import to_csv

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "−": "$-$"}
_LATEX |= {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}


def cell_text(value: object) -> str:
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.4g}"


def cells(table: pd.DataFrame) -> list[list[str]]:
    """Return the header, then each row."""
    return [list(map(cell_text, row)) for row in (table.columns, *table.itertuples(index=False))]


def _text(table: pd.DataFrame) -> str:
    rows = cells(table)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def _markdown(table: pd.DataFrame) -> str:
    header, *rows = ([re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", cell) for cell in row] for row in cells(table))
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def _latex(table: pd.DataFrame) -> str:
    escapes = str.maketrans(_LATEX)
    header, *rows = (" & ".join(cell.translate(escapes) for cell in row) + r" \\" for row in cells(table))
    begin = rf"\begin{{tabular}}{{{'l' * len(table.columns)}}}"
    return "\n".join([begin, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}", ""])


# name: the file's suffix, and the writer
FORMATS: dict[str, tuple[str, Callable[[pd.DataFrame], str]]] = {
    "text": ("txt", _text),
    "csv": ("csv", lambda table: to_csv(table.to_dict("list"))),
    "markdown": ("md", _markdown),
    "latex": ("tex", _latex),
}


def export(table: pd.DataFrame, kind: str) -> str:
    return FORMATS[kind][1](table)
