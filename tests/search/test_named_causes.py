"""Where no budget would help, a run names the cause. And a report says what a tolerance has bought."""

import pytest

from chtcore import get_problem, load_problem, minimize
from chtcore.cli import main
from chtcore.problems.report import report
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.study import Plan, run_study

LOGARITHM = "score=f+100*log(v)"


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (LOGARITHM, ("score was undefined", ", v = 0.")),
        ("score=f; tier=sqrt(-1 - v)", ("score or tier was undefined (NaN or infinite) for 720 of 720",)),
        ("score=f + v/(t > 0.5)", ("t = 0.",)),
    ],
)
def test_an_undefined_score_is_named_in_place_of_the_budget(method, words):
    result = minimize(get_problem("boundary"), method, 400)
    assert all(each in result.message for each in words) and "Raise the budget" not in result.message


def test_a_score_is_not_blamed_where_only_the_problem_is_undefined(reference):
    problem = load_problem(reference / "problems" / "undefined_region.toml")
    assert minimize(problem, "score=f+100*log(1 + v)", 400).warnings == ()


def test_the_commands_and_a_study_name_it_too(tmp_path, capsys):
    main(["solve", "boundary", "--method", LOGARITHM, "--max-evals", "400"])
    assert "score was undefined" in capsys.readouterr().out
    options = ["--runs", "2", "--max-evals", "400", "--workers", "1", "--out", str(tmp_path / "a")]
    main(["study", "run", "--problems", "boundary", "--methods", LOGARITHM, "pi", *options])
    assert capsys.readouterr().err.count(f"Warning: {LOGARITHM} on boundary, seed 1: The technique's") == 1
    with pytest.warns(UserWarning, match="score was undefined"):
        run_study(Plan(["boundary"], [LOGARITHM], runs=1, max_evals=400), tmp_path / "b", workers=1)


def test_any_method_that_runs_away_says_so(reference):
    away = minimize(load_problem(reference / "problems" / "no_maximum.toml"), "pi", 6000)
    assert "may be unbounded" in away.message and "Raise the budget" not in away.message
    far = from_fields(sense="maximize", objective="x*y", variables="x, y >= 0", constraints="x + y <= 1e6")
    assert minimize(TypedProblem(far), "rules", 6000).warnings == ()


@pytest.mark.parametrize(
    ("sense", "objective", "exact"), [("maximize", "x*y", 720000), ("minimize", "9 - x*y", -719991)]
)
def test_a_report_says_what_f_would_be_without_the_tolerance(sense, objective, exact):
    fields = {"variables": "x, y in [0, 2400]", "constraints": "2x + y == 2400\nx <= 900"}
    problem = TypedProblem(from_fields(sense=sense, objective=objective, **fields))
    told = report(problem, result := minimize(problem, max_evals=300))
    assert abs(result.f - exact) == pytest.approx(0.06) and told.about_tolerance.endswith(
        f"about {exact} here."
    )
    assert [(row.off_by, row.tolerance) for row in told.constraints] == [
        (None, None),
        pytest.approx((1e-4, 1e-4)),
    ]
    assert "off by 0.0001 2x + y == 2400 (tolerance 0.0001)" in " ".join(told.text().split())


def test_an_exact_answer_gets_no_remark(reference):
    problem = load_problem(reference / "problems" / "transport.toml")
    assert report(problem, minimize(problem)).about_tolerance == ""
