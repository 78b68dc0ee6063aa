"""Write ranked solutions as columns, and columns as CSV in which text never becomes a spreadsheet formula."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chtcore.solutions.ranking import Ranking
from chtcore.solutions.table import Solutions, unused
from chtcore.support.text import csv_text

_NUMBER = re.compile(r"[-+][0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
# A spreadsheet set to another separator starts a new cell after a semicolon, a tab or a line break.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]{0,255}[-=+@－＝＋＠])")
# Any other technique's column goes last, so that a script which reads columns by position keeps working.
_LEADING = ("pi", "feasibility", "penalty", "epsilon", "stochastic")


def ranked_columns(
    solutions: Solutions, ranking: Ranking, reference: int | None = None
) -> dict[str, list[Any]]:
    r"""Put solutions and their ranks into one table.

    Parameters
    ----------
    solutions : Solutions
        What `read_solutions` returned.
    ranking : Ranking
        What `rank` returned for them.
    reference : int, optional
        The index of the solution that y and z are measured against. The default is π's best.

    Returns
    -------
    dict
        Every column by its heading, in the file's row order.

    Examples
    --------
    >>> from chtcore.solutions import rank, read_solutions
    >>> solutions = read_solutions("f,g1\n5,-1\n1,0.5")
    >>> ranked_columns(solutions, rank(solutions.f, solutions.violation))["rank_pi"]
    [1, 2]
    """
    columns: dict[str, list[Any]] = {"label": solutions.labels}
    columns |= {"f": solutions.f.tolist(), "violation": solutions.violation.tolist()}
    ranks = {f"rank_{technique}": places.tolist() for technique, places in ranking.ranks.items()}
    columns |= {heading: ranks[heading] for heading in ranks if heading.removeprefix("rank_") in _LEADING}
    best = int(ranking.order()[0])
    if reference is not None or math.isfinite(ranking.violation[best]):
        y, z = ranking.plane(best if reference is None else reference)
        columns |= {"plane_y": y.tolist(), "plane_z": z.tolist()}
    for heading, values in solutions.others.items():
        columns[unused(heading, columns | ranks)] = values
    return columns | ranks


def to_csv(columns: Mapping[str, Sequence[Any]]) -> str:
    """Write columns as CSV that is safe to open in a spreadsheet.

    Parameters
    ----------
    columns : mapping
        Each column's values, by its heading.

    Returns
    -------
    str
        Numbers stay numbers, and are empty where not finite. Text that could be a formula starts with '.

    Examples
    --------
    >>> print(to_csv({"label": ["=A1"], "f": [-2.5]}), end="")
    label,f
    '=A1,-2.5
    """
    rows = zip(*columns.values(), strict=True)
    return csv_text(map(_cell, row) for row in (columns.keys(), *rows))


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        text = value.replace("\r\n", "\n").replace("\r", "\n")
        return text if _NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", text)
    return "" if isinstance(value, float | np.floating) and not math.isfinite(value) else value
