import itertools
import subprocess
import sys
import threading
import time

import pytest

from chtcore import Problem
from chtcore.checks import InputError
from chtcore.search.run import Run
from chtcore.ui.kit import jobs
from chtcore.ui.views.runs import finishing


def test_endless_work_is_done_in_slices_and_refused_at_the_limit(monkeypatch):
    monkeypatch.setattr(jobs, "SLICE_SECONDS", -1)
    job = jobs.Job("key", itertools.count())
    job.advance()
    job.advance()
    assert (job.items, job.done) == ([0, 1], False)
    job.stopped = True
    job.advance()
    assert job.items == [0, 1]
    monkeypatch.setattr(jobs, "LIMIT_SECONDS", 0)
    job.stopped = False
    with pytest.raises(InputError, match="Lower the budget"):
        job.advance()


def test_a_page_gets_its_turn_while_a_slow_step_goes_on(monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 0.01, raising=False)
    go_on = threading.Event()
    job = jobs.Job("key", (go_on.wait(5) for _ in range(1)))
    job.advance()
    assert (job.items, job.done) == ([], False)
    go_on.set()
    while not job.done:
        job.advance()
    assert job.items == [True]


def test_a_slow_problem_is_advanced_a_batch_at_a_time(monkeypatch):
    seconds = itertools.count()
    monkeypatch.setattr(time, "perf_counter", lambda: 100.0 * next(seconds))
    run = Run(Problem(sum, [(0, 1)]), "CHT2", 200, 1)
    assert [run.evaluations for _ in finishing(run)] == [40, 80, 120, 160, 200]


def test_importing_the_app_leaves_the_interpreter_as_it_was():
    code = "import sys; before = sys.getswitchinterval(); import chtcore.ui.kit.page; assert sys.getswitchinterval() == before"  # noqa: E501
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
