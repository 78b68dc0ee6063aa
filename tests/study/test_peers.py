"""How auto is counted against other solvers."""

import math

import pandas as pd

from chtcore.study.suites import suite_summary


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
