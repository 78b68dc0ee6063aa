import signal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, Pi, StaticPenalty, StochasticRanking
from chtcore.search import (
    CmaEs,
    DifferentialEvolution,
    EpsilonDE,
    LShade44,
    ParticleSwarm,
    SimulatedAnnealing,
    de,
)
from chtcore.search.history import MAX_RECORDS
from chtcore.search.optimisers.compiled_loop import MAX_GENERATIONS
from chtcore.search.optimisers.variation import three_others
from chtcore.search.presets import PRESETS, build_preset
from chtcore.search.run.loop import Run
from chtcore.support.checks import InputError

HANDLERS = [Pi, FeasibilityRules, EpsilonLevel, StaticPenalty, StochasticRanking]


def watched():
    """A problem with an equality and a fixed variable, and every point that it was asked about."""
    seen = []

    def objective(x):
        seen.append(x.copy())
        return x[:, 0] ** 2 + (x[:, 1] - 1) ** 2

    return Problem(
        objective, [(-1, 1), (0, 0.4), (2, 2)], equalities=[lambda x: x[:, 1] - x[:, 0] ** 2], vectorized=True
    ), seen


@pytest.mark.parametrize("method", PRESETS)
@pytest.mark.parametrize("budget", [1, 7, 3001])
def test_every_evaluation_is_counted_inside_the_box_and_the_best_ever_is_returned(method, budget):
    problem, seen = watched()
    result = minimize(problem, method, budget)
    points = np.concatenate(seen)
    assert len(points) == result.evaluations <= budget
    assert ((problem.lower <= points) & (points <= problem.upper)).all()
    values = problem.evaluate(points)
    assert (result.violation, result.f) == min(zip(values.violation, values.f, strict=True))


@pytest.mark.parametrize("method", PRESETS)
@pytest.mark.slow
def test_a_seed_gives_one_run_however_it_is_cut(method):
    problem = get_problem("G05")
    whole, run = minimize(problem, method, 4000, seed=3), Run(problem, method, 4000, 3)
    while not run.stopped:
        run.advance(run.evaluations + 97)
    assert run.result().to_dict() == whole.to_dict() != minimize(problem, method, 4000, seed=4).to_dict()


@pytest.mark.parametrize("method", ["CHT1", "CHT2", "CHT3", "printed", "A1", "A3"])
@pytest.mark.parametrize(("name", "target"), [("G05", None), ("G13", 0.06), ("G22", None), ("C21", None)])
@pytest.mark.slow
def test_the_compiled_loop_is_the_same_run_as_single_steps(method, name, target, monkeypatch):
    problem, calls, compiled = get_problem(name), [], de.compiled_loop
    monkeypatch.setattr(de, "compiled_loop", lambda: calls.append(1) or compiled())
    fast = minimize(problem, method, 60_020, target=target)
    assert calls
    monkeypatch.setattr(problem, "_batch_kernel", lambda: None)
    assert fast.to_dict() == minimize(problem, method, 60_020, target=target).to_dict()


def test_a_run_with_elites_uses_the_compiled_loop_once_it_is_feasible(monkeypatch):
    test_the_compiled_loop_is_the_same_run_as_single_steps("A1-elites", "C21", None, monkeypatch)


def test_ctrl_c_during_the_compiled_loop_keeps_its_evaluations(monkeypatch):
    compiled = de.compiled_loop
    monkeypatch.setattr(de, "compiled_loop", lambda: signal.raise_signal(signal.SIGINT) or compiled())
    result = minimize(get_problem("G06"), "CHT2", 10**9)
    assert (result.stopped, result.feasible, result.evaluations) == (
        "interrupted",
        True,
        40 * (1 + MAX_GENERATIONS),
    )


@pytest.mark.parametrize(
    "optimiser", [DifferentialEvolution, ParticleSwarm, SimulatedAnnealing, LShade44, CmaEs]
)
@pytest.mark.parametrize("handler", HANDLERS)
def test_any_optimiser_works_with_any_handler(optimiser, handler):
    problem = get_problem("G24")
    result = minimize(problem, optimiser(handler()), 12_000)
    assert result.feasible
    assert result.f - problem.best_f < (0.5 if handler is StochasticRanking else 0.02)


def test_ask_and_tell_give_the_same_run_as_minimize():
    problem, optimiser = get_problem("G06"), DifferentialEvolution(FeasibilityRules())
    optimiser.start(problem, 2000, seed=2)
    for _ in range(50):
        optimiser.tell(problem.evaluate(optimiser.ask()))
    assert optimiser.members.cost.min() == minimize(problem, "CHT2", 2000, seed=2).f


def test_techniques_start_from_the_same_population():
    firsts = []
    for handler in HANDLERS:
        optimiser = DifferentialEvolution(handler())
        optimiser.start(get_problem("G06"), seed=9)
        firsts.append(optimiser.ask())
    assert all(np.array_equal(first, firsts[0]) for first in firsts)


@pytest.mark.parametrize("mutation", ["rand", "randrl"])
def test_compiled_selection_agrees_with_a_handler_written_in_numpy(mutation):
    class Rules(Handler):
        def keys(self, f, violation):
            return violation, f

    runs = [
        DifferentialEvolution(each, mutation=mutation, final_population=4)
        for each in (Rules(), FeasibilityRules())
    ]
    first, second = (minimize(get_problem("G07"), run, 3000).x for run in runs)
    assert first.tolist() == second.tolist()


@given(st.integers(0, 2**64 - 1), st.integers(4, 50), st.data())
def test_donors_differ_from_each_other_and_from_the_parent(state, count, data):
    member = data.draw(st.integers(0, count - 1))
    with np.errstate(over="ignore"):
        donors = three_others(np.array([state], dtype=np.uint64), count, member)
    assert len({*donors, member}) == 4 and all(0 <= donor < count for donor in donors)


@pytest.mark.parametrize(("crossover", "expected"), [("exp", (1 - 0.9**10) / 0.1), ("bin", 1 + 9 * 0.9)])
def test_crossover_takes_as_many_coordinates_as_theory_says(crossover, expected):
    problem, optimiser = get_problem("G07"), DifferentialEvolution(population=5000, crossover=crossover)
    optimiser.start(problem)
    parents = optimiser.ask()
    optimiser.tell(problem.evaluate(parents))
    assert (optimiser.ask() != parents).sum(axis=1).mean() == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("method", "first"), [("A2", 40), ("A4", 180)])
def test_the_population_shrinks_on_a_straight_line_to_four(method, first):
    run = Run(get_problem("G07"), method, 20_000, 1)
    run.advance(10_000)
    assert len(run.optimiser.members) == pytest.approx((first + 4) / 2, abs=1)
    run.advance(20_000)
    assert len(run.optimiser.members) == 4


def test_lshade44_beats_plain_de_on_a_large_problem_whose_variables_interact():
    problem = get_problem("C01", dim=30)
    assert minimize(problem, "A4", 200_000).f < 1e-3 * minimize(problem, "CHT2", 200_000).f


def test_repair_reaches_linear_equalities_in_one_generation():
    problem = Problem(
        lambda x: x @ x, [(-5, 5)] * 4, equalities=[lambda x: x[0] + 2 * x[1] - 1, lambda x: x[2] - x[3]]
    )
    assert minimize(problem, EpsilonDE(repair_rate=1), 300).feasible
    assert not minimize(problem, EpsilonDE(), 300).feasible


def test_cht5_keeps_epsilon_at_zero_only_without_equalities():
    assert not minimize(get_problem("G06"), "CHT5", 2000).history.epsilon.any()
    assert minimize(get_problem("G05"), "CHT5", 2000).history.epsilon[0] > 0


def test_history_is_thinned():
    history = minimize(get_problem("G06"), "CHT2", 2_000_000).history
    assert len(history) <= MAX_RECORDS and history.evaluations[-1] == 2_000_000


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: get_problem("G6"), "Did you mean G"),
        (lambda: minimize(get_problem("G06"), "CHT9"), "Unknown method 'CHT9'"),
        (
            lambda: minimize(get_problem("G06"), "CHT1", max_evals=0),
            "max_evals must be a whole number from 1",
        ),
        (lambda: minimize("G06"), "use get_problem"),
        (lambda: DifferentialEvolution(population=3), "population must be"),
        (lambda: DifferentialEvolution(final_population=41), "from 4 to 40"),
        (lambda: DifferentialEvolution().ask(), "Call start"),
        (lambda: EpsilonDE(Pi()), "EpsilonLevel"),
    ],
)
def test_bad_arguments_get_a_message(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("name", "dim", "xi_halfway", "first_slope"),
    [("C08", 30, 1e-4 / 32, 1e-4 * 24_800_000 / 100), ("C19", 10, 1, 1100 / 110)],  # C19 has p = 0
)
def test_a1_authors_has_the_authors_settings_for_each_problem_and_size(name, dim, xi_halfway, first_slope):
    handler = build_preset("A1-authors", get_problem(name, dim)).handler
    assert (handler.schedule.at(0.5), handler.slope) == pytest.approx((xi_halfway, first_slope))


def test_elites_change_a_run_only_until_a_point_is_feasible():
    def ends(name):
        return [minimize(get_problem(name), method, 3000).f for method in ("A1-authors", "A1-elites")]

    feasible_from_the_start, never_feasible = ends("C01"), ends("C19")
    assert len(set(feasible_from_the_start)) == 1 and len(set(never_feasible)) == 2
