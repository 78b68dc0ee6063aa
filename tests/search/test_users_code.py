"""The fast paths must never bypass what a user has written."""

from dataclasses import dataclass

import numpy as np
import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import FeasibilityRules, Handler, Pi
from chtcore.method import Schedule
from chtcore.problems import Evaluation
from chtcore.search import Auto, DifferentialEvolution
from chtcore.support.checks import InputError

WEIGHT = 1.0
LINE = Problem(lambda x: x[0], [(-5, 5)], inequalities=lambda x: -x[0])


def penalised(f, violation, _):
    return 0.0 * f, f + WEIGHT * violation


class Penalty(Handler):
    def keys(self, f, violation):
        return penalised(f, violation, 0.0)

    def formula(self):
        return penalised, 0.0


class OnlyAFormula(FeasibilityRules):
    formula = Penalty.formula


class OnlyKeys:
    keys = Penalty.keys


class MixedIn(OnlyKeys, FeasibilityRules):
    pass


def settles_at(handler):
    optimiser = DifferentialEvolution(handler)
    minimize(LINE, optimiser, 4000)
    return np.median(optimiser.members.x)


@pytest.mark.parametrize("kind", [Penalty, OnlyAFormula, MixedIn])
def test_a_handler_follows_a_change_in_what_it_reads(kind, monkeypatch):
    for weight, expected in ((10.0, 0), (0.1, -5)):
        monkeypatch.setitem(globals(), "WEIGHT", weight)
        assert settles_at(kind()) == pytest.approx(expected, abs=0.01)


def test_an_overridden_schedule_is_followed_on_a_built_in_problem():
    class Strict(Schedule):
        def at(self, progress):
            return 0.0

    strict, rules = (
        minimize(get_problem("G11"), DifferentialEvolution(h), 20_000)
        for h in (Pi(Strict(), 1, 1), FeasibilityRules())
    )
    assert strict.x.tolist() == rules.x.tolist()


def test_an_overridden_compare_decides_the_duels():
    class Contrary(FeasibilityRules):
        def compare(self, *duel):
            return -super().compare(*duel)

    optimiser = DifferentialEvolution(Contrary())
    minimize(get_problem("G06"), optimiser, 4000)
    assert optimiser.members.violation.min() > 5000  # the worst corner of the box


def test_an_overridden_evaluate_is_used():
    class Shifted(Problem):
        def evaluate(self, points):
            values = super().evaluate(points)
            return Evaluation.of(values.f + 7, values.g, values.h)

    assert minimize(Shifted(lambda x: x[0], [(0, 1)]), max_evals=2000).f == pytest.approx(7)


def test_evaluate_replaced_on_a_built_in_problem_sees_every_point():
    problem, counts = get_problem("G06"), []
    evaluate = problem.evaluate
    problem.evaluate = lambda points: counts.append(len(points)) or evaluate(points)
    assert minimize(problem, "CHT2", 20_000).evaluations == sum(counts) == 20_000
    problem.evaluate = lambda points: evaluate(points).f
    with pytest.raises(InputError, match="must return an Evaluation"):
        minimize(problem, "CHT2", 100)


def test_an_overridden_tell_sees_every_batch():
    @dataclass
    class Counting(DifferentialEvolution):
        told: int = 0

        def tell(self, values):
            self.told += len(values)
            super().tell(values)

    optimiser, problem = Counting(FeasibilityRules()), get_problem("G06")
    assert minimize(problem, optimiser, 20_000).f == minimize(problem, "CHT2", 20_000).f
    assert optimiser.told == 20_000


def test_the_direction_can_be_changed_on_a_problem():
    problem = Problem(lambda x: x[0], [(0, 3)])
    problem.maximize = True
    assert minimize(problem, max_evals=2000).f == pytest.approx(3)


@pytest.mark.parametrize("kind", [DifferentialEvolution, Auto])
def test_ask_hands_out_whole_numbers_where_they_are_wanted(kind):
    problem, optimiser = Problem(sum, [(0, 9), (0, 9)], integer=[True, False]), kind()
    optimiser.start(problem, 1000)
    for _ in range(10):
        points = optimiser.ask()
        assert (points[:, 0] % 1 == 0).all()
        optimiser.tell(problem.evaluate(points))
    optimiser.close()
