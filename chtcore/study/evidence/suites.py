"""Read how `auto` and its peers did on two suites from elsewhere, as `benchmarks.suites` recorded it."""

from functools import cache

import pandas as pd

from chtcore.support.paths import DATA_FOLDER

FILE = DATA_FOLDER / "results" / "other-suites.csv"
# The errors at which a problem counts as solved, by the column that has the evaluations to reach each.
LEVELS = {"to_1e-4": 1e-4, "to_1e-6": 1e-6, "to_1e-8": 1e-8}
SIZES = {"coco-5": 54, "coco-10": 54, "coco-20": 54, "hs": 114}  # each suite's problems


def levels_of(suite: str) -> list[str]:
    """Return the levels that a suite is judged by. Hock and Schittkowski's optima have only six digits."""
    return list(LEVELS)[:1] if suite == "hs" else list(LEVELS)[1:]


@cache
def recorded_suites() -> pd.DataFrame:
    """Return the runs of each solver that has been through the whole of a suite."""
    runs = pd.read_csv(FILE)
    return runs[runs.groupby(["suite", "solver"])["problem"].transform("size") == runs["suite"].map(SIZES)]


def suite_summary(runs: pd.DataFrame, level: str) -> pd.DataFrame:
    """Return a row for each solver of one suite.

    `median` is its evaluations on the problems that it `solved`. A median over easier problems is lower, so
    `shared_median` and `auto_median` are over those that `auto` solved too. An unsolved run that is `cut` met
    its limit of time, and `auto_in_time` is what `auto` solves if it is cut at the same evaluations.
    """
    auto, rows = runs[runs["solver"] == "auto"].set_index("problem")[level], []
    for solver, each in runs.set_index("problem").groupby("solver", sort=False):
        own, rival = each[level], auto.reindex(each.index)
        is_cut = own.isna() & (each["evaluations"] < each["budget"]) & (solver != "auto")
        is_shared = own.notna() & rival.notna()
        in_time = rival <= each["evaluations"].where(is_cut, each["budget"])
        medians = own.median(), own[is_shared].median(), rival[is_shared].median()
        rows.append([solver, own.count(), *medians, is_cut.sum(), in_time.sum()])
    columns = ["solver", "solved", "median", "shared_median", "auto_median", "cut", "auto_in_time"]
    return pd.DataFrame(rows, columns=columns)
