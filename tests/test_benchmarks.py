"""The benchmarks count what the peers really spend."""

import pytest

from benchmarks import engine, solvers
from chtcore import get_problem
from chtcore.problems.compiled import CompiledProblem


@pytest.mark.parametrize("solve", [solvers.slsqp, solvers.scipy_de, solvers.pymoo_isres])
def test_a_peers_count_is_every_point_that_it_evaluated(solve, monkeypatch):
    sizes, evaluate = [], CompiledProblem._evaluate
    monkeypatch.setattr(
        CompiledProblem, "_evaluate", lambda self, x: sizes.append(len(x)) or evaluate(self, x)
    )
    count, reached = solve("G24", 600, 1, None)
    assert (
        not reached and count >= 600 and sum(sizes) - count in (0, 1)
    )  # pymoo is told the constraints' number


def test_restarted_slsqp_stops_at_the_target():
    count, reached = solvers.slsqp("G24", 5000, 1, get_problem("G24").best_f + 1e-4)
    assert reached and count < 500


def test_scipys_engine_is_credited_with_more_than_its_nominal_count():
    assert engine.plain_scipy("G05", 400) > engine.plain_cht1("G05", 400) == 400
