"""Rules on pairs: a typed duel, a user's own `compare`, their faults, and what refuses them."""

import pickle

import numpy as np
import pytest

from chtcore import InputError, Problem, get_problem, minimize
from chtcore.handlers import Handler, Pi, RankCriterion, RankSum, StochasticRanking, TypedHandler
from chtcore.handlers.faults import find_contradiction, find_cycle
from chtcore.handlers.names import from_method
from chtcore.handlers.registry import technique_of
from chtcore.handlers.technique import Duel
from chtcore.search import Auto, CmaEs, DifferentialEvolution, LShade44, ParticleSwarm, SimulatedAnnealing
from chtcore.search.lockstep import evolve, run_with_handlers
from chtcore.search.optimisers.elite_de import EliteDE
from chtcore.search.optimisers.sorting_de import SortingDE

RING = get_problem("ring")


class Rules(Handler):
    def compare(self, f1, violation1, f2, violation2):
        assert np.inf not in (f1, violation1, f2, violation2)
        if violation1 == violation2:
            return f1 - f2
        return -1 if violation1 < violation2 else 1


class Either(Handler):
    def compare(self, f1, violation1, f2, violation2):
        return -1 if f1 < f2 or violation1 < violation2 else 1


def test_a_compare_written_for_single_numbers_runs_in_both_des_and_meets_no_undefined_point():
    problem = Problem(lambda x: x[0] if x[1] > 0.3 else np.nan, [(0, 1)] * 2, lambda x: 0.5 - x[0])
    own, rules = (minimize(problem, method, 800) for method in (DifferentialEvolution(Rules()), "rules"))
    assert own.x.tolist() == rules.x.tolist()
    own, rules = (
        evolve(problem, each, [1, 2], 9) for each in (Rules(), from_method("alpha=0; beta=0; cuts=duels"))
    )
    assert np.array_equal(own.members, rules.members)
    assert "own compare" in technique_of(Rules()).explain(Rules(), Duel(1, 1, 2, 2)).text


def test_a_subclass_of_a_grid_is_given_one_run_and_its_own_compare():
    class Contrary(RankCriterion):
        def update(self, f, violation, progress):
            assert f.shape == (40,)
            super().update(f, violation, progress)

        def compare(self, *duel):
            return -super().compare(*duel)

    violations = evolve(RING, Contrary(cuts="duels"), [1, 2], 10).members[..., -1]
    assert violations[-1].mean() > violations[0].mean()


@pytest.mark.parametrize("returned", [True, np.True_, None, "x1", np.nan, (1, 2)])
def test_a_compare_that_returns_no_verdict_is_told_so(returned):
    wrong = type("Wrong", (Handler,), {"compare": lambda *_: returned})
    with pytest.raises(InputError, match=r"Wrong.compare\(.*Return -1"):
        minimize(RING, DifferentialEvolution(wrong()), 100)


def test_a_handler_that_says_nothing_is_told_what_to_override():
    with pytest.raises(InputError, match="Override keys, or else compare"):
        minimize(RING, DifferentialEvolution(type("Empty", (Handler,), {})()), 100)


@pytest.mark.parametrize("handler", [Rules(), RankCriterion(), RankSum(), TypedHandler(duel="z + y")])
def test_whatever_needs_an_order_refuses_before_any_evaluation(handler):
    problem = Problem(lambda x: pytest.fail("evaluated"), [(0, 1)] * 2)
    optimisers = [
        kind(handler) for kind in (Auto, CmaEs, LShade44, ParticleSwarm, SimulatedAnnealing, SortingDE)
    ]
    optimisers += [DifferentialEvolution(handler, mutation="randrl"), EliteDE(handler, final_population=4)]
    attempts = [lambda each=each: minimize(problem, each, 100) for each in optimisers]
    attempts += [lambda: handler.order([1, 2], [0, 1]), lambda: handler.keys(np.ones(2), np.ones(2))]
    for attempt in attempts:
        with pytest.raises(InputError, match=r"needs a whole order.*cycles"):
            attempt()


@pytest.mark.parametrize("name", ["alpha=1; beta=1", "alpha=3; beta=5; cuts=duels", "duel=z + 0.3 * y"])
def test_a_rule_on_pairs_survives_pickling(name):
    first, second = (DifferentialEvolution(pickle.loads(pickle.dumps(from_method(name)))) for _ in range(2))
    assert minimize(RING, first, 400).f == minimize(RING, second, 400).f == minimize(RING, name, 400).f


def test_a_duels_units_are_the_spreads_among_the_infeasible_members():
    handler = TypedHandler(duel="z + 0.5 * y")
    handler.update(np.array([99.0, 0, 10, np.inf]), np.array([0.0, 1, 3, np.inf]), 0.0)
    assert handler.units == (10, 2)
    assert handler.compare(0, [1.4, 1.5, 1.6, 0.001], 5, [1, 1, 1, 0]).tolist() == [-1, 0, 1, 1]
    assert technique_of(handler).explain(handler, Duel(0, 1.4, 5, 1)).text == (
        "Neither is feasible. At y = −0.5 and z = 0.2, the rule gives −0.05, below 0, so x₁ wins"
    )


def test_a_duel_and_a_score_exclude_each_other():
    with pytest.raises(InputError, match="one or the other"):
        TypedHandler("f", duel="z")


@pytest.mark.parametrize(
    ("duel", "fault", "both"),
    [("z + y - 0.1", "both win", -2), ("z + abs(y)", "neither wins", 2), ("z > y", "a tie in one order", 1)],
)
def test_a_duel_that_contradicts_itself_is_shown_a_pair_and_its_run_warns(duel, fault, both):
    handler = TypedHandler(duel=duel)
    (a, b), text = find_contradiction(handler)
    assert fault in text and handler.compare(*a, *b) + handler.compare(*b, *a) == both
    assert f"(f = {a[0]:g}, ϑ = {a[1]:g})" in text and text in minimize(RING, handler.method, 200).message


def test_a_duel_that_is_undefined_or_goes_wrong_late_warns_too():
    assert "first at y = -" in minimize(RING, "duel=z + sqrt(y)", 200).message
    assert "t = 1" in minimize(RING, "duel=z + y + (t > 0.9)", 200).message
    assert not minimize(RING, "duel=z * abs(z) + 0.1 * y", 200).warnings


def test_a_compare_that_lets_both_win_draws_a_warning_with_a_pair():
    with pytest.warns(UserWarning, match=r"Either.compare contradicts itself. Between \(f = .*both win"):
        minimize(RING, DifferentialEvolution(Either()), 200)


CYCLIC = ["alpha=1; beta=1", "alpha=2; beta=1", "alpha=1; beta=3", "alpha=3; beta=5; cuts=duels", "ranks"]
CYCLIC += ["alpha=1; beta=2; wins=2:-1", "duel=z * abs(z) + 0.1 * y"]


@pytest.mark.parametrize("name", CYCLIC)
@pytest.mark.parametrize("generation", [1, 30])
def test_a_cycle_that_is_shown_holds_with_its_digits(name, generation):
    handler = run_with_handlers(RING, from_method(name) or RankSum(), 1, 60)[1][generation]
    (a, b, c), text = find_cycle(handler)
    assert [handler.compare(*first, *second) for first, second in ((a, b), (b, c), (c, a))] == [-1] * 3
    assert (
        text.startswith(f"(f = {a[0]:.12g}, ϑ = {a[1]:.12g}) beats") and find_contradiction(handler) is None
    )


@pytest.mark.parametrize(
    "handler",
    [Pi(), RankCriterion(3, 4, 0.3), TypedHandler(duel="z + 0.7 * y"), Rules(), StochasticRanking()],
)
@pytest.mark.slow
def test_no_fault_is_found_where_a_score_gives_the_same_verdicts(handler):
    assert find_cycle(handler) is None and find_contradiction(handler) is None
