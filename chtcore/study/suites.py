"""Read how `auto` and its peers did on two suites from elsewhere, as `benchmarks.suites` recorded it."""

from functools import cache

import pandas as pd

from chtcore.paths import DATA_FOLDER

FILE = DATA_FOLDER / "results" / "other-suites.csv"
# The errors at which a problem counts as solved, by the column that has the evaluations to reach each.
LEVELS = {"to_1e-4": 1e-4, "to_1e-6": 1e-6, "to_1e-8": 1e-8}
COLUMNS = ["suite", "problem", "solver", "budget", "evaluations", "error", *LEVELS]
SIZES = {"coco-5": 54, "coco-10": 54, "coco-20": 54, "hs": 114}  # each suite's problems


@cache
def recorded_suites() -> pd.DataFrame:
    """Return the runs of each solver that has been through the whole of a suite."""
    runs = pd.read_csv(FILE)
    return runs[runs.groupby(["suite", "solver"])["problem"].transform("size") == runs["suite"].map(SIZES)]


def suite_summary(runs: pd.DataFrame, level: str) -> pd.DataFrame:
    """Count each solver's solved problems. An unsolved run that is `cut` met the limit of time."""
    is_cut = runs[level].isna() & (runs["evaluations"] < runs["budget"]) & (runs["solver"] != "auto")
    by_solver = runs.assign(is_cut=is_cut).groupby("solver", sort=False)
    table = {
        "solved": by_solver[level].count(),
        "median": by_solver[level].median(),
        "cut": by_solver["is_cut"].sum(),
    }
    return pd.DataFrame(table).reset_index()
