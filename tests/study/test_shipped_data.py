import itertools
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from chtcore.cli import main
from chtcore.study.evidence.claims import HOLDS, NOT_REPRODUCED, WITH_TUNING, claims
from chtcore.study.evidence.critical_tolerances import critical_tolerances
from chtcore.study.evidence.differences import differences
from chtcore.study.evidence.paper_tables import PAPER_TABLES, compare_with_paper
from chtcore.study.evidence.slopes import measure_slopes, recorded_slopes
from chtcore.study.evidence.sources import printed, recorded, recorded_summary
from chtcore.study.evidence.tuning import matches, recount
from chtcore.study.plan import A_METHODS, CHT_METHODS, READY_PLANS
from chtcore.study.reports import overview
from chtcore.study.summary import INDICATORS, STATISTICS
from chtcore.study.tasks import expand, run_with_warnings
from chtcore.support.paths import DATA_FOLDER

NUMBER = r"-?\d+(\.\d+)?(e[-+]?\d+)?"
QUICK_TO_EVALUATE = ("C08", "C10", "C11", "C15", "C16")  # for the runs of a million evaluations or more


def test_table_4s_averages_follow_from_its_rows():
    table = printed("table_4").set_index("problem")[list(CHT_METHODS)].astype(int)
    assert len(table) == 23
    assert table.drop("Avg").mean().tolist() == pytest.approx(table.loc["Avg"].tolist(), abs=1)


def test_table_4s_bold_entry_is_the_best_of_its_row_except_on_g05():
    table = printed("table_4").set_index("problem")
    values = table[list(CHT_METHODS)].astype(int)
    assert table.index[values.idxmin(axis=1) != table["bold"]].tolist() == ["G05"]
    assert values.loc["G05"].idxmax() == "CHT1"


@pytest.mark.parametrize("number", range(1, 17))
def test_a_supplementary_table_has_all_its_cells(number):
    table = printed("tables_s1_to_s16").query(f"table == 'S{number}'")
    problems = [f"C{7 * ((number - 1) % 4) + i:02}" for i in range(1, 8)]
    assert list(zip(table["problem"], table["method"], strict=True)) == list(
        itertools.product(problems, A_METHODS)
    )
    assert set(table["dim"]) == {("10", "30", "50", "100")[(number - 1) // 4]}
    for row in table.to_dict("records"):
        assert int(row["fr"].removesuffix("%")) in range(101)
        cell = f"{NUMBER}/({NUMBER}|-)" if row["fr"] == "0%" else NUMBER
        assert all(re.fullmatch(cell, row[name]) for name in STATISTICS), row


def test_table_3_is_whole_and_tables_5_to_8_count_28_problems():
    assert len(printed("table_3").drop_duplicates(["problem", "method"])) == 22 * 5
    counts = printed("tables_5_to_8").set_index(["table", "rival"])[list(INDICATORS)].astype(int)
    assert (counts.groupby(["table", "rival"]).sum() == 28).all(axis=None)


def test_our_counting_rule_against_all_twelve_of_the_papers_comparisons():
    found = recount().set_index(["D", "A1 against"])
    differing = found[found["Largest gap"] > 0]
    assert len(found) == 12
    assert differing.to_dict("split")["index"] == [(10, "A2"), (30, "A4")]
    assert differing.to_numpy().tolist() == [[16, 1], [6, 2]]


@pytest.mark.parametrize("name", READY_PLANS)
def test_each_ready_plan_is_recorded_whole_with_its_command(name):
    study, plan = recorded(name), READY_PLANS[name][1]
    assert study.missing == 0 and study.command.startswith(f"cht study run {name} ")
    assert (tuple(study.settings["problems"]), tuple(study.settings["methods"])) == (
        plan.problems,
        plan.methods,
    )
    assert study.settings["runs"] >= (10 if plan.dim == 100 else 25)
    assert set(study.runs["instance"]) <= {"", "official"}


def test_the_recorded_results_are_small():
    assert sum(path.stat().st_size for path in (DATA_FOLDER / "results").rglob("*")) < 5_000_000


def uses_blas(method):
    """SLSQP and CHT5's repair go through BLAS, whose rounding differs by processor."""
    return method == "CHT5" or (method.startswith("auto") and "no-local" not in method)


def recorded_and_rerun(name, chosen):
    """The recorded rows that `chosen` picks from them all, and the same runs made now."""
    study = recorded(name)
    tasks, settings = expand(replace(READY_PLANS[name][1], runs=study.settings["runs"]))
    assert settings["problems"] == study.settings["problems"]
    then, by_key = chosen(study.runs), {task.key: task for task in tasks}
    keys = then[["problem", "method", "seed"]].itertuples(index=False, name=None)
    return then.reset_index(drop=True), pd.DataFrame(run_with_warnings(by_key[key])[0] for key in keys)


def is_on_cec2017(name):
    return READY_PLANS[name][1].problems[0].startswith("C")


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.official_data] * is_on_cec2017(name))
        for name, (_, plan) in READY_PLANS.items()
        if not all(map(uses_blas, plan.methods))
    ],
)
@pytest.mark.slow
def test_a_drawn_row_of_each_method_reruns_as_recorded(name, request):
    def drawn(runs):
        """Not a row that other seeds share, since any working code would end there too."""
        exact = runs[~runs["method"].map(uses_blas)]
        telling = exact.drop_duplicates(["problem", "method", "evaluations", "f", "violation"], keep=False)
        if READY_PLANS[name][1].dim in (30, 50, 100):
            telling = telling[telling["problem"].isin(QUICK_TO_EVALUATE)]
            assert set(telling["method"]) == set(exact["method"])
        rows = pd.concat([telling, exact[~exact["method"].isin(telling["method"])]])
        return rows.groupby("method").sample(1, random_state=list(READY_PLANS).index(name))

    is_2017 = is_on_cec2017(name)
    if is_2017:
        request.getfixturevalue("official_data")
    then, now = recorded_and_rerun(name, drawn)
    margin = 0 if is_2017 else 1e-12  # CEC 2006 leans on the C library's functions, whose last digit may vary
    for column in ("evaluations", "f", "violation"):
        assert now[column].tolist() == pytest.approx(then[column].tolist(), rel=margin, abs=0), then


@pytest.mark.parametrize(
    ("name", "rows", "margin"),
    [
        ("cec2006", "problem in ('G06', 'G11') and seed <= 10", 0.1),
        ("no-tuning", "problem in ('G06', 'G24')", 0.05),
        ("ablation", "problem in ('G06', 'G24') and seed <= 10", 0.1),
        ("g20-g22", "problem == 'G22' and seed == 1", 10),
        pytest.param(
            "no-tuning-cec2017", "problem == 'C12' and seed == 1", 0.5, marks=pytest.mark.official_data
        ),
        pytest.param("auto-d30", "problem == 'C01' and seed == 1", 0.5, marks=pytest.mark.official_data),
    ],
)
@pytest.mark.slow
def test_rows_with_local_steps_rerun_alike(name, rows, margin, request):
    """On another processor, runs that use BLAS agree only in outcome."""
    if is_on_cec2017(name):
        request.getfixturevalue("official_data")
    then, now = recorded_and_rerun(name, lambda runs: runs[runs["method"].map(uses_blas)].query(rows))
    assert now["stopped"].tolist() == then["stopped"].tolist()
    # CHT5 is still creeping on G22 when its budget ends, so another LAPACK leaves it elsewhere.
    is_creeping = (then["method"] == "CHT5") & (then["problem"] == "G22")
    for f, before, rel in zip(now["f"], then["f"], np.where(is_creeping, 2e-2, 1e-3), strict=True):
        assert f == pytest.approx(before, rel=rel)
    assert now["evaluations"].mean() == pytest.approx(then["evaluations"].mean(), rel=margin)


def test_with_the_authors_settings_a1_matches_the_paper_on_18_of_24_problems():
    found = matches().set_index(["D", "A1"])
    assert found["Problems"][10, "tuned"] == 24 and found["Matches"][10, "tuned"] >= 18
    assert (found["Matches"][:, "tuned"] > found["Matches"][:, "untuned"]).all()
    assert (found[["Matches", "Better", "Worse"]].sum(axis=1) == found["Problems"]).all()


def test_the_recorded_results_meet_their_targets():
    assert overview(recorded("cec2006").runs).set_index("method")["sr"]["CHT5"] >= 0.95
    ours = overview(recorded("no-tuning").runs).set_index("method")
    assert ours["sr"]["adaptive"] >= 0.98 and ours["evaluations"]["adaptive"] <= 70_000
    assert ours["sr"]["auto"] == 1 and ours["evaluations"]["auto"] <= 20_000


@pytest.mark.slow
def test_the_verdicts_and_that_a_negative_one_says_what_was_tried():
    found = list(claims())
    verdicts = [claim.verdict for claim in found]
    assert verdicts[:3] == [NOT_REPRODUCED, WITH_TUNING, WITH_TUNING]
    assert verdicts[3:7] == [WITH_TUNING, NOT_REPRODUCED, WITH_TUNING, HOLDS]
    assert all("We tried" in claim.explanation for claim in found if claim.verdict == NOT_REPRODUCED)


def test_each_large_difference_has_a_reading():
    table = differences().set_index(["Problem", "Method"])
    assert table["Reading"]["C18", "A4"].startswith("Unexplained")
    assert table["Reading"].str.len().min() > 20 and ("C01", "A2") not in table.index


@pytest.mark.parametrize("name", PAPER_TABLES)
def test_every_row_of_the_paper_has_one_of_ours_under_it(name):
    table = compare_with_paper(name, recorded_summary(*PAPER_TABLES[name][1]))
    sources = " ".join(table["Source"]).replace("ours, tuned ours, tuned, 3 elites ours, untuned", "ours")
    assert re.fullmatch("(paper ours ?)+", sources)
    assert (table != "").all(axis=None)


def test_one_command_prints_a_table_beside_ours(capsys):
    assert main(["study", "table", "s2", "--format", "markdown"]) == 0
    paper, ours = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| C08 | A2")]
    assert "| paper | 25 | 100% | -1.348e-3 |" in paper and "| ours | 25 | 100% | -0.001348 |" in ours


def test_one_command_prints_every_verdict_and_the_matches_at_each_size(capsys):
    assert main(["study", "claims", "--format", "csv"]) == 0
    printed_lines = capsys.readouterr().out
    assert all(claim.statement in printed_lines for claim in claims())
    assert re.findall(r"^(\d+),\d+,tuned,2\d,", printed_lines, re.MULTILINE) == ["10", "30", "50", "100"]


@pytest.mark.slow
def test_the_recorded_critical_slopes_are_what_the_library_finds():
    recorded, fresh = recorded_slopes(), measure_slopes()
    assert critical_tolerances() == pytest.approx(recorded.set_index("problem")["critical_xi"].to_dict())
    assert recorded["problem"].tolist() == fresh["problem"].tolist()
    assert recorded["degenerate"].tolist() == fresh["degenerate"].tolist()
    unique = ~recorded["degenerate"]  # degenerate multipliers depend on where the run happens to end
    assert fresh["critical_slope"][unique].tolist() == pytest.approx(
        recorded["critical_slope"][unique].tolist(), rel=0.01
    )
