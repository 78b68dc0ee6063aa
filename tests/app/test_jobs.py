import itertools

import pytest

from chtcore.checks import InputError
from chtcore.ui import jobs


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
