"""How auto is counted against other solvers."""

import math

import pandas as pd
import pytest

from chtcore.study.evidence import rdex
from chtcore.study.evidence.sources import recorded
from chtcore.study.evidence.suites import FILE, SIZES, recorded_suites, suite_summary


def test_medians_are_over_shared_problems_and_a_cut_run_cuts_auto_too():
    rows = [
        (1, "auto", 10, 10), (2, "auto", 500, 500), (3, "auto", 900, 900), (4, "auto", 700, math.nan),
        (1, "slow", 30, 30), (2, "slow", 400, math.nan), (3, "slow", 1000, math.nan), (4, "slow", 50, 50),
    ]  # fmt: skip
    runs = pd.DataFrame(rows, columns=["problem", "solver", "evaluations", "to_1e-6"]).assign(budget=1000)
    assert suite_summary(runs, "to_1e-6").to_numpy().tolist() == [
        ["auto", 3, 500, 500, 500, 0, 3],
        ["slow", 2, 40, 30, 10, 1, 2],
    ]


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ((100.9, 0), (100, 0), "="), ((101.1, 0), (100, 0), "−"), ((-101.1, 0), (-100, 0), "+"),
        ((9e-5, 0), (0, 0), "="), ((2e-4, 0), (0, 0), "−"),
        ((5, 0), (-5, 1e-23), "+"), ((-5, 1e-23), (5, 0), "−"),
        ((9, 31), (1, 31.2), "="), ((9, 29), (1, 31), "+"),
    ],
)  # fmt: skip
def test_a_median_against_rdexs(ours, theirs, expected):
    assert rdex.outcome(ours, theirs) == expected


def test_the_median_run_is_by_violation_and_then_by_f():
    runs = pd.DataFrame({"problem": "C04", "f": [-9, 20, 1, -8, 2], "violation": [1, 0, 0, 2, 0]})
    assert rdex.against_rdex(runs).to_numpy().tolist() == [["C04", "−", 20, 15.91924, 0, 0]]


def test_the_values_shown_are_those_that_decide():
    rows = [("a", "+", 1, 2, 0, 0), ("b", "+", 5, -5, 0, 1e-23), ("c", "−", 1, 9, 31, 29)]
    table = pd.DataFrame(rows, columns=["problem", "outcome", "f", "rdex_f", "violation", "rdex_violation"])
    assert rdex.deciding_values(table).to_numpy().tolist() == [
        ["a", "+", "f", 1, 2],
        ["b", "+", "violation", 0, 1e-23],
        ["c", "−", "violation", 31, 29],
    ]


def test_the_recorded_auto_leads_rdex_as_the_page_says():
    table = rdex.against_rdex(recorded(rdex.PLAN).runs).set_index("problem")
    assert len(table) == 28 and (table["outcome"] == "+").sum() >= 8
    assert table.query("outcome == '−' and rdex_f < 0").index.tolist() == ["C15", "C24"]
    assert (table["outcome"] == "−").sum() == 2
    assert table.query("outcome == '+' and f > rdex_f").index.tolist() == ["C11"]
    narrow = table.loc["C11"]
    assert narrow["rdex_violation"] < 1e-20 and rdex.outcome((narrow["f"], 0), (narrow["rdex_f"], 0)) == "−"


@pytest.mark.parametrize("suite", SIZES)
def test_the_recorded_auto_solves_more_than_every_peer(suite):
    runs = recorded_suites().query("suite == @suite")
    for level in ["to_1e-4"] if suite == "hs" else ["to_1e-6", "to_1e-8"]:
        peers = suite_summary(runs, level).query("solver != 'auto'")
        assert len(peers) == 4 and (peers["auto_in_time"] > peers["solved"]).all()


@pytest.mark.parametrize(
    ("suite", "ceilings"), [("coco-5", [48, 48]), ("coco-10", [42, 42]), ("coco-20", [36, 35]), ("hs", [103])]
)
def test_no_amount_of_time_would_put_cobyqa_level_with_auto(suite, ceilings):
    """Only a run that spent its whole budget counts as a miss, so every other problem is granted to it."""
    runs = pd.concat([recorded_suites(), pd.read_csv(FILE.with_name("cobyqa-untimed.csv"))])
    runs = runs[runs["suite"] == suite]
    whole = runs.query("solver == 'cobyqa' and evaluations == budget")
    for level, ceiling in zip(
        ["to_1e-4"] if suite == "hs" else ["to_1e-6", "to_1e-8"], ceilings, strict=True
    ):
        assert SIZES[suite] - whole.loc[whole[level].isna(), "problem"].nunique() == ceiling
        assert ceiling < runs.query("solver == 'auto'")[level].count()
