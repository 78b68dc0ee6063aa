"""The field's other techniques, against values worked out by hand from their sources' formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import (
    TECHNIQUES,
    AdaptivePenalty,
    AugmentedLagrangian,
    CriticalPenalty,
    CriticalPi,
    DeathPenalty,
    DynamicPenalty,
    SelfAdaptivePenalty,
)
from chtcore.handlers.technique import Duel, Scales
from chtcore.problems import Evaluation
from chtcore.search import CmaEs, DifferentialEvolution, ParticleSwarm, SimulatedAnnealing
from chtcore.search.run.loop import Run
from chtcore.solutions import rank, read_solutions
from chtcore.support.checks import InputError
from chtcore.ui.parts.words import verdicts

FIELD = ["death", "dynamic", "apm", "self-adaptive", "lagrangian"]
F, G = [10.0, 2.0, 6.0, -2.0], [[-1.0, -2.0], [3.0, -1.0], [1.0, 2.0], [4.0, 0.0]]


def batch(f=F, g=G, h=None):
    return Evaluation.of(np.array(f), np.array(g), np.empty((len(f), 0)) if h is None else np.array(h))


def scores(handler, members, others=None):
    handler.observe(members)
    judged = others or members
    return handler.keys(judged.cost, handler.violation_of(judged))[1].tolist()


def test_death_ties_all_that_are_infeasible_and_orders_the_rest_by_f():
    assert DeathPenalty().order([-9, 5, 1, 3], [2, 0, 0.1, 0]).tolist() == [3, 1, 0, 2]


def test_the_dynamic_penalty_sums_the_squares_of_each_violation():
    assert scores(DynamicPenalty(6), batch()) == pytest.approx([10, 2 + 9 * 9, 6 + 9 * 5, -2 + 9 * 16])
    equality = batch([1.0], [[-1.0]], [[-2.0001]])
    assert scores(DynamicPenalty(4, constant=1, alpha=1, beta=3), equality) == pytest.approx([1 + 4 * 8])


def test_the_dynamic_penalty_counts_generations_from_one_in_every_run():
    handler = DynamicPenalty()
    for _ in range(2):
        minimize(get_problem("ring"), DifferentialEvolution(handler), 400)
        assert (handler.generation, handler.weight) == (10, 25)


def test_apm_prices_each_constraint_by_its_mean_violation():
    """⟨f⟩ = 4 and ⟨v⟩ = (2, ½), so k = 4·(2, ½)/4.25."""
    k1, k2 = 32 / 17, 8 / 17
    assert scores(AdaptivePenalty(), batch()) == pytest.approx([10, 4 + 3 * k1, 6 + k1 + 2 * k2, 4 + 4 * k1])


def test_apm_raises_f_to_a_negative_mean_and_prices_by_its_size():
    assert scores(AdaptivePenalty(), batch([-2.0, -6.0], [[0.0], [2.0]])) == pytest.approx([-2, -4 + 4 * 2])


def test_apm_raises_a_trial_that_breaks_what_no_member_does():
    members, trial = batch([2.0, 6.0], [[-1.0], [-1.0]]), batch([0.0], [[5.0]])
    assert scores(AdaptivePenalty(), members, trial) == [4]


def test_the_self_adaptive_penalty_mixes_by_the_feasible_share():
    scaled, v = np.array([1 / 3, 2 / 3, 0]), np.array([3 / 4, 1 / 4 + 1, 1]) / 2
    infeasible = np.hypot(scaled, v) + 0.75 * v + 0.25 * scaled
    assert scores(SelfAdaptivePenalty(), batch()) == pytest.approx([1, *infeasible])
    assert scores(SelfAdaptivePenalty(), batch(F[1:], G[1:])) == pytest.approx(v)  # none is feasible


def test_the_lagrangian_has_the_usual_terms_but_for_a_constant():
    """λg + μg²/2 where g > −λ/μ, and −λ²/2μ elsewhere. pycma's AugmentedLagrangian has the same terms."""
    handler, values = AugmentedLagrangian(), batch()
    handler.observe(values)
    handler.multipliers, handler.stiffness = np.array([3.0, 1.0]), np.array([2.0, 4.0])
    found = handler.keys(values.cost, handler.violation_of(values))[1] - (9 / 4 + 1 / 8)
    assert found == pytest.approx([10 - 2 - 1 / 8, 2 + 18 - 1 / 8, 6 + 4 + 10, -2 + 28])


@pytest.mark.parametrize(("name", "multiplier"), [("boundary", 2), ("ring", 1.25)])
def test_the_lagrangian_learns_the_true_multiplier(name, multiplier):
    handler, problem = AugmentedLagrangian(), get_problem(name)
    result = minimize(problem, DifferentialEvolution(handler), 10_000)
    assert result.feasible and result.f == pytest.approx(problem.best_f, abs=1e-4)
    assert handler.multipliers.max() == pytest.approx(multiplier, rel=0.01)


@pytest.mark.parametrize("kind", [DifferentialEvolution, ParticleSwarm, SimulatedAnnealing, CmaEs])
def test_moved_limits_do_not_change_who_counts_as_feasible(kind):
    problem = get_problem("boundary")
    run = Run(problem, kind(AugmentedLagrangian(multiplier=5)), 2000, 1)
    run.advance(400)
    members = run.optimiser.members
    truly = problem.evaluate(members.x).violation == 0
    assert run.record().feasible_share == pytest.approx(truly.mean()) != np.mean(members.violation == 0)


@pytest.mark.parametrize("name", [*FIELD, "critical-penalty"])
def test_each_runs_with_no_constraint_and_around_undefined_points(name):
    def objective(x):
        return np.where(x[:, 0] < -0.5, np.nan, (x[:, 0] - 0.3) ** 2)

    free = minimize(Problem(objective, [(-1, 1)], vectorized=True), name, 2000)
    bound = minimize(Problem(objective, [(-1, 1)], lambda x: x[:, 0] - 0.5, vectorized=True), name, 2000)
    assert free.f < 1e-6 and bound.feasible and bound.f < 1e-6


NUMBERS = st.floats(-1e300, 1e300) | st.sampled_from([0.0, np.nan])


@pytest.mark.parametrize("name", FIELD)
@given(st.lists(st.tuples(NUMBERS, NUMBERS, NUMBERS), min_size=2, max_size=6))
def test_any_values_get_keys_and_a_reason_and_undefined_ones_come_last(name, rows):
    table = np.array(rows)
    values = batch(table[:, 0], table[:, 1:])
    handler = TECHNIQUES[name].for_solutions(None, Scales(1, 1), values.cost, values.violation)
    handler.observe(values)
    violation = handler.violation_of(values)
    with np.errstate(over="ignore"):
        assert not np.isnan(handler.keys(values.cost, violation)).any()
    is_undefined = np.isinf(values.violation[handler.order(values.cost, violation)])
    assert is_undefined.tolist() == sorted(is_undefined)
    assert (
        verdicts.reason(handler, Duel(values.cost[0], violation[0], values.cost[1], violation[1]))[-1] == "."
    )


def test_a_files_constraints_are_weighed_one_by_one():
    solutions = read_solutions("name,f,g1,g2\nspread,1,2,2\nsingle,1,3,0\nlost,,1,1")
    together = rank(solutions.f, solutions.violation).ranks
    apart = rank(solutions.f, solutions.violation, constraints=solutions.constraints).ranks
    assert (together["dynamic"].tolist(), apart["dynamic"].tolist()) == ([2, 1, 3], [1, 2, 3])
    assert apart["death"].tolist() == [1, 1, 3] and "lagrangian" not in apart
    with pytest.raises(InputError, match="a row of finite numbers for each"):
        rank(solutions.f, solutions.violation, constraints=[1, 2, 3])


def test_critical_penalty_is_critical_until_the_feasible_members_gather():
    problem, handler = get_problem("G24"), CriticalPenalty()
    ours, critical = (Run(problem, DifferentialEvolution(each), 9000, 1) for each in (handler, CriticalPi()))
    while handler.is_feasible_first:
        assert np.array_equal(ours.optimiser.ask(), critical.optimiser.ask())
        assert handler.compare(9.0, 0.0, -9.0, 1e-9) == -1
        for run in (ours, critical):
            run.advance(run.evaluations + 1)
    assert ours.evaluations > 400 and handler.compare(9.0, 0.0, -9.0, 1e-9) == 1
    assert "the members have gathered" in verdicts.reason(handler, Duel(9.0, 0.0, -9.0, 1e-9))


def test_critical_penalty_is_not_lured_away_on_g08_and_gains_on_g07():
    def cost(name, method, seed):
        problem = get_problem(name)
        return minimize(problem, method, 100_000, seed, target=problem.best_f + 1e-4).evaluations

    assert max(cost("G08", "critical-penalty", seed) for seed in range(1, 21)) < 5000
    assert cost("G07", "critical-penalty", 1) < 0.75 * cost("G07", "critical", 1)
