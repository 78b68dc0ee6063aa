"""The DE that runs many seeds in one array takes any problem and any handler."""

import numpy as np
import pytest

from chtcore import InputError, Problem, get_problem, minimize
from chtcore.handlers import TECHNIQUES, CriticalPenalty, CriticalPi, FeasibilityRules, Pi, RankSum
from chtcore.handlers.names import from_method
from chtcore.method import Schedule
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.search.lockstep import CROSSOVER_RATE, MEMBERS, _draws, evolve, run_with_handlers

HANDLERS = {name: technique.for_run() for name, technique in TECHNIQUES.items()} | {
    "critical": CriticalPi(),
    "critical-penalty": CriticalPenalty(),
    "sampled": Pi(samples=50),
    "scheduled": Pi(Schedule(), 1, 1),
}
PAIRWISE = [
    "alpha=1; beta=1",
    "alpha=0; beta=3; samples=50; wins=-1:2",
    "alpha=2; beta=1; f_range=9; v_max=2",
]
PAIRWISE += [
    "alpha=3; beta=5; cuts=duels",
    "alpha=0; beta=0; cuts=duels",
    "duel=z * abs(z) + 0.1 * (1 - t) * y",
]
HANDLERS |= {name: from_method(name) for name in PAIRWISE} | {"ranks": RankSum()}


@pytest.mark.parametrize("name", HANDLERS)
def test_a_seeds_run_does_not_depend_on_the_seeds_beside_it(name):
    problem, handler = get_problem("G05"), HANDLERS[name]
    alone, among = (evolve(problem, handler, seeds, 30).members for seeds in ([7], [2, 7, 9]))
    assert np.array_equal(alone[:, 0], among[:, 1]) and not np.array_equal(among[:, 0], among[:, 1])


@pytest.mark.parametrize("name", [*PAIRWISE, "ranks", "pi"])
def test_each_generations_handler_gives_the_verdicts_of_that_generation(name):
    problem = get_problem("boundary")
    runs, handlers = (
        evolve(problem, HANDLERS[name], [2, 7], 60),
        run_with_handlers(problem, HANDLERS[name], 7, 60)[1],
    )
    for t in range(1, 61):
        trials, parents = runs.trials[t, 1], runs.members[t - 1, 1]
        won = handlers[t].compare(*trials.T[-2:], *parents.T[-2:]) <= 0
        assert np.array_equal(np.where(won[:, None], trials, parents), runs.members[t, 1])


@pytest.mark.parametrize("dim", [1, 2, 5])
def test_donors_are_three_other_members_of_the_same_run_and_crossover_is_exponential(dim):
    donors, is_kept, _ = _draws((1, 2), 400, dim)
    own = np.broadcast_to(np.arange(2 * MEMBERS), (401, 1, 2 * MEMBERS))
    assert (np.diff(np.sort(np.concatenate([own, donors], axis=1), axis=1), axis=1) > 0).all()
    assert (donors // MEMBERS == own // MEMBERS).all()
    assert np.bincount(donors.ravel()) == pytest.approx(3 * 401, rel=0.12)
    taken = np.mean(CROSSOVER_RATE ** np.arange(dim))
    assert (~is_kept).any(axis=2).all() and (~is_kept).mean(axis=(0, 1)) == pytest.approx(taken, abs=0.01)
    assert (is_kept != np.roll(is_kept, 1, axis=2)).sum(axis=2).max() <= 2  # the taken ones are neighbours


def test_runs_in_five_variables_go_at_the_engines_pace():
    problem, seeds = get_problem("G04"), range(1, 11)
    ours = evolve(problem, FeasibilityRules(), seeds, 100).members[-1, ..., -2].min(axis=1)
    engine = [minimize(problem, "rules", MEMBERS * 101, seed).f for seed in seeds]
    assert 0.5 < np.median(ours - problem.best_f) / np.median(np.subtract(engine, problem.best_f)) < 2


def test_whole_numbers_open_sides_undefined_ground_and_maxima_are_ordinary():
    fields = {
        "objective": "n + log(x - 1) - x",
        "variables": "n in [0, 9] integer\nx >= 0",
        "sense": "maximize",
    }
    problem = TypedProblem(from_fields(**fields, constraints="n <= 4.5"))
    last = evolve(problem, Pi(), [1, 2], 60).members[-1]
    assert np.median(last, axis=1) == pytest.approx(np.array([[4, 2, -2, 0]] * 2), abs=1e-3)


def test_runs_that_would_not_fit_in_memory_are_refused():
    with pytest.raises(InputError, match="fewer seeds"):
        evolve(Problem(sum, [(0, 1)] * 100), Pi(), range(50), 1000)
