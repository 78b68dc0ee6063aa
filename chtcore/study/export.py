"""Export a table as CSV for programs, or in a form for people. Whatever a cell says stays text."""

import math
import operator
import re
from collections.abc import Callable

import pandas as pd

from chtcore.solutions import to_csv
from chtcore.study.headings import headings
from chtcore.study.statistics import DIGITS
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.support.text import for_excel

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "−": "$-$"}
_LATEX |= {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}
# pdfLaTeX refuses these letters and signs unless they are written as commands.
_SYMBOLS = {"π": "pi", "ξ": "xi", "ε": "varepsilon", "ϑ": "vartheta", "Δ": "Delta", "∞": "infty"}
_SYMBOLS |= {"α": "alpha", "β": "beta", "η": "eta", "χ": "chi", "λ": "lambda", "φ": "varphi", "θ": "theta"}
_LATEX |= {symbol: f"$\\{name}$" for symbol, name in _SYMBOLS.items()}
_LATEX |= {raised: f"$^{{{sign}}}$" for raised, sign in zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True)}
_OBJECTIVES = ("best", "median", "worst", "mean", "median_low", "median_high")
_LEAST_DIGITS_OF_F = 7


def cell_text(value: object, digits: int = 4) -> str:
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value + 0.0:.{digits}g}"


def cells(table: pd.DataFrame) -> list[list[str]]:
    """Return the columns' names, then each row. A problem's values of f get enough digits to differ."""
    objectives = [name for name in _OBJECTIVES if name in table and table[name].dtype == float]
    texts = table.astype(object).map(cell_text).reset_index(drop=True)
    if objectives and "problem" in table:
        for _, rows in table.reset_index(drop=True).groupby("problem")[objectives]:
            digits = digits_to_tell_apart(rows.to_numpy().ravel(), _LEAST_DIGITS_OF_F, DIGITS)
            texts.loc[rows.index, objectives] = rows.map(cell_text, digits=digits)
    return [list(map(cell_text, table.columns)), *texts.to_numpy().tolist()]


def _readable(table: pd.DataFrame) -> list[list[str]]:
    names, *rows = cells(table)
    return [headings(names), *rows]


def _excel(table: pd.DataFrame) -> str:
    return for_excel(to_csv(table.set_axis(headings(list(map(str, table))), axis=1).to_dict("list")))


def _text(table: pd.DataFrame) -> str:
    rows = _readable(table)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def _markdown(table: pd.DataFrame) -> str:
    header, *rows = (
        [re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", cell) for cell in row] for row in _readable(table)
    )
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def _latex(table: pd.DataFrame) -> str:
    # A method's label stays text, even if it looks like a number.
    writers = [_latex_text if name in ("method", "rival") else _latex_cell for name in table.columns]
    header, *rows = (" & ".join(map(operator.call, writers, row)) + r" \\" for row in _readable(table))
    begin = rf"\begin{{tabular}}{{{'l' * len(table.columns)}}}"
    return "\n".join([begin, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}", ""])


def _latex_cell(text: str) -> str:
    if number := re.fullmatch(r"(-?\d+(?:\.\d+)?)[eE]([-+]\d+)", text):
        return rf"${number[1]} \times 10^{{{int(number[2])}}}$"
    if re.fullmatch(r"-\d+(\.\d+)?", text):  # outside a formula, the minus would be a hyphen
        return f"${text}$"
    return _latex_text(text)


def _latex_text(text: str) -> str:
    escaped = text.translate(str.maketrans(_LATEX))
    return re.sub("\\$(\\\\\\w+)\\$\N{COMBINING MACRON}", r"$\\bar{\1}$", escaped)


# name: the file's suffix, and the writer
FORMATS: dict[str, tuple[str, Callable[[pd.DataFrame], str]]] = {
    "text": ("txt", _text),
    "csv": ("csv", lambda table: to_csv(table.to_dict("list"))),
    "excel": ("csv", _excel),
    "markdown": ("md", _markdown),
    "latex": ("tex", _latex),
}


def export(table: pd.DataFrame, kind: str) -> str:
    return FORMATS[kind][1](table)
