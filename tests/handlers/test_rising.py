"""A rising penalty differs from π in one rule: a feasible solution has no right of way."""

import numpy as np
import pytest

from chtcore import get_problem, minimize
from chtcore.handlers import FeasibilityRules, Pi
from chtcore.handlers.base import can_compile, can_look_ahead
from chtcore.handlers.rising import RisingPenalty, explain
from chtcore.handlers.technique import Duel
from chtcore.method import Schedule
from chtcore.search import DifferentialEvolution

F = np.array([5.0, 3.0, 1.0, 4.0, -9.0])
VIOLATION = np.array([0.0, 0.0, 0.5, 0.25, 2.0])


def at(xi, kind=RisingPenalty):
    return kind(Schedule("constant", xi), f_range=1, v_max=1)


@pytest.mark.parametrize(
    ("xi", "scores", "order"),
    [(1, [5, 3, 1.5, 4.25, -7], [4, 2, 1, 3, 0]), (0.1, [5, 3, 6, 6.5, 11], [1, 0, 2, 3, 4])],
)
def test_every_solution_is_judged_by_its_total(xi, scores, order):
    assert at(xi).keys(F, VIOLATION)[1].tolist() == pytest.approx(scores)
    assert at(xi).order(F, VIOLATION).tolist() == order


def test_it_differs_from_pi_only_where_one_of_a_pair_is_feasible():
    rng = np.random.default_rng(1)
    f, violation = rng.random((2, 500)), rng.random((2, 500)) * rng.integers(0, 2, (2, 500))
    duels = f[0], violation[0], f[1], violation[1]
    differs = at(0.8).compare(*duels) != at(0.8, Pi).compare(*duels)
    assert differs.any() and np.all((violation[:, differs] == 0).sum(axis=0) == 1)


def test_the_price_rises_by_pis_schedule_and_ends_as_the_feasibility_rules():
    handler, prices = RisingPenalty(Schedule(p=1), f_range=10, v_max=4), []
    for progress in (0, 0.5, 0.9):
        handler.update(F, VIOLATION, progress)
        prices.append(1 / handler.slope)
    assert prices == pytest.approx([2.5, 5, 25])
    handler.update(F, VIOLATION, 1)
    assert handler.order(F, VIOLATION).tolist() == FeasibilityRules().order(F, VIOLATION).tolist()


@pytest.mark.parametrize("xi", [1, 1e-150, 1e-300])
def test_an_undefined_solution_loses_even_to_a_total_that_overflows(xi):
    assert at(xi).compare([np.nan, 0], [0, np.inf], 1e308, 1e308).tolist() == [1, 1]
    assert at(xi).compare(0.1, 0, 0.9, 0) == -1


def test_the_reason_gives_the_totals_of_a_pair_that_pi_would_not_weigh():
    duel = Duel(1.0, 0.5, 4.0, 0.0)
    assert explain(at(0.5), duel) == ("Only one is feasible, but f + ϑ/e still decides", (2, 4))
    assert explain(at(1e-300), duel).text == "Only one is feasible, so f is ignored"


def test_the_compiled_loop_gives_the_run_that_the_keys_do():
    class Uncompiled(RisingPenalty):
        def keys(self, f, violation):
            return super().keys(f, violation)

    fast, plain = (kind(Schedule(), f_range=10, v_max=4) for kind in (RisingPenalty, Uncompiled))
    assert can_compile(fast) and can_look_ahead(fast) and not can_compile(plain)
    first, second = (minimize(get_problem("G24"), DifferentialEvolution(h), 8000) for h in (fast, plain))
    assert first.x.tolist() == second.x.tolist() and first.f == pytest.approx(-5.508, abs=1e-3)
