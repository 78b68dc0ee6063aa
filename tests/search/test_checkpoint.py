"""A run resumes from its checkpoint, and repeats only what it must check."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.optimize

from chtcore import Problem, get_problem, minimize, scipy_method
from chtcore.search import CmaEs, ParticleSwarm
from chtcore.support.checks import InputError

BUDGET = 600
STORED = Path(__file__).with_name("stored") / "checkpoint_1.jsonl"


def counted(calls, interrupt_at=None, weight=2.0):
    def objective(x):
        if len(calls) == interrupt_at:
            raise KeyboardInterrupt
        calls.append(1)
        return x[0] + weight * x[1]

    return Problem(objective, [(-2, 2)] * 2, equalities={"circle": lambda x: x @ x - 1})


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.jsonl"


@pytest.mark.parametrize("method", ["auto", "stochastic", "CHT5", "A4", "critical", CmaEs(), ParticleSwarm()])
@pytest.mark.parametrize("interrupt_at", [17, 43, 500])  # in a first batch, in auto's local step, and later
@pytest.mark.slow
def test_a_resumed_run_is_the_same(path, method, interrupt_at):
    calls = []
    assert minimize(counted(calls, interrupt_at), method, BUDGET, checkpoint=path).stopped == "interrupted"
    resumed = minimize(counted(calls), method, BUDGET, checkpoint=path)
    assert resumed.to_dict() == minimize(counted([]), method, BUDGET).to_dict() and len(calls) == BUDGET + 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs kill -9")
@pytest.mark.slow
def test_a_killed_run_resumes_and_leaves_no_worker_behind(path):
    code = f"""
import os
from chtcore import Problem, minimize
parent, calls = os.getpid(), []
def objective(x):
    calls.append(1)
    if len(calls) == 33:
        os.kill(parent, 9)
    return x[0] + 2 * x[1]
problem = Problem(objective, [(-2, 2)] * 2, equalities=lambda x: x @ x - 1)
minimize(problem, max_evals={BUDGET}, checkpoint={str(path)!r}, workers=2)
"""
    # The workers hold the pipe, so this returns only when they too have ended.
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120).returncode == -9
    saved, calls = len(path.read_text().splitlines()) - 1, []
    resumed = minimize(counted(calls), max_evals=BUDGET, checkpoint=path)
    assert resumed.to_dict() == minimize(counted([]), max_evals=BUDGET).to_dict()
    assert saved > 20 and len(calls) == BUDGET - saved + 1  # one more, to check the best saved point


def test_a_finished_run_checks_only_its_answer_and_keeps_its_drawn_seed(path):
    calls = []
    first = minimize(counted(calls), "pi", 4000, None, target=0, checkpoint=path)
    assert minimize(counted(calls), "pi", 4000, None, target=0, checkpoint=path).to_dict() == first.to_dict()
    assert len(calls) == first.evaluations + 1


@pytest.mark.parametrize("cut", [1, 30, 10_000])
def test_a_line_that_was_cut_off_is_dropped(path, cut):
    expected = minimize(get_problem("G06"), "CHT1", 80, checkpoint=path).to_dict()
    whole = path.read_bytes()
    path.write_bytes(whole[:-cut] if cut < 100 else whole[:20])
    assert minimize(get_problem("G06"), "CHT1", 80, checkpoint=path).to_dict() == expected
    assert path.read_bytes() == whole


@pytest.mark.parametrize(
    ("change", "problem", "message"),
    [
        (bytes, counted([], weight=3.0), "other values"),
        (bytes, get_problem("G06"), "other bounds"),
        (lambda data: b"my notes", counted([]), "not a checkpoint"),
        (lambda data: data.replace(b'"format": 1', b'"format": 2'), counted([]), "Upgrade"),
        (lambda data: data.replace(b"\n[[", b"\n[[1, ", 1), counted([]), "Line 2"),
    ],
)
def test_another_file_is_refused_and_left_alone(path, change, problem, message):
    minimize(counted([]), "pi", 50, checkpoint=path)
    path.write_bytes(before := change(path.read_bytes()))
    with pytest.raises(InputError, match=message):
        minimize(problem, "pi", 50, checkpoint=path)
    assert path.read_bytes() == before


def test_a_checkpoint_stored_in_format_1_opens_whole(path):
    shutil.copy(STORED, path)
    calls = []
    result = minimize(counted(calls), "pi", 12, seed=None, checkpoint=path)
    assert result.to_dict() == minimize(counted([]), "pi", 12, seed=7).to_dict()
    assert len(calls) <= 1 and path.read_bytes() == STORED.read_bytes()


TARGET = 1


def reading(kind, value, folder):
    """A problem whose optimum is `value`, which reaches its function by this kind of way."""
    (file := folder / "data.txt").write_text(str(value))
    single, table, row, series = np.float32(value), {"a": value}, [value], pd.Series([value])
    globals()["TARGET"] = value
    functions = {
        "global int": lambda x, _: (x[0] - TARGET) ** 2,
        "generator": lambda x, _: sum((each - TARGET) ** 2 for each in x),
        "float32": lambda x, _: (x[0] - float(single)) ** 2,
        "dictionary": lambda x, _: (x[0] - table["a"]) ** 2,
        "list": lambda x, _: (x[0] - row[0]) ** 2,
        "series": lambda x, _: (x[0] - series[0]) ** 2,
        "args": lambda x, given: (x[0] - given["a"]) ** 2,
        "keyword": lambda x, _, *, a=value: (x[0] - a) ** 2,
        "file": lambda x, _: (x[0] - float(file.read_text())) ** 2,
    }
    return Problem(functions[kind], [(0, 5)], args=(table,))


@pytest.mark.parametrize(
    "kind", ["global int", "generator", "float32", "dictionary", "list", "series", "args", "keyword", "file"]
)
@pytest.mark.parametrize("method", ["auto", "pi"])
def test_a_changed_number_is_noticed_wherever_it_is_kept(path, kind, method):
    first = minimize(reading(kind, 1, path.parent), method, 80, checkpoint=path)
    assert minimize(reading(kind, 1, path.parent), method, 80, checkpoint=path).f == first.f
    with pytest.raises(InputError, match="other values"):
        minimize(reading(kind, 2, path.parent), method, 80, checkpoint=path)


def test_a_change_is_noticed_through_scipy_with_jac_true(path):
    def solve(centre):
        options = {"checkpoint": path, "max_evals": 60}
        both = lambda x: ((x[0] - centre) ** 2, 2 * (x - centre))  # noqa: E731
        return scipy.optimize.minimize(both, [0.0], jac=True, method=scipy_method, options=options)

    assert solve(1).x == pytest.approx(solve(1).x)
    with pytest.raises(InputError, match="other values"):
        solve(2)


@pytest.mark.parametrize("budget", [100, 500_000])
@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.slow
def test_a_change_that_leaves_the_answers_own_values_alone(path, budget, whole):
    prices, calls = {"a": 1, "b": 5}, []
    problem = Problem(
        lambda x: calls.append(1) or prices["a"] * x[0] + prices["b"] * x[1] * (x[1] > 1e-6),
        [(1, 3), (0, 1)],
        integer=[whole] * 2,
    )
    first = minimize(problem, max_evals=budget, checkpoint=path)
    minimize(problem, max_evals=budget, checkpoint=path)
    assert first.f == 1 and len(calls) == first.evaluations + 1
    prices["b"] = -5
    with pytest.raises(InputError, match="other values"):
        minimize(problem, max_evals=budget, checkpoint=path)


def test_an_answer_that_is_not_the_files_best_point_is_checked_too(path):
    (file := path.with_name("penalty.txt")).write_text("0")
    problem = Problem(lambda x: x[0] + float(file.read_text()) * (x[0] > 1e-3), [(0, 1)])
    minimize(problem, "pi", 2000, checkpoint=path)
    file.write_text("7")
    with pytest.raises(InputError, match="other values"):
        minimize(problem, "pi", 10, checkpoint=path)


def test_a_change_within_rounding_gives_the_present_f(path):
    def problem(offset):
        return Problem(lambda x: x[0] + offset, [(0, 1)])

    minimize(problem(1.0), max_evals=60, checkpoint=path)
    assert minimize(problem(1 + 1e-14), max_evals=60, checkpoint=path).f == 1 + 1e-14


def test_noise_is_no_change_but_a_shift_beneath_it_is(path):
    def problem(seed, shift=0.0):
        rng = np.random.default_rng(seed)
        return Problem(lambda x: x @ x + shift + rng.normal(0, 0.1), [(-2, 2)] * 2)

    first = minimize(problem(1), max_evals=800, checkpoint=path)
    assert minimize(problem(2), max_evals=800, checkpoint=path).to_dict() == first.to_dict()
    with pytest.raises(InputError, match="other values"):
        minimize(problem(3, shift=0.5), max_evals=800, checkpoint=path)


def test_a_refused_file_leaves_the_problem_usable(path):
    minimize(Problem(sum, [(0, 1)] * 2, lambda x: [x[0] - 1, x[1] - 1]), "pi", 50, checkpoint=path)
    problem = Problem(sum, [(0, 1)] * 2, lambda x: [x[0] - 1, x[1] - 1, 0.5 - x[0]])
    with pytest.raises(InputError, match="other values"):
        minimize(problem, "pi", 50, checkpoint=path)
    assert minimize(problem, max_evals=100).f == pytest.approx(0.5)
