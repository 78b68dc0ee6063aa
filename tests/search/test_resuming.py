"""A run is saved as its log of evaluations, and resumes from it."""

import pickle

import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.checks import InputError
from chtcore.search import ParticleSwarm
from chtcore.search.evaluation_log import EvaluationLog
from chtcore.search.run import Run

BUDGET = 1500


def counted(calls, interrupt_at=None):
    def objective(x):
        if len(calls) == interrupt_at:
            raise KeyboardInterrupt
        calls.append(1)
        return x[0] + 2 * x[1]

    return Problem(objective, [(-2, 2)] * 2, equalities=lambda x: x @ x - 1)


def finished(problem, method, log, target=None):
    run = Run(problem, method, BUDGET, 1, target, log=log)
    run.advance(BUDGET)
    return run.result().to_dict()


@pytest.mark.parametrize("method", ["auto", "adaptive", "stochastic", "CHT5", "A1", "A4", ParticleSwarm()])
@pytest.mark.parametrize("interrupt_at", [17, 43, 1100])  # in a first batch, in auto's local step, and later
def test_a_resumed_run_is_the_same_and_pays_for_no_point_twice(method, interrupt_at):
    calls, log = [], EvaluationLog()
    with pytest.raises(KeyboardInterrupt):
        finished(counted(calls, interrupt_at), method, log)
    saved = pickle.loads(pickle.dumps(log))
    assert saved.evaluations == len(calls) == interrupt_at
    assert finished(counted(calls), method, saved) == minimize(counted([]), method, BUDGET).to_dict()
    assert len(calls) == saved.evaluations == BUDGET


def test_a_run_that_reached_its_target_in_mid_batch_resumes_to_the_same_end():
    calls, log = [], EvaluationLog()
    problem = Problem(lambda x: calls.append(1) or x[0] ** 2, [(-1, 1)])
    first = finished(problem, "pi", log, target=1e-6)
    assert first["evaluations"] % 40 and finished(problem, "pi", log, target=1e-6) == first
    assert len(calls) == first["evaluations"]


def test_a_built_in_problem_is_logged_too():
    log, problem = EvaluationLog(), get_problem("G06")
    Run(problem, "CHT1", 20_000, 1, log=log).advance(12_000)
    assert log.evaluations == 12_000
    run = Run(problem, "CHT1", 20_000, 1, log=log)
    run.advance(20_000)
    assert run.result().to_dict() == minimize(problem, "CHT1", 20_000).to_dict()


def test_the_log_of_another_run_is_refused():
    log = EvaluationLog()
    Run(counted([]), "pi", BUDGET, 2, log=log).advance(100)
    with pytest.raises(InputError, match="same problem, method, max_evals and seed"):
        finished(counted([]), "pi", log)
