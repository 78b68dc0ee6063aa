"""The league must give each rival its due, and every text must say who is ahead of π."""

from dataclasses import replace

import pytest

from chtcore import get_problem, minimize
from chtcore.search.presets import rivals
from chtcore.study.evidence.league import STRONGER, league, league_runs, rivals_ahead
from chtcore.study.evidence.sources import recorded, recorded_summary
from chtcore.study.plan import READY_PLANS
from chtcore.study.summary import count_wins
from chtcore.study.tasks import expand, run_with_warnings
from chtcore.support.paths import DATA_FOLDER

METHODS = [*rivals.PRESETS, *rivals.VARIANTS]


@pytest.mark.parametrize(("problem", "same"), [("G08", "rules"), ("G11", "epsilon")])
def test_the_authors_epsilon_relaxes_only_where_there_is_an_equality(problem, same):
    first, second = (minimize(get_problem(problem), name, 2000) for name in ("epsilon-equalities", same))
    assert first.x.tolist() == second.x.tolist()


@pytest.mark.parametrize("method", METHODS)
def test_each_stronger_rival_is_recorded_whole_and_reruns_as_recorded(method):
    runs = recorded(STRONGER).runs.query("method == @method")
    (task,), _ = expand(replace(READY_PLANS["techniques"][1], problems=["G11"], methods=[method], runs=1))
    then, now = runs.query("problem == 'G11' and seed == 1").iloc[0], run_with_warnings(task)[0]
    assert len(runs) == 22 * 25 and (now.evaluations, now.f) == (
        then["evaluations"],
        pytest.approx(then["f"]),
    )


@pytest.mark.slow
def test_the_readme_and_the_manual_give_each_rival_that_is_ahead_of_pi():
    ahead, table = rivals_ahead(), league()
    assert list(ahead.index) == ["CHT5", "CHT4", "epsilon-equalities"]
    assert (ahead["sr"] > table["sr"]["CHT1"]).all() and (
        ahead["evaluations"] > table["evaluations"]["pi"]
    ).all()
    readme, manual = (
        (DATA_FOLDER.parent / name).read_text("utf-8") for name in ("README.md", "docs/results.md")
    )
    assert all(f"{table['sr'][name]:.1%}" in readme for name in (*ahead.index, "pi", "critical"))
    for name, row in table.drop(
        index=["CHT1", "CHT4", "CHT5", "rules", "epsilon", "critical", "adaptive"]
    ).iterrows():
        beats = ", ".join(row["beats"]) if len(row["beats"]) < 12 else f"{len(row['beats'])} problems"
        rate, lost = f"{row['sr']:.1%}".replace("100.0", "100"), "" if name == "pi" else len(row["loses"])
        assert (
            f"| `{name}` | {row['always_solved']} | {rate} | {row['evaluations']:,.0f} | {beats} | {lost} |"
            in manual
        )


@pytest.mark.slow
def test_the_manual_says_where_ranks_loses_on_cec_2017():
    summary = recorded_summary("ranks-d10", "no-tuning-cec2017", "cec2017-d10", "cec2017-authors-d10")
    manual = (DATA_FOLDER.parent / "docs" / "results.md").read_text("utf-8")
    for rival in ("A2", "adaptive", "A1-authors"):
        problems = summary[summary["method"].isin(["ranks", rival])].groupby("problem")
        signs = {
            name: count_wins(rows, "ranks").query("median == 1")["outcome"].item() for name, rows in problems
        }
        better, equal, worse = ([name for name in signs if signs[name] == sign] for sign in "+=−")
        row = next(line for line in manual.splitlines() if line.startswith(f"| `{rival}`, "))
        assert row.endswith(f"| {len(better)} | {len(equal)} | {', '.join(worse)} |")


def test_never_against_always_is_called_wherever_it_occurs():
    rates = league_runs().groupby(["method", "problem"])["success"].mean()
    gaps = rates.sub(rates["pi"], level="problem")
    called = [
        problem in league()["beats" if gap > 0 else "loses"][method]
        for (method, problem), gap in gaps[gaps.abs() == 1].items()
    ]
    assert len(called) > 30 and all(called)
