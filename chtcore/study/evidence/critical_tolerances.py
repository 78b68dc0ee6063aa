"""Read the recorded critical tolerances without pandas, which a browser's Python lacks."""

import csv
from functools import cache

from chtcore.support.paths import DATA_FOLDER

RECORDED = DATA_FOLDER / "results" / "critical-slopes.csv"


@cache
def critical_tolerances() -> dict[str, float]:
    """Return each CEC 2006 problem's ξ*, with the authors' scales."""
    rows = csv.DictReader(RECORDED.read_text("utf-8").splitlines())
    return {row["problem"]: float(row["critical_xi"] or "inf") for row in rows}
