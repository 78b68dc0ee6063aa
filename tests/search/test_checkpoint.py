"""A run resumes from its checkpoint, and pays for no finished evaluation twice."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.checks import InputError
from chtcore.search import CmaEs, ParticleSwarm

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
def test_a_resumed_run_is_the_same(path, method, interrupt_at):
    calls = []
    assert minimize(counted(calls, interrupt_at), method, BUDGET, checkpoint=path).stopped == "interrupted"
    resumed = minimize(counted(calls), method, BUDGET, checkpoint=path)
    assert resumed.to_dict() == minimize(counted([]), method, BUDGET).to_dict() and len(calls) == BUDGET


@pytest.mark.skipif(sys.platform == "win32", reason="needs kill -9")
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
    assert saved > 20 and len(calls) == BUDGET - saved + 1  # one more, to check the changed code


def test_a_finished_run_calls_nothing_and_keeps_its_drawn_seed(path):
    calls = []
    first = minimize(counted(calls), "pi", 4000, None, target=0, checkpoint=path)
    assert minimize(counted(calls), "pi", 4000, None, target=0, checkpoint=path).to_dict() == first.to_dict()
    assert len(calls) == first.evaluations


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
