"""An answer is called proven only if it is."""

import itertools
import os
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.proofs import BOUNDS, BUDGET, outcome, random_case
from chtcore import Problem, Values, minimize
from chtcore.problems.linear.standard_output import without_lines_of_highs
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.search import Auto

pytestmark = pytest.mark.filterwarnings("error")

VARIABLES = "a in [-2, 3] integer\nb binary\nc in {0.5, 2, 7}\nd in [0, 0.4] step 0.1"
POINTS = list(itertools.product(range(-2, 4), (0, 1), (0.5, 2, 7), (0, 0.1, 0.2, 0.3, 0.4)))
TERMS = [
    *"abcd1", "d/3", "(a > 0)", "(c <= 2)", "(a == 1)", "(0 < d < 0.3)", "b*a", "(1 - b)*c", "abs(a - c)",
    "max(a, 10*d)", "min(a, b, c)", "(d >= 0.3)*(a + 2)",
]  # fmt: skip
SUMS = st.lists(
    st.tuples(st.sampled_from([-3, -1, -0.1, 0.3, 1, 2]), st.sampled_from(TERMS)), min_size=1, max_size=3
)
FORMULAS = SUMS.map(lambda terms: " + ".join(f"{factor}*{term}" for factor, term in terms))
RULES = st.tuples(FORMULAS, st.sampled_from([" <= ", " < ", " >= ", " == "]), FORMULAS).map("".join)


def solved(objective, variables, constraints="", **options):
    fields = {"objective": objective, "variables": variables, "constraints": constraints}
    problem = TypedProblem(from_fields(**{name: text.replace(";", "\n") for name, text in fields.items()}))
    return problem, minimize(problem, **options)


@pytest.mark.slow
@settings(max_examples=20)
@given(FORMULAS, st.lists(RULES, max_size=3))
def test_milp_agrees_with_trying_every_point(objective, rules):
    problem, result = solved(objective, VARIABLES, ";".join(rules))
    every = problem.evaluate(POINTS)
    assert result.proven and result.feasible == (every.violation == 0).any()
    assert not result.feasible or result.f == pytest.approx(every.f[every.violation == 0].min(), abs=1e-9)


@pytest.mark.parametrize(
    ("objective", "variables", "constraints", "f"),
    [
        ("x + y", "x free; y free", "3*x + 7*y >= 1; 7*x + 3*y >= 1", 0.2),
        ("1e-9*x + 2e-9*y", "x in [0, 1e-6]; y in [0, 1e-6]", "1e-8*x + 3e-8*y >= 2e-15", 4e-16 / 3),
        ("50*(q > 0) + q + 3*r", "q in [0, 99]; r in [0, 99]", "q + r >= 30", 80),
        ("abs(x - 1) + 2*abs(y + 2) + max(x, y)", "x in [-5, 5]; y in [-5, 5]", "", 1),
        ("-a", "a in [0, 9] integer", "0.33333*a == 1", -3),
    ],
)
def test_a_linear_problem_is_proven_at_once(objective, variables, constraints, f):
    _, result = solved(objective, variables, constraints)
    assert (result.proven, result.f) == (True, pytest.approx(f, rel=1e-9, abs=0))
    assert result.evaluations < 9 and "Proven" in result.message


def test_linear_constraints_that_contradict_each_other_prove_that_no_point_exists():
    _, result = solved("a^2", "a >= 0 integer; b >= 0 integer", "2*a + 4*b == 101")
    assert result.proven and result.message.startswith("Not feasible: no point meets every constraint")


@pytest.mark.parametrize(
    ("objective", "variables", "constraints"),
    [
        ("x + 10*(x <= 1)", "x in [0, 5]", ""),  # no least value
        ("q + 1000*y", "q in [0, 1e9]; y binary", "q <= 1e9*y; q >= 0.5"),  # beyond HiGHS's tolerances
        ("x", "x in [0, 1]", "x^2 >= 0.25; x <= 0.9"),
        ("x", "x in [0, 1]", "x == 0.5; x == 0.50001"),  # met within the tolerance only
    ],
)
@pytest.mark.slow
def test_what_milp_cannot_settle_goes_to_the_search(objective, variables, constraints):
    _, result = solved(objective, variables, constraints, max_evals=800)
    assert result.feasible and not result.proven and result.evaluations == 800


def test_few_points_are_all_tried_once():
    seen = []
    bounds = [Values([1, 5, 40]), (0, 9), (2, 2)]
    problem = Problem(
        lambda x: seen.append(tuple(x)) or np.sin(x.prod()), bounds, integer=[False, True, False]
    )
    result = minimize(problem, max_evals=30)
    assert (result.proven, result.stopped, len(seen), len(set(seen))) == (True, "converged", 30, 30)
    assert not minimize(problem, max_evals=29).proven


def test_starting_a_run_does_not_wait_for_milp(monkeypatch):
    problem, _ = solved("x", "x in [0, 1]", "x >= 0.25")
    monkeypatch.setattr("scipy.optimize.milp", pytest.fail)
    optimiser = Auto()
    optimiser.start(problem)
    assert optimiser.ask().tolist() == [[0.5]]


@pytest.mark.parametrize("is_plain", [False, True])
@pytest.mark.slow
def test_no_proof_of_a_random_piecewise_linear_problem_is_false(is_plain):
    outcomes = [outcome(random_case(seed, is_plain)) for seed in range(20)]
    assert set(outcomes) <= {"proven", "proven infeasible", "no proof"} and outcomes.count("no proof") <= 2


@pytest.mark.parametrize("seed", [100071, 100081, 100597, 100622, 100651, 100952, 100988, 101092, 101277])
def test_problems_on_which_a_big_m_misleads_highs(seed):
    assert outcome(random_case(seed)) in ("proven", "no proof")


@settings(max_examples=10)
@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_widening_the_bounds_never_makes_a_proven_answer_worse(seed):
    least = np.inf
    for bound in BOUNDS[::2]:
        result = minimize(replace(random_case(seed), bound=bound).problem(), max_evals=BUDGET, max_time=0.5)
        if result.proven:
            f = result.f if result.feasible else np.inf
            assert f <= least or f == pytest.approx(least, rel=1e-6, abs=1e-6)
            least = min(least, f)


@pytest.mark.parametrize("bound", [100, 1e3, 1e4, 1e7, "inf"])
def test_staying_away_from_a_value_is_proven_at_any_bound(bound):
    variables = f"a in [0, {bound}] integer; b in [0, {bound}]"
    _, result = solved("a + b", variables, "abs(100*a + 7*b - 0.1) >= 0.05")
    assert (result.f, result.proven) == (0, True)


@pytest.mark.parametrize("bound", [100, 1e7])
def test_many_fixed_charges_are_proven_however_lazy_the_bounds(bound):
    names = [f"q{i}" for i in range(9)]
    cost = " + ".join(f"{9 - i}*{q} + {40 * i}*({q} > 0)" for i, q in enumerate(names))
    rules = [f"{' + '.join(names)} >= 75.5", *(f"{q} <= 30" for q in names)]
    _, result = solved(cost, ";".join(f"{q} in [0, {bound}]" for q in names), ";".join(rules))
    assert (result.f, result.proven) == (pytest.approx(9 * 15.5 + 8 * 30 + 7 * 30 + 120), True)


def test_a_large_cost_does_not_hide_a_whole_unit():
    _, result = solved("a - b + (a <= b)", "a in [1e7, 2e7]; b in [0, 1e7]", max_evals=BUDGET)
    assert not result.proven or result.f < 1e-3


def test_the_lines_of_highs_are_dropped_and_others_are_kept(capfd):
    with without_lines_of_highs():
        os.write(
            1, b"before\nHighsMipSolverData::transformNewIntegerFeasibleSolution tmpSolver.run();\nafter"
        )
    assert capfd.readouterr().out == "before\nafter"
