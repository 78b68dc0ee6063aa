"""Set `auto` beside RDEx (Tao and others), which won the CEC 2025 competition, on CEC 2017 at D = 30."""

import numpy as np
import pandas as pd

from chtcore.study.evidence.tuning import are_matching
from chtcore.support.paths import DATA_FOLDER

PLAN = "auto-d30"
FILE = DATA_FOLDER / "peers" / "rdex_d30.csv"

Median = tuple[float, float]  # f and the violation


def against_rdex(ours: pd.DataFrame) -> pd.DataFrame:
    """Set the median of `ours` beside RDEx's. Runs are ordered as CEC does: by violation, then by f."""
    theirs, rows = pd.read_csv(FILE, index_col="problem"), []
    for problem, runs in ours.groupby("problem"):
        middle = runs.sort_values(["violation", "f"]).iloc[len(runs) // 2]
        own = middle["f"], middle["violation"]
        rdex = theirs.at[problem, "median_f"], theirs.at[problem, "median_violation"]
        rows.append([problem, outcome(own, rdex), own[0], rdex[0], own[1], rdex[1]])
    return pd.DataFrame(rows, columns=["problem", "outcome", "f", "rdex_f", "violation", "rdex_violation"])


def outcome(ours: Median, theirs: Median) -> str:
    """Return +, = or −. Feasible beats infeasible, and where neither is feasible f is ignored."""
    if (ours[1] > 0) != (theirs[1] > 0):
        return "+" if theirs[1] else "−"
    a, b = (ours[1], theirs[1]) if ours[1] else (ours[0], theirs[0])
    return "=" if are_matching(a, b) else "+" if a < b else "−"


def deciding_values(table: pd.DataFrame) -> pd.DataFrame:
    """Keep, of each row of `against_rdex`, the pair of values that its outcome follows from."""
    is_by_f = (table["violation"] == 0) & (table["rdex_violation"] == 0)
    return table[["problem", "outcome"]].assign(
        measure=np.where(is_by_f, "f", "violation"),
        ours=table["f"].where(is_by_f, table["violation"]),
        rdex=table["rdex_f"].where(is_by_f, table["rdex_violation"]),
    )
