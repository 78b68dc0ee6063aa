"""The tables that any study can give."""

import pandas as pd

from chtcore.study.statistics import friedman_ranks, intervals, rank_sum_tests, run_lengths
from chtcore.study.summary import STATISTICS, count_wins, spent, summarise
from chtcore.support.checks import InputError, check_name

REPORTS = ("overview", "summary", "intervals", "counts", "tests", "friedman", "run-lengths")


def overview(runs: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each method: mean FR, SR and evaluations, and the problems solved in every run."""
    runs = runs.assign(spent=spent(runs), sr=runs["success"].astype(float))
    groups = runs.groupby(["instance", "method"], sort=False)
    table = groups.agg(
        problems=("problem", "nunique"), runs=("seed", "size"), fr=("feasible", "mean"), sr=("sr", "mean"),
        evaluations=("spent", lambda values: values.mean(skipna=False)),
    )  # fmt: skip
    shares = runs.groupby(["instance", "method", "problem"])["sr"].mean()
    always = (shares == 1).groupby(["instance", "method"]).sum().reindex(table.index)
    return table.assign(always_solved=always.where(table["sr"].notna())).reset_index()


def check_has_runs(runs: pd.DataFrame) -> pd.DataFrame:
    if runs.empty:
        raise InputError("The study has no finished runs yet. Run it first.")
    return runs


def report(runs: pd.DataFrame, name: str, first: str | None = None) -> pd.DataFrame:
    """Build the table `name`. `first` is the method that comparisons set against the others."""
    name, methods = check_name("table", name, REPORTS), list(dict.fromkeys(check_has_runs(runs)["method"]))
    first = check_name("method", first or methods[0], methods)
    if name in ("counts", "tests", "friedman") and len(methods) < 2:
        raise InputError(f"The table {name} compares methods, and this study has one. Choose another table.")
    builders = {
        "overview": overview,
        "summary": summarise,
        "intervals": intervals,
        "counts": lambda runs: count_wins(summarise(runs), first),
        "tests": lambda runs: rank_sum_tests(runs, first),
        "friedman": lambda runs: friedman_ranks(runs, first),
        "run-lengths": run_lengths,
    }
    table = builders[name](runs)
    if name == "counts" and (runs["instance"] == "generated").any():
        table = table.assign(instance="generated")
    return _without_blank_columns(table)


def _without_blank_columns(table: pd.DataFrame) -> pd.DataFrame:
    if table.empty:
        return table
    if "instance" in table:
        table = table.assign(instance=table["instance"].replace("generated", "generated instance"))
    optional = [name for name in ("maximize", *(f"{s}_violation" for s in STATISTICS)) if name in table]
    blank = [name for name in table if table[name].isna().all() or (table[name] == "").all()]
    return table.drop(columns=blank + [name for name in optional if not table[name].any()])
