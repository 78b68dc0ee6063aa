import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.study import summarise
from chtcore.study.export import export
from chtcore.study.reports import REPORTS, report
from chtcore.study.statistics import holm, intervals, rank_sum_tests, run_lengths
from chtcore.study.summary import count_wins
from chtcore.study.tasks import RunRecord


def runs(*rows, method="A", instance=""):
    """Each row is f, violation, evaluations and success."""
    records = [
        RunRecord("P", 2, instance, False, method, i, 1000, n, f, v, v == 0, s, "budget")
        for i, (f, v, n, s) in enumerate(rows)
    ]
    return pd.DataFrame(records).astype({"success": "boolean", "f": float, "violation": float})


def test_statistics_leave_out_infeasible_runs_and_a_failure_costs_the_budget():
    row = summarise(
        runs((1, 0, 100, True), (3, 0, 300, False), (-9, 2, 500, False), (8, 0, 1000, False))
    ).iloc[0]
    assert row[["fr", "sr", "evaluations", "best", "median", "worst", "mean"]].tolist() == [
        0.75,
        0.25,
        775,
        1,
        3,
        8,
        4,
    ]
    assert row["std"] == pytest.approx(np.std([1, 3, 8]))


def test_with_no_feasible_run_all_count_with_their_violations():
    row = summarise(runs((5, 1, 1000, None), (2, 7, 1000, None), (3, 4, 1000, None))).iloc[0]
    assert row[["fr", "best", "best_violation", "worst", "worst_violation"]].tolist() == [0, 2, 7, 5, 1]
    assert np.isnan(row["sr"])


def test_generated_and_official_runs_are_never_merged_or_unmarked():
    both = pd.concat(
        [runs((1, 0, 9, None), instance=kind, method=m) for kind in ("official", "generated") for m in "AB"],
        ignore_index=True,
    )
    assert len(summarise(both)) == 4
    for name in ("overview", "summary", "intervals", "counts", "tests"):
        assert "generated instance" in export(report(both, name), "text")


@pytest.mark.parametrize(
    ("ours", "theirs", "outcome"),
    [
        ((1, 0), (2, 0), "+"),
        ((1, 0), (1.00001, 0), "="),
        ((9, 0), (1, 1), "+"),
        ((1, 2), (2, 1), "="),
        ((2, 2), (1, 1), "−"),
    ],
)
def test_counting_follows_the_papers_rule(ours, theirs, outcome):
    summary = summarise(pd.concat([runs((*ours, 9, None)), runs((*theirs, 9, None), method="B")]))
    assert count_wins(summary, "A").set_index("outcome")["median"][outcome] == 1


def test_holm_on_a_worked_example():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


@given(st.lists(st.floats(0, 1), min_size=1, max_size=30))
def test_holm_lies_between_no_correction_and_bonferroni_and_keeps_the_order(values):
    p, corrected = np.array(values), holm(values)
    assert (p <= corrected).all() and (corrected <= np.minimum(len(p) * p, 1)).all()
    assert (np.diff(corrected[np.argsort(p)]) >= 0).all()


def test_rank_sum_tests_tell_a_clear_gap_from_none():
    fast = [(0, 0, 100 + i, True) for i in range(10)]
    table = pd.concat(
        [runs(*fast), runs(*[(5, 0, 50, False)] * 10, method="B"), runs(*fast, method="C")], ignore_index=True
    )
    assert rank_sum_tests(table, "A")[["chance", "outcome"]].to_numpy().tolist() == [[1, "+"], [0.5, "="]]
    assert rank_sum_tests(table, "B")["outcome"].tolist() == ["−", "−"]


def test_intervals_and_run_lengths():
    table = runs(*[(i, 0, 10 * (i + 1), i < 20) for i in range(25)])
    row = intervals(table).iloc[0]
    assert (row["sr_low"], row["sr_high"]) == pytest.approx((0.6087, 0.9114), abs=1e-4)  # Wilson, 20 of 25
    assert (
        row["evaluations_low"] < 284 < row["evaluations_high"] and row["median_low"] < 12 < row["median_high"]
    )
    assert run_lengths(table).set_index("evaluations")["solved"][[10, 200]].tolist() == [0.04, 0.8]


@pytest.mark.parametrize("name", REPORTS)
def test_every_report_survives_one_undefined_run_of_each_method(name):
    table = pd.concat([runs((np.inf, np.inf, 9, None), method=method) for method in "AB"], ignore_index=True)
    assert export(report(table, name), "markdown").startswith("| ")


def test_exports_keep_text_as_text():
    table = pd.DataFrame({"name": ["=a|b_&\\"], "f": [1234.5678]})
    assert export(table, "csv") == "name,f\n'=a|b_&\\,1234.5678\n"
    assert export(table, "markdown").splitlines()[2] == r"| =a\|b\_\&\\ | 1235 |"
    assert r"=a$|$b\_\&\textbackslash{} & 1235 \\" in export(table, "latex")


@pytest.mark.parametrize(("level", "gap"), [(1000, 0.01), (0, 1e-10)])
def test_a_method_that_wins_every_run_by_a_little_is_significantly_better(level, gap):
    ours, theirs = ([(level + gap * (side + i / 50), 0, 1000, None) for i in range(25)] for side in (0, 1))
    row = rank_sum_tests(pd.concat([runs(*ours), runs(*theirs, method="B")], ignore_index=True), "A").iloc[0]
    assert (row["chance"], row["outcome"]) == (1, "+") and row["p"] < 1e-8
