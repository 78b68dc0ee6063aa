"""Summarise a study's runs by the paper's rules (its sections 5.2 and 5.3)."""

import numpy as np
import pandas as pd

from chtcore.support.arrays import Floats

CASE = ["problem", "dim", "instance"]  # with the instance, so that generated and official runs never merge
STATISTICS = ("best", "median", "worst", "mean", "std")
INDICATORS = ("fr", *STATISTICS)
FIGURES = 4  # the paper's tables have four significant figures
ZERO = 1e-8  # CEC's convention: anything smaller counts as zero
UNKNOWN_LENGTHS = (
    "Some runs went on after success, and were stored without their evaluations to success. "
    "For those figures, run the study again into a new folder."
)


def spent(runs: pd.DataFrame) -> pd.Series:
    """Return each run's evaluations to success. A run that failed counts as its whole budget.

    The value is NaN for a run that went on after its success, and was stored without saying when that came.
    """
    evaluations = runs["evaluations"].where(runs["success"].fillna(True), runs["max_evals"])
    if "evaluations_to_success" not in runs:
        return evaluations
    ran_out = (runs["stopped"] == "budget") & (runs["evaluations"] == runs["max_evals"])
    went_on = runs["success"].fillna(False).astype(bool) & (ran_out | (runs["stopped"] == "converged"))
    return evaluations.mask(went_on, runs["evaluations_to_success"].astype(float))


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """Summarise a study's runs, with a row for each problem and method.

    Parameters
    ----------
    runs : pandas.DataFrame
        A study's `runs`.

    Returns
    -------
    pandas.DataFrame
        `fr` and `sr` are the shares of feasible and of successful runs, and `evaluations` is the mean to
        success. `best`, `median`, `worst`, `mean` and `std` describe f over the feasible runs. With none they
        cover all runs, and the columns that end in `_violation` give the violation that goes with each.

    Examples
    --------
    >>> from chtcore.study import Plan, run_study
    >>> study = run_study(Plan(["boundary"], ["pi"], runs=2, max_evals=400), "mine", workers=1)
    >>> summarise(study.runs)[["method", "runs", "fr"]].to_dict("records")
    [{'method': 'pi', 'runs': 2, 'fr': 1.0}]
    """
    groups = runs.assign(spent=spent(runs)).groupby([*CASE, "method"], sort=False)
    rows = [dict(zip([*CASE, "method"], key, strict=True)) | _summary(group) for key, group in groups]
    return pd.DataFrame(rows)


def _summary(runs: pd.DataFrame) -> dict[str, float]:
    feasible, sign = runs["feasible"].to_numpy(), -1.0 if runs["maximize"].iat[0] else 1.0
    kept = feasible if feasible.any() else ~feasible
    f, violation = runs["f"].to_numpy()[kept], runs["violation"].to_numpy()[kept]
    order = np.argsort(sign * f, kind="stable")
    row = {
        "runs": len(runs),
        "maximize": sign < 0,
        "fr": feasible.mean(),
        "sr": runs["success"].astype(float).mean(),
        "evaluations": runs["spent"].mean(skipna=False),
    }
    middle = order[[(len(f) - 1) // 2, len(f) // 2]]
    with np.errstate(all="ignore"):  # a run that was undefined throughout has an infinite f
        for suffix, values in (("", f), ("_violation", violation)):
            # The paper's STD divides by n, as A2's three feasible runs of C03 in Table S1 show.
            found = values[order[0]], values[middle].mean(), values[order[-1]], values.mean(), values.std()
            row |= {name + suffix: value for name, value in zip(STATISTICS, found, strict=True)}
    return row


def count_wins(summary: pd.DataFrame, first: str, zero: float = ZERO) -> pd.DataFrame:
    """Count the problems on which `first` is equal to (=), better (+) or worse (−) than each rival.

    Values below `zero` in size count as 0. The paper's Tables 5–8 have no such floor: there 0 beats 1e-29.
    """
    values = {name + suffix: summary[name + suffix] for name in STATISTICS for suffix in ("", "_violation")}
    printed = {name: [as_printed(value, zero) for value in column] for name, column in values.items()}
    summary = summary.assign(**printed)
    by_method = {method: rows.set_index(CASE) for method, rows in summary.groupby("method", sort=False)}
    ours, rows = by_method.pop(first), []
    for rival, theirs in by_method.items():
        sides = ours.align(theirs, join="inner", axis=0)
        a, b = ({name: side[name].to_numpy(float) for name in ("fr", "maximize", *values)} for side in sides)
        outcomes = {indicator: _outcome(a, b, indicator) for indicator in INDICATORS}
        for sign, wanted in (("=", 0), ("+", 1), ("−", -1)):
            counts = {indicator: int((found == wanted).sum()) for indicator, found in outcomes.items()}
            rows.append({"method": first, "rival": rival, "outcome": sign} | counts)
    return pd.DataFrame(rows)


def _outcome(a: dict[str, Floats], b: dict[str, Floats], indicator: str) -> Floats:
    """Return +1 on the problems where a is better, −1 where b is, and 0 for the rest."""
    if indicator == "fr":
        return np.sign(a["fr"] - b["fr"])
    by_f = _smaller(a[indicator], b[indicator])
    if indicator != "std":
        by_f = np.where(a["maximize"], -by_f, by_f)
    # With no feasible run on either side, a win takes both a better f and a smaller violation.
    ours, theirs = a[f"{indicator}_violation"], b[f"{indicator}_violation"]
    not_given = np.isnan(ours) | np.isnan(theirs)  # as for the paper's A4
    both = np.where((by_f == _smaller(ours, theirs)) | not_given, by_f, 0)
    found_a, found_b = np.sign(a["fr"]), np.sign(b["fr"])
    return np.where(found_a != found_b, found_a - found_b, np.where(found_a, by_f, both))


def _smaller(a: Floats, b: Floats) -> Floats:
    return (a < b).astype(float) - (a > b)


def as_printed(value: float, zero: float) -> float:
    return 0.0 if abs(value) < zero else float(f"{value:.{FIGURES}g}")
