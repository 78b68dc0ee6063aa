"""Find where our A2 and A4 medians at D = 10 are far from Tables S1–S4, and comment on each gap."""

from functools import cache
from typing import Any

import pandas as pd

from chtcore.study.evidence.paper_tables import with_violation
from chtcore.study.evidence.sources import paper_summary, recorded_summary

RELATIVE_GAP, ABSOLUTE_GAP = 0.25, 1e-4  # a gap is large if it exceeds both
FEW = 0.2  # a share of feasible runs too small to give a steady median


@cache
def differences() -> pd.DataFrame:
    """A2 and A4 have no settings that the paper leaves out, so they are the fair test of a reproduction."""
    paper, ours = _medians(paper_summary(10)), _medians(recorded_summary("cec2017-d10"))
    rows = []
    for key, a in paper.iterrows():
        b = ours.loc[key]
        if abs(a["median"] - b["median"]) > max(RELATIVE_GAP * abs(a["median"]), ABSOLUTE_GAP):
            rows.append([*key, f"{a['fr']:.0%}", f"{b['fr']:.0%}", a["text"], b["text"], _reading(a, b)])
    headings = ["Problem", "Method", "FR, paper", "FR, ours", "Median, paper", "Median, ours", "Reading"]
    return pd.DataFrame(rows, columns=headings)


def _medians(summary: pd.DataFrame) -> pd.DataFrame:
    table = summary.assign(text=with_violation(summary, "median"))
    return table.query("method in ('A2', 'A4')").set_index(["problem", "method"])


def _reading(paper: Any, ours: Any) -> str:
    if paper["fr"] == ours["fr"] == 0:
        return "No run is feasible on either side. The search minimises violation alone, so f is incidental."
    if max(paper["fr"], ours["fr"]) < FEW:
        return "Few runs or none are feasible on each side, so a single run can move the median."
    if min(paper["fr"], ours["fr"]) == 0:
        return f"Unexplained: only {'our' if ours['fr'] else 'the paper’s'} runs find feasible points."
    if all(a["best"] <= b["median"] <= a["worst"] for a, b in ((paper, ours), (ours, paper))):
        return "Runs scatter widely: each median lies between the other side's best and worst."
    return f"Unexplained: our runs end {'lower' if ours['median'] < paper['median'] else 'higher'}."
