import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, Problem, minimize, pi
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Pi, StaticPenalty, StochasticRanking
from chtcore.method import Schedule, theta
from chtcore.search import DifferentialEvolution
from chtcore.support.checks import InputError

F = np.array([5.0, 3.0, 1.0, 4.0, -9.0])
VIOLATION = np.array([0.0, 0.0, 0.5, 0.25, 2.0])


def fixed_pi(xi=1.0, f_range=1.0, v_max=1.0):
    return Pi(Schedule("constant", xi_max=xi), f_range, v_max)


def population(seed, size=30):
    rng = np.random.default_rng(seed)
    return rng.random(size), rng.random(size) * rng.integers(0, 2, size)


DETERMINISTIC = [
    FeasibilityRules(),
    StaticPenalty(),
    EpsilonLevel(0.3),
    fixed_pi(),
    fixed_pi(1e-20),
    fixed_pi(1e-300),
]
EVERY = [*DETERMINISTIC, StochasticRanking(0), StochasticRanking(), StochasticRanking(1)]


@pytest.mark.parametrize(
    ("handler", "order"),
    [
        (FeasibilityRules(), [1, 0, 3, 2, 4]),
        (StaticPenalty(1), [4, 2, 1, 3, 0]),
        (StaticPenalty(1000), [1, 0, 3, 2, 4]),
        (EpsilonLevel(0.5), [2, 1, 3, 0, 4]),
        (EpsilonLevel(0), [1, 0, 3, 2, 4]),
        (fixed_pi(), [1, 0, 4, 2, 3]),
        (fixed_pi(0.1), [1, 0, 2, 3, 4]),
        (StochasticRanking(0), [1, 0, 3, 2, 4]),
        (StochasticRanking(1), [4, 2, 1, 3, 0]),
    ],
    ids=str,
)
def test_each_technique_orders_a_worked_example(handler, order):
    assert handler.order(F, VIOLATION).tolist() == order


@pytest.mark.parametrize("handler", DETERMINISTIC, ids=str)
def test_comparing_and_ordering_agree(handler):
    f, violation = population(1)
    place = np.argsort(handler.order(f, violation))
    verdicts = handler.compare(f[:, None], violation[:, None], f, violation)
    assert (verdicts == np.sign(np.subtract.outer(place, place))).all()


@pytest.mark.parametrize("handler", EVERY, ids=str)
def test_equal_solutions_tie_and_keep_their_order(handler):
    assert handler.compare([2, 2], [0, 1], [2, 2], [0, 1]).tolist() == [0, 0]
    assert handler.order([2, 2, 2], [1, 1, 1]).tolist() == [0, 1, 2]
    assert handler.order([], []).tolist() == []


@pytest.mark.parametrize("handler", EVERY, ids=str)
@pytest.mark.parametrize("undefined", [(np.nan, 0), (-np.inf, 0), (0, np.nan), (0, np.inf), (0, -np.inf)])
def test_an_undefined_solution_loses_even_to_one_whose_score_overflows(handler, undefined):
    worst = 1e308, 1e308
    assert (handler.compare(*worst, *undefined), handler.compare(*undefined, *worst)) == (-1, 1)
    assert handler.compare(*undefined, np.nan, np.nan) == 0
    assert handler.order(*zip(undefined, worst, (0, 0), strict=True)).tolist() == [2, 1, 0]


@pytest.mark.parametrize("handler", [FeasibilityRules(), EpsilonLevel(0.3), fixed_pi(0.4)], ids=str)
def test_the_formula_for_kernels_gives_the_same_keys(handler):
    formula, parameter = handler.formula()
    np.testing.assert_array_equal(formula(F, VIOLATION, parameter), handler.keys(F, VIOLATION))


def test_a_subclass_with_new_keys_does_not_inherit_the_formula():
    class ByObjective(FeasibilityRules):
        def keys(self, f, violation):
            return f, f

    assert ByObjective().formula() is None


@given(st.floats(1e-4, 1), st.floats(1e-3, 1e3), st.floats(1e-3, 1e3), st.integers(0, 99))
def test_pi_gives_the_order_of_the_score_and_the_verdicts_of_the_criterion(xi, f_range, v_max, seed):
    f, violation = population(seed) * np.array([[f_range], [v_max]])
    handler, grid = fixed_pi(xi, f_range, v_max), Grid(xi=xi, f_range=f_range, v_max=v_max)
    assert handler.order(f, violation).tolist() == np.argsort(-pi(f, violation, xi, f_range, v_max)).tolist()
    z = theta(violation[:-1], v_max) - theta(violation[1:], v_max)
    assert (
        handler.compare(f[:-1], violation[:-1], f[1:], violation[1:]) == grid.verdict(f[:-1] - f[1:], z)
    ).all()


def test_pi_ties_on_the_line():
    assert fixed_pi(0.5).compare(1.0, 0.25, 0.5, 0.5) == 0


@pytest.mark.parametrize("xi", [1e-9, 1e-30, 1e-199, 1e-201, 5e-324])
def test_pi_becomes_the_feasibility_rules_as_xi_vanishes(xi):
    f, violation = population(2)
    assert fixed_pi(xi).order(f, violation).tolist() == FeasibilityRules().order(f, violation).tolist()


def test_given_scales_stay_while_xi_falls():
    handler = Pi(Schedule(p=1), f_range=10, v_max=4)
    handler.update(F, VIOLATION, 0.5)
    assert (handler.xi, handler.slope) == (0.5, 0.5 * 4 / 10)


def test_sampled_scales_leave_out_undefined_points_and_then_stay():
    handler = Pi(Schedule("constant"), samples=6)
    handler.calibrate(np.append(F, np.inf), np.append(VIOLATION, np.inf))
    handler.update(*population(1), 0.5)
    assert handler.slope == pytest.approx(2 / 14)


def test_a_run_spends_the_samples_from_its_budget():
    seen = []
    problem = Problem(lambda x: seen.append(x[0]) or 10 * x[0], [(0, 1)], lambda x: 2 * x[0])
    handler = Pi(Schedule("constant"), samples=200)
    assert minimize(problem, DifferentialEvolution(handler), 300).evaluations == len(seen) == 300
    assert handler.slope == pytest.approx(2 * max(seen[:200]) / (10 * np.ptp(seen[:200])))


def test_scales_from_the_population_are_the_spreads_of_its_defined_infeasible_members():
    handler = Pi()
    handler.update(np.append(F, np.inf), np.append(VIOLATION, np.inf), 0.0)
    assert handler.slope == pytest.approx(0.5 * 1.75 / 13)


@pytest.mark.parametrize(
    ("f", "violation"),
    [([1, 2], [0, 0]), ([1, 2], [0, 1]), ([1, 1], [1, 2]), ([1, 2], [1, 1]), ([np.inf], [np.inf])],
)
def test_a_population_without_spread_keeps_the_last_scales(f, violation):
    handler = Pi()
    handler.update(F, VIOLATION, 0.0)
    slope = handler.slope
    handler.update(np.array(f, float), np.array(violation, float), 0.0)
    assert handler.slope == slope


def test_scales_from_the_population_make_the_units_irrelevant():
    f, violation = population(3)
    orders = []
    for f_unit, v_unit in ((1, 1), (1e75, 1e-9)):
        handler = Pi()
        handler.update(f * f_unit, violation * v_unit, 0.1)
        orders.append(handler.order(f * f_unit, violation * v_unit).tolist())
    assert orders[0] == orders[1] != FeasibilityRules().order(f, violation).tolist()


def test_epsilon_starts_a_fifth_of_the_way_up_and_falls_to_zero_at_the_cutoff():
    handler, violation = EpsilonLevel(), np.arange(40.0, 0, -1)
    levels = []
    for progress in (0.0, 0.1, 0.2, 0.9):
        handler.update(violation, violation + 100 * progress, progress)
        levels.append(handler.epsilon)
    assert levels == pytest.approx([8, 8 / 32, 0, 0])


def test_epsilon_is_never_set_by_an_undefined_point():
    handler = EpsilonLevel()
    handler.update(np.full(10, np.inf), np.full(10, np.inf), 0.0)
    assert handler.epsilon == 0


def test_stochastic_duels_are_won_as_often_as_the_stated_chance():
    handler = StochasticRanking(0.3)
    wins = handler.compare(np.zeros(20_000), 1, 1, 0) < 0
    assert wins.mean() == pytest.approx(0.3, abs=0.01)
    chances = handler.win_chance([0, 1, 0, 0, np.nan], [1, 0, 0, 1, 0], [1, 0, 1, 0, 1], [0, 1, 1, 1, 1])
    assert chances.tolist() == pytest.approx([0.3, 0.7, 1, 0, 0])


def test_stochastic_ranking_keeps_feasible_solutions_in_order_of_f():
    f = population(4)[0]
    assert StochasticRanking().order(f, np.zeros_like(f)).tolist() == np.argsort(f).tolist()


@pytest.mark.parametrize("kind", [Pi, EpsilonLevel, StochasticRanking, FeasibilityRules, StaticPenalty])
def test_each_technique_solves_a_problem_and_forgets_it_before_the_next_run(kind):
    problem = Problem(
        lambda x: (x**2).sum(axis=1), [(-2, 2)] * 2, lambda x: 1 - x.sum(axis=1), vectorized=True
    )
    optimiser = DifferentialEvolution(kind(0.1) if kind is StochasticRanking else kind())
    first = minimize(problem, optimiser, 8000, seed=1)
    minimize(problem, optimiser, 500, seed=2)
    assert first.feasible and first.f == pytest.approx(0.5, abs=0.02)
    assert minimize(problem, optimiser, 8000, seed=1).x.tolist() == first.x.tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Pi(0.5), "must be a Schedule"),
        (lambda: Pi(f_range=1), "both f_range and v_max"),
        (lambda: Pi(f_range=1, v_max=1, samples=5), "or samples"),
        (lambda: Pi(f_range=0, v_max=1), "f_range must be"),
        (lambda: Pi(samples=-1), "samples must be"),
        (lambda: StaticPenalty(0), "weight must be"),
        (lambda: EpsilonLevel(-1), "level must be"),
        (lambda: EpsilonLevel(cutoff=0), "cutoff must be"),
        (lambda: StochasticRanking(1.5), "probability must be"),
        (lambda: Pi().compare(5, -1, 0, 0), "cannot be negative"),
        (lambda: StochasticRanking().order([1, 2], [0, -1]), "cannot be negative"),
        (lambda: FeasibilityRules().order([1, 2], [1, 2, 3]), "matching shapes"),
    ],
)
def test_bad_input_gets_a_clear_message(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_stochastic_ranking_gives_the_same_order_when_it_is_compiled(monkeypatch):
    f, violation = np.random.default_rng(1).integers(0, 5, (2, 60)).astype(float)
    plain = StochasticRanking().order(f, violation)
    monkeypatch.setattr("chtcore.handlers.stochastic.COMPILED_ABOVE", 0)
    assert StochasticRanking().order(f, violation).tolist() == plain.tolist()
