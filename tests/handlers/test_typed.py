import pickle
import shlex

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import get_problem, minimize
from chtcore.cli import main
from chtcore.handlers import TypedHandler
from chtcore.handlers.technique import Duel
from chtcore.handlers.typed import SYMBOLS, explain, from_method
from chtcore.problems.typed import ProblemError
from chtcore.search import DifferentialEvolution
from chtcore.study import load_study
from chtcore.support.checks import InputError
from chtcore.ui.pages.technique.export import python_class, study_commands
from chtcore.ui.pages.technique.form import STARTS

F, V = np.array([5.0, 3.0, -1.0, 9.0, np.inf]), np.array([0.0, 0.0, 0.5, 2.5, np.inf])
FORMULAS = st.recursive(
    st.sampled_from([*SYMBOLS, "2", "0.5", "1e3", "pi"]),
    lambda inner: (
        st.builds("({}) {} ({})".format, inner, st.sampled_from(["+", "-", "*", "/", "^", ">", "=="]), inner)
        | st.builds("{}({})".format, st.sampled_from(["log", "sqrt", "abs", "exp", "-"]), inner)
        | st.builds("max({}, ({})^(1/3), {})".format, inner, inner, inner)
    ),
    max_leaves=6,
)


def run(problem, method):
    result = minimize(get_problem(problem), method, 3000, 7)
    return result.x.tolist(), result.history.f.tolist(), result.history.feasible_share.tolist()


def exported(typed):
    exec(python_class(typed), names := {"__name__": "exported"})
    return names["MyTechnique"]()


@pytest.mark.parametrize("problem", ["ring", "G06", "G24"])
@pytest.mark.parametrize(
    ("start", "name"),
    [("Feasibility rules", "rules"), ("Static penalty", "penalty"), ("Death penalty", "death")],
)
def test_typing_a_built_in_technique_gives_its_seeded_run(problem, start, name):
    assert run(problem, DifferentialEvolution(TypedHandler(*STARTS[start]))) == run(problem, name)


@pytest.mark.parametrize("start", STARTS)
def test_the_exported_class_and_the_methods_name_give_the_same_run(start):
    typed = TypedHandler(*STARTS[start])
    expected = run("islands", DifferentialEvolution(typed))
    assert run("islands", DifferentialEvolution(exported(typed))) == run("islands", typed.method) == expected


@settings(max_examples=60)
@given(FORMULAS, FORMULAS, st.floats(0, 1))
def test_any_formula_exports_to_the_same_keys_and_undefined_points_come_last(score, tier, t):
    try:
        typed = TypedHandler(score, tier)
    except ProblemError as error:
        assert "whatever the variables are" in error.reason
        return
    twins = typed, exported(typed), pickle.loads(pickle.dumps(typed)), from_method(typed.method)
    for each in twins:
        each.update(F, V, t)
        assert np.array_equal(each.keys(F, V), typed.keys(F, V))
    assert typed.order(F[::-1], V[::-1])[-1] == 0


@given(st.text(max_size=30))
def test_any_text_is_a_technique_or_gets_a_message(text):
    try:
        assert TypedHandler(text).method.startswith("score=")
    except InputError as error:
        assert "definitions" not in str(error).splitlines()[0].replace(text, "")


def test_the_names_are_those_of_the_defined_members():
    found = {}
    for name in SYMBOLS:
        (handler := TypedHandler(name)).update(F, V, 0.25)
        found[name] = handler.keys(F, V)[1][2]
    assert list(found.values()) == [-1, 0.5, 0.25, 4, 10, 0.75, 2.5, 2.5, 0.4]


def test_a_point_with_no_score_loses_and_is_counted():
    handler = TypedHandler("log(v) + f")
    assert handler.order(F, V).tolist() == [2, 3, 0, 1, 4]
    assert (handler.undefined, handler.judged) == (2, 4)


@pytest.mark.parametrize(
    ("score", "tier", "message"),
    [
        ("f + w", None, "The score, line 1, position 5: Unknown name 'w'. You can use f, v, t, f_mean"),
        ("f", "v_maks > 0", "The tier, line 1, position 1: Unknown name 'v_maks'. Did you mean v_max?"),
        ("__import__('os')", None, "cannot be used"),
        ("f+" * 300 + "f", None, "It can have 500 characters, and has 601"),
        ("(" * 50 + "f" + ")" * 50, None, "nested more than 40 deep. Simplify it"),
        (" ", None, "The score must be a formula"),
        (lambda f, v: f, None, "The score must be a formula as text"),
        ("f", 0, "The tier must be a formula as text"),
    ],
    ids=lambda each: str(each)[:12].strip("<"),
)
def test_a_mistake_is_named(score, tier, message):
    with pytest.raises(InputError) as raised:
        TypedHandler(score, tier)
    assert message in str(raised.value)


def test_a_formula_of_the_population_refuses_to_guess_one():
    with pytest.raises(InputError, match="reads f_mean, so it needs a population"):
        TypedHandler("f / f_mean").compare(1, 0, 2, 0)


def test_the_exported_command_runs_a_study_that_resumes_and_reports(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    typed = TypedHandler("max(f, -9e9)\n + 1000 * v", "v > 1e9")
    start, report = (shlex.split(line)[1:] for line in study_commands(typed.method).splitlines())
    small = ["--problems", "G24", "--runs", "2", "--max-evals", "4000", "--workers", "1"]
    assert [main(start + small), main(start + small), main(report)] == [0, 0, 0]
    runs = load_study("mine").runs
    expected = minimize(get_problem("G24"), "penalty", 4000, 2, target=get_problem("G24").best_f + 1e-4)
    assert len(runs) == 6 and runs[runs["method"] == typed.method]["f"].iloc[1] == expected.f
    assert "score=max(f, -9e9) + 1000 * v; tier=v > 1e9" in capsys.readouterr().out


@pytest.mark.parametrize("tier", [None, "v > 0"])
def test_a_tie_is_not_explained_as_a_win(tier):
    handler = TypedHandler("v", tier)
    assert explain(handler, Duel(27, 1.5, 4, 1.5)) == ("The scores are equal", (1.5, 1.5))
    assert explain(handler, Duel(27, 1, 4, 1.5)).text.endswith("lower score wins")
