"""A study takes a user's own handler and labels, and reports Friedman ranks and a run-length figure."""

import csv
import io
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

from chtcore import InputError, get_problem, minimize
from chtcore.cli import main
from chtcore.study import Plan, load_study, run_study
from chtcore.study.reports import report
from chtcore.study.store import runs_table
from chtcore.study.tasks import RunRecord

SOURCE = """
from chtcore.handlers import Handler

class Mine(Handler):
    def compare(self, f1, violation1, f2, violation2):
        return f1 - f2 if violation1 == violation2 else violation1 - violation2

class Needy(Mine):
    def __init__(self, weight): ...
"""
LABELS = ["=1+1 <b>&", "1e-05", "α_1 = 3%"]
PLAN = Plan(["boundary", "G08"], ["my_rule:Mine", "rules", "alpha=1;beta=1;cuts=duels"], 2, max_evals=3000)


@pytest.fixture(autouse=True)
def folder_with_a_rule(tmp_path, monkeypatch):
    (tmp_path / "my_rule.py").write_text(SOURCE, "utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [each for each in sys.path if each])
    yield
    sys.modules.pop("my_rule", None)


def test_an_own_handler_runs_by_its_import_path_and_is_not_resumed_once_changed():
    runs = run_study(PLAN, "out", workers=1).runs.groupby("method")["f"].agg(list)
    assert runs["my_rule:Mine"] == runs["rules"] and len(runs) == 3
    Path("my_rule.py").write_text(SOURCE.replace("f1 - f2", "2 * (f2 - f1)"), "utf-8")
    with pytest.raises(InputError, match="the code of my_rule:Mine has changed"):
        run_study(PLAN, "out", workers=1)


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent:Mine", "No module named"),
        ("my_rule.py:Mine", "Write mine:MyRule"),
        ("my_rule:Other", "no attribute"),
        ("my_rule:Needy", "weight"),
        ("math:pi", "not a subclass of Handler"),
    ],
)
def test_a_bad_import_path_is_refused_before_anything_is_written(path, cause):
    with pytest.raises(InputError, match=cause):
        run_study(Plan(["ring"], [path]), "out")
    assert not Path("out").exists()


def test_only_a_study_imports_a_handler():
    with pytest.raises(InputError, match="Unknown method"):
        minimize(get_problem("ring"), "my_rule:Mine")
    assert "my_rule" not in sys.modules


def test_labels_stay_text_in_every_report_and_in_the_figure(capsys):
    options = ["--problems", *PLAN.problems, "--methods", *PLAN.methods, "--labels", *LABELS, "--runs", "2"]
    assert main(["study", "run", *options, "--max-evals", "3000", "--workers", "1", "--out", "out"]) == 0

    def printed(*options):
        capsys.readouterr()
        assert main(["study", "report", "out", "--table", "friedman", *options]) == 0
        return capsys.readouterr().out

    rows = list(csv.DictReader(io.StringIO(printed("--format", "csv", "--first", "rules"))))
    assert {row["method"]: bool(row["p_holm"]) for row in rows} == {
        "'=1+1 <b>&": True,
        "1e-05": False,
        LABELS[2]: True,
    }
    latex = printed("--format", "latex", "--first", LABELS[2], "--figure", "lengths.html")
    assert all(f"\n{text} & " in latex for text in (r"=1+1 $<$b$>$\&", "1e-05", r"$\alpha$\_1 = 3\%"))
    assert '"name":"=1+1 &lt;b&gt;&amp;"' in Path("lengths.html").read_text("utf-8")
    for figure, cause in (("lengths.pdf", ".html"), ("absent/lengths.html", "Cannot write")):
        assert main(["study", "report", "out", "--figure", figure]) != 0 and cause in capsys.readouterr().err


@pytest.mark.parametrize("labels", [["a"], ["a", "A"], ["a", " "], ["a", "b" * 61], ["a", "b", "c"]])
def test_bad_labels_are_refused(labels):
    with pytest.raises(InputError, match="label"):
        Plan(["ring"], ["pi", "rules"], labels=labels)


def test_a_stored_study_can_be_labelled_later_and_keeps_its_runs():
    shutil.copytree(Path(__file__).parent / "stored" / "format_1", "old")
    before = load_study("old")
    plan = Plan(**before.settings)
    run_study(replace(plan, labels=["first", "second"]), "old", workers=1)
    after = run_study(plan, "old", workers=1)
    assert after.runs.equals(before.runs) and set(after.labelled_runs["method"]) == {"first", "second"}


def runs_with(lengths):
    return runs_table(
        [
            RunRecord(f"P{i}", 2, "", False, method, 1, 1000, count, 0.0, 0.0, True, True, "target")
            for method, counts in lengths.items()
            for i, count in enumerate(counts)
        ]
    )


def test_friedman_ranks_agree_with_scipy_ties_included_and_skip_an_unfinished_problem():
    lengths = {"a": [1, 2, 5, 1, 3, 1], "b": [2, 2, 6, 3, 2, 2], "c": [3, 4, 4, 3, 9, 3]}
    table = report(runs_with(lengths | {"a": [*lengths["a"], 999]}), "friedman").set_index("method")
    assert table["mean_rank"].tolist() == pytest.approx(pd.DataFrame(lengths).rank(axis=1).mean().tolist())
    assert table["p_friedman"].tolist() == pytest.approx(
        [stats.friedmanchisquare(*lengths.values()).pvalue] * 3
    )
    gap = (table["mean_rank"]["c"] - table["mean_rank"]["a"]) / (3 * 4 / 36) ** 0.5
    assert table["p_holm"]["c"] == pytest.approx(2 * 2 * stats.norm.sf(gap)) and set(table["problems"]) == {6}


def test_methods_that_always_tie_do_not_differ():
    table = report(runs_with({"a": [1, 2], "b": [1, 2]}), "friedman")
    assert table["mean_rank"].tolist() == [1.5, 1.5] and set(table["p_friedman"]) == {1}
