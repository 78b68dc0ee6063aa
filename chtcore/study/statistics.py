"""Compute what the paper does not give: intervals, significance tests and run-length distributions."""

import numpy as np
import pandas as pd

from chtcore.study.inference import RESAMPLES, holm, share_interval
from chtcore.study.summary import CASE, UNKNOWN_LENGTHS, spent
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError

CONFIDENCE = 0.95
DIGITS = 12  # values that agree this far differ only by rounding error, and tie


def intervals(runs: pd.DataFrame) -> pd.DataFrame:
    """Give 95% intervals: Wilson's for FR and SR, a bootstrap for evaluations, and ranks for the median."""
    from scipy import stats

    def of_share(outcomes: pd.Series) -> tuple[float, float]:
        if outcomes.isna().any():
            return np.nan, np.nan
        return share_interval(int(outcomes.sum()), len(outcomes))

    def of_mean(values: Floats) -> tuple[float, float]:
        if np.isnan(values).any():
            return np.nan, np.nan
        if np.ptp(values) == 0:
            return (values[0], values[0]) if len(values) > 1 else (np.nan, np.nan)
        options = {"n_resamples": RESAMPLES, "method": "percentile", "rng": np.random.default_rng(1)}
        return stats.bootstrap((values,), np.mean, confidence_level=CONFIDENCE, **options).confidence_interval

    def of_median(values: Floats) -> tuple[float, float]:
        if not len(values):
            return np.nan, np.nan
        return stats.quantile_test(values).confidence_interval(CONFIDENCE)

    rows = []
    for key, group in runs.groupby([*CASE, "method"], sort=False):
        found = {
            "fr": of_share(group["feasible"]),
            "sr": of_share(group["success"]),
            "evaluations": of_mean(spent(group).to_numpy(float)),
            "median": of_median(group["f"][group["feasible"]].to_numpy()),
        }
        row = dict(zip([*CASE, "method"], key, strict=True))
        for name, (low, high) in found.items():
            row |= {f"{name}_low": float(low), f"{name}_high": float(high)}
        rows.append(row)
    return pd.DataFrame(rows)


def rank_sum_tests(runs: pd.DataFrame, first: str) -> pd.DataFrame:
    """Test `first` against each rival on each problem, with Holm's correction over the whole table.

    Runs are ordered by evaluations to success, then by violation, then by f. `chance` is how often a run of
    `first` beats one of the rival, with a tie as half.
    """
    from scipy import stats

    rows = []
    for key, group in runs.groupby(CASE, sort=False):
        places = _places(group)
        ours = places[group["method"] == first]
        for rival, theirs in places.groupby(group["method"], sort=False):
            if rival != first and len(ours):
                test = stats.mannwhitneyu(theirs, ours)
                chance = test.statistic / (len(ours) * len(theirs))
                p = np.nan_to_num(test.pvalue, nan=1)
                rows.append([*key, first, rival, chance, p])
    table = pd.DataFrame(rows, columns=[*CASE, "method", "rival", "chance", "p"])
    table["p_holm"] = holm(table["p"])
    clear = np.where(table["chance"] > 0.5, "+", "−")
    return table.assign(outcome=np.where(table["p_holm"] < 1 - CONFIDENCE, clear, "="))


def friedman_ranks(runs: pd.DataFrame, first: str) -> pd.DataFrame:
    """Rank the methods on each problem that all have run, from 1 for the best, and average the ranks.

    A method's place on a problem is the mean rank of its runs, ordered as for `rank_sum_tests`. `p_friedman`
    tests whether any methods differ, and `p_holm` whether this one differs from `first` (Demšar 2006).
    """
    from scipy import stats

    places = [_places(group).rank().groupby(group["method"]).mean() for _, group in runs.groupby(CASE)]
    ranks = pd.DataFrame(places, columns=runs["method"].unique()).dropna().rank(axis=1)
    (n, k), means = ranks.shape, ranks.mean()
    if not n:
        raise InputError("No problem has runs of every method yet. Finish the study first.")
    spread = ((ranks - (k + 1) / 2) ** 2).sum(axis=None)  # this form allows for ties
    statistic = (k - 1) * n * n * ((means - (k + 1) / 2) ** 2).sum() / spread if spread else 0.0
    gaps = (means.drop(first) - means[first]).abs() / np.sqrt(k * (k + 1) / (6 * n))
    table = pd.DataFrame({"problems": n, "mean_rank": means, "p_friedman": stats.chi2.sf(statistic, k - 1)})
    table["p_holm"] = pd.Series(holm(2 * stats.norm.sf(gaps)), gaps.index)
    return table.sort_values("mean_rank", kind="stable").reset_index(names="method")


def run_lengths(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each method's share of runs solved within each budget, where the optimum is known."""
    known = runs.assign(evaluations=spent(runs))[runs["success"].notna()]
    if known["evaluations"].isna().any():
        raise InputError(UNKNOWN_LENGTHS)
    known = known.astype({"evaluations": int})
    solved = known[known["success"].astype(bool)].sort_values("evaluations", kind="stable")
    runs_of_method = solved["method"].map(known["method"].value_counts()).astype(float)
    shares = (solved.groupby("method").cumcount() + 1) / runs_of_method
    steps = solved[["method", "evaluations"]].assign(solved=shares)
    steps = steps.drop_duplicates(["method", "evaluations"], keep="last")
    order = list(dict.fromkeys(known["method"]))
    return steps.sort_values("method", key=lambda c: c.map(order.index), kind="stable").reset_index(drop=True)


def _places(runs: pd.DataFrame) -> pd.Series:
    """Return each run's place among a problem's runs, from 0 for the best. Ties share one."""
    solved = runs["success"].fillna(False).astype(bool)
    cost = runs["f"].where(~runs["maximize"], -runs["f"])
    rounded = f"{{:.{DIGITS}g}}".format
    lengths = spent(runs)
    by_length = solved & lengths.notna().all()  # else f must order the successes too
    keys = {
        "evaluations": lengths.where(by_length, np.inf),
        "violation": runs["violation"].map(rounded).astype(float),
        "cost": cost.map(rounded).astype(float).where(~by_length, 0.0),
    }
    return pd.DataFrame(keys).groupby(list(keys), sort=True).ngroup()
