"""On a server, a job's slices are done by a worker, which many readers share."""

import itertools
import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait

import cloudpickle

from chtcore.ui.hosts.streamlit import workers
from chtcore.ui.kit.jobs import Item, Job, JobSlice, Steps

PATIENCE_SECONDS = 0.5  # a page answers after this long even if its slice has not ended, so that Stop works
CROWDED_SECONDS, LONGEST_PAUSE = 0.2, 1.5

_numbers = itertools.count()


class WorkerJob(Job[Item]):
    def __init__(
        self, key: object, steps: Callable[[], Steps[Item]], worker: workers.Worker | None = None
    ) -> None:
        super().__init__(key, steps)
        self._worker = worker or workers.least_busy()
        self._number, self._pickled, self._due = next(_numbers), cloudpickle.dumps(steps), 0.0
        self._slice: Future[JobSlice] | None = None
        self._worker.jobs.add(self._number)
        self._forget = weakref.finalize(self, self._worker.jobs.discard, self._number)

    def release(self) -> None:
        self._forget()

    def finish_in_spare_time(self) -> list[Item]:
        """Wait for the end, behind every reader's slices. An error ends it quietly, since nobody asked."""
        while not self.done:
            self._await(workers.SPARE, None)
        return self.items

    def _work(self) -> None:
        if not self._seconds:
            self._await(workers.FIRST, PATIENCE_SECONDS)
        elif (wait_seconds := self._worker.wait_seconds) < CROWDED_SECONDS:
            self.pause = 0.0
            self._await(workers.LATER, PATIENCE_SECONDS)
        else:
            # The browser does the waiting, so that a reader's next act is not held up behind it.
            self._await(workers.LATER, min(max(self._due - time.monotonic(), 0.0), PATIENCE_SECONDS))
            self._order(workers.LATER)
            self.pause = min(wait_seconds, LONGEST_PAUSE)
            self._due = time.monotonic() + self.pause
        self.busy = self._worker.busy

    def _order(self, urgency: int) -> "Future[JobSlice] | None":
        if self._slice is None and not self.done:
            self._slice = self._worker.submit(self._number, self._pickled, len(self.items), urgency)
        return self._slice

    def _await(self, urgency: int, patience: float | None) -> None:
        if (ended := self._order(urgency)) and wait([ended], patience).done:
            self._slice = None
            self._take(JobSlice([], True, 0.0, error) if (error := ended.exception()) else ended.result())
