import itertools
import math
import os
import time
from contextlib import closing
from dataclasses import replace

import pytest

from chtcore import Problem
from chtcore.search.run.loop import Run
from chtcore.support import jit
from chtcore.support.checks import InputError
from chtcore.ui.hosts.streamlit import jobs, server, workers
from chtcore.ui.kit.jobs import Job
from chtcore.ui.parts import warm_up
from chtcore.ui.parts.runs.stepping import finishing
from chtcore.ui.parts.site import SITE


def finished(job):
    while not job.done:
        job.advance()
    return job.items


@pytest.mark.parametrize("kind", [Job, jobs.WorkerJob])
def test_endless_work_is_done_in_slices_and_refused_at_the_limit(monkeypatch, kind):
    monkeypatch.setattr("chtcore.ui.kit.jobs.SLICE_SECONDS", -1)
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", None)
    job = kind("key", itertools.count)
    job.advance()
    job.advance()
    assert (job.items, job.done) == ([0, 1], False)
    job.stopped = True
    job.advance()
    assert job.items == [0, 1]
    monkeypatch.setattr("chtcore.ui.kit.jobs.LIMIT_SECONDS", 0)
    job.stopped = False
    with pytest.raises(InputError, match="Lower the budget"):
        job.advance()


def test_a_page_gets_its_turn_while_a_slow_step_goes_on(monkeypatch, tmp_path):
    def waiting():
        while not (tmp_path / "go").exists():
            time.sleep(0.01)
        yield True

    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 0.01)
    job = jobs.WorkerJob("key", waiting)
    job.advance()
    assert (job.items, job.done) == ([], False)
    (tmp_path / "go").touch()
    assert finished(job) == [True]


def test_a_process_does_the_work_and_its_death_costs_only_the_job_at_hand(monkeypatch):
    def counting():
        print("as HiGHS does")
        yield os.getpid()
        yield from range(1, 10)

    def mistaken():
        yield None
        raise InputError("Mend this.")

    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", None)
    with workers.in_processes(str):
        worker = workers.least_busy()
        begun = jobs.WorkerJob("", counting, worker)
        begun.advance()
        assert not begun.done and begun.items[0] != os.getpid()
        with pytest.raises(InputError, match=r"^Mend this\.$"):
            finished(jobs.WorkerJob("", mistaken, worker))
        with pytest.raises(InputError, match="has stopped"):
            finished(jobs.WorkerJob("", lambda: os._exit(1), worker))
        assert finished(begun)[1:] == list(range(1, 10))
        process = worker._process
    assert process.poll() is not None


def test_a_job_that_nobody_holds_is_dropped_by_its_worker(monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", None)
    with closing(workers.Worker()) as worker:
        jobs.WorkerJob("", itertools.count, worker).advance()
        finished(jobs.WorkerJob("", tuple, worker))
        assert not worker.jobs and not worker._slicer._jobs


def test_a_slow_problem_is_advanced_a_batch_at_a_time(monkeypatch):
    seconds = itertools.count()
    monkeypatch.setattr(time, "perf_counter", lambda: 100.0 * next(seconds))
    run = Run(Problem(sum, [(0, 1)]), "CHT2", 200, 1)
    assert [run.evaluations for _ in finishing(run)] == [40, 80, 120, 160, 200]


def test_the_warm_up_hands_its_further_work_to_a_process_of_its_own(tmp_path):
    def further():
        yield (tmp_path / "pid").write_text(str(os.getpid()))

    def first():
        yield further

    server._prepare(replace(SITE, prepare_worker=first, busy=str))
    assert int((tmp_path / "pid").read_text()) != os.getpid()


def test_the_warm_up_has_further_work_only_after_compiling(monkeypatch):
    for when, count in ((-math.inf, 0), (1.0, 1)):
        monkeypatch.setattr(jit, "last_compiled", lambda when=when: when)
        assert len(list(filter(None, warm_up.in_worker()))) == count
