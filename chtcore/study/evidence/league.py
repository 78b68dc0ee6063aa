"""Rank every technique on CEC 2006, from the same seeds, and test each against π."""

from functools import cache

import pandas as pd

from chtcore.study.evidence.sources import recorded
from chtcore.study.reports import overview
from chtcore.study.statistics import rank_sum_tests

OURS = ("critical-penalty", "critical", "ranks", "adaptive", "rising")
TUNED = "CHT1"
STRONGER = "stronger-rivals"  # the recorded runs of the presets in search/presets/rivals.py
# These methods' runs come from other plans.
BORROWED = {"critical": "critical", "ranks": "ranks", "adaptive": "no-tuning"}
BORROWED |= dict.fromkeys((TUNED, "CHT4", "CHT5"), "cec2006")


@cache
def league_runs() -> pd.DataFrame:
    others = [recorded(plan).runs.query("method == @method") for method, plan in BORROWED.items()]
    return pd.concat([recorded("techniques").runs, recorded(STRONGER).runs, *others], ignore_index=True)


@cache
def league() -> pd.DataFrame:
    """Return a row for each method, best first, with the problems on which it clearly beats π or loses."""
    table = overview(league_runs()).set_index("method")[["sr", "always_solved", "evaluations"]]
    tests = rank_sum_tests(league_runs(), "pi")
    for column, outcome in (("beats", "−"), ("loses", "+")):
        problems = tests[tests["outcome"] == outcome].groupby("rival")["problem"].agg(sorted)
        table[column] = [problems.get(method, []) for method in table.index]
    return table.sort_values(["sr", "evaluations"], ascending=[False, True])


def rivals_ahead() -> pd.DataFrame:
    """Return the rows of the field's techniques that succeed more often than π does with its one setting."""
    field = league().drop(index=["pi", TUNED, *OURS])
    return field[field["sr"] > league()["sr"]["pi"]]
