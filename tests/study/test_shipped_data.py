import itertools
import re

import pytest

from chtcore.cli import main
from chtcore.paths import DATA_FOLDER
from chtcore.study.beside import PAPER_TABLES, beside
from chtcore.study.claims import HOLDS, NOT_REPRODUCED, WITH_TUNING, claims
from chtcore.study.differences import differences
from chtcore.study.plan import A_METHODS, CHT_METHODS, READY_PLANS
from chtcore.study.reports import overview
from chtcore.study.sources import printed, printed_summary, recorded, recorded_summary
from chtcore.study.summary import INDICATORS, STATISTICS
from chtcore.study.tasks import expand, perform

NUMBER = r"-?\d+(\.\d+)?(e[-+]?\d+)?"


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


def test_our_counting_rule_gives_the_papers_counts_from_its_own_statistics():
    table = beside("5", printed_summary(10)).query("`A1 against` == 'A3'").drop(columns="Source")
    assert table[::2].to_numpy().tolist() == table[1::2].to_numpy().tolist()


@pytest.mark.parametrize("name", READY_PLANS)
def test_each_ready_plan_is_recorded_whole_with_its_command(name):
    study, plan = recorded(name), READY_PLANS[name][1]
    assert study.missing == 0 and study.command.startswith(f"cht study run {name} ")
    assert (tuple(study.settings["problems"]), tuple(study.settings["methods"])) == (
        plan.problems,
        plan.methods,
    )
    assert study.settings["runs"] >= (5 if plan.dim > 30 else 25)
    assert set(study.runs["instance"]) <= {"", "official"}


def test_the_recorded_results_are_small():
    assert sum(path.stat().st_size for path in (DATA_FOLDER / "results").rglob("*")) < 5_000_000


@pytest.mark.parametrize("name", ["cec2006", "no-tuning"])
def test_the_recorded_results_are_those_of_todays_code(name):
    plan = READY_PLANS[name][1]
    tasks = [task for task in expand(plan)[0] if task.case.name in ("G06", "G24")]
    then = recorded(name).runs.query("problem in ('G06', 'G24')")["evaluations"].mean()
    now = sum(perform(task).evaluations for task in tasks) / len(tasks)
    assert now == pytest.approx(then, rel=0.05)  # another processor may round differently


def test_the_recorded_results_meet_their_targets():
    assert overview(recorded("cec2006").runs).set_index("method")["sr"]["CHT5"] >= 0.95
    ours = overview(recorded("no-tuning").runs).set_index("method")
    assert ours["sr"]["adaptive"] >= 0.98 and ours["evaluations"]["adaptive"] <= 70_000
    assert ours["sr"]["auto"] == 1 and ours["evaluations"]["auto"] <= 20_000


def test_the_verdicts_on_cec_2006_and_fig_14():
    verdicts = [claim.verdict for claim in claims()]
    assert (*verdicts[:3], verdicts[6]) == (NOT_REPRODUCED, WITH_TUNING, WITH_TUNING, HOLDS)


def test_each_large_difference_has_a_reading():
    table = differences().set_index(["Problem", "Method"])
    assert table["Reading"]["C18", "A4"].startswith("Unexplained")
    assert table["Reading"].str.len().min() > 20 and ("C01", "A2") not in table.index


@pytest.mark.parametrize("name", PAPER_TABLES)
def test_every_row_of_the_paper_has_one_of_ours_under_it(name):
    table = beside(name, recorded_summary(PAPER_TABLES[name][1]))
    assert table["Source"].tolist() == ["paper", "ours"] * (len(table) // 2)
    assert (table != "").all(axis=None)


def test_one_command_prints_a_table_beside_ours(capsys):
    assert main(["study", "table", "s2", "--format", "markdown"]) == 0
    paper, ours = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| C08 | A2")]
    assert "| paper | 25 | 100% | -1.348e-3 |" in paper and "| ours | 25 | 100% | -0.001348 |" in ours
