"""Ranked solutions as columns, and columns as CSV in which text never becomes a spreadsheet formula."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chtcore.solutions.ranking import Ranking
from chtcore.solutions.table import Solutions, unused

_NUMBER = re.compile(r"[-+][0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
# A spreadsheet set to another separator starts a new cell after a semicolon, a tab or a line break.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]{0,255}[-=+@－＝＋＠])")


def ranked_columns(
    solutions: Solutions, ranking: Ranking, reference: int | None = None
) -> dict[str, list[Any]]:
    """Every column by heading, in the file's row order. y and z are against `reference`, or else π's best."""
    columns: dict[str, list[Any]] = {
        "label": solutions.labels,
        "f": solutions.f.tolist(),
        "violation": solutions.violation.tolist(),
    }
    columns |= {f"rank_{technique}": places.tolist() for technique, places in ranking.ranks.items()}
    best = int(ranking.order()[0])
    if reference is not None or math.isfinite(ranking.violation[best]):
        y, z = ranking.plane(best if reference is None else reference)
        columns |= {"plane_y": y.tolist(), "plane_z": z.tolist()}
    for heading, values in solutions.others.items():
        columns[unused(heading, columns)] = values
    return columns


def to_csv(columns: Mapping[str, Sequence[Any]]) -> str:
    """Numbers stay numbers, and are empty where not finite. Text that could be a formula starts with '."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return output.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        text = value.replace("\r\n", "\n").replace("\r", "\n")
        return text if _NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", text)
    return "" if isinstance(value, float | np.floating) and not math.isfinite(value) else value
