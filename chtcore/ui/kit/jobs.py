"""Long work is done a slice at a time while its reader keeps asking for more.

At most one slice runs between requests, so work ends when its reader leaves or stops it. A job's function is
copied to a worker, so it can tell its page only what it yields.
"""

import itertools
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

import cloudpickle

from chtcore.support.checks import InputError
from chtcore.ui.kit import workers
from chtcore.ui.kit.slices import Slice

LIMIT_SECONDS = 120.0
PATIENCE_SECONDS = 0.5  # a page answers after this long even if its slice has not ended, so that Stop works
CROWDED_SECONDS, LONGEST_PAUSE = 0.2, 1.5

Item = TypeVar("Item")
Steps = Iterator[Item | None]  # a step that has nothing to show yet yields None

_numbers = itertools.count()


class Job(Generic[Item]):
    """A job collects what `steps()` yields. Asking again within `pause` seconds is of little use."""

    def __init__(
        self, key: object, steps: Callable[[], Steps[Item]], worker: workers.Worker | None = None
    ) -> None:
        self.key, self.items, self.done, self.stopped = key, list[Item](), False, False
        self.worker = worker or workers.least_busy()
        self._number, self._steps, self._seconds = next(_numbers), cloudpickle.dumps(steps), 0.0
        self.pause = self._due = 0.0
        self._slice: Future[Slice] | None = None
        self._error: BaseException | None = None  # kept, so that every later request reports it too
        self.worker.jobs.add(self._number)
        self.release = weakref.finalize(self, self.worker.jobs.discard, self._number)

    def advance(self) -> None:
        """Do one slice.

        `items` and `done` change only here, so a page sees one state while a slice goes on.
        """
        if not self.done and not self.stopped:
            if not self._seconds:
                self._advance(workers.FIRST, PATIENCE_SECONDS)
            elif (wait_seconds := self.worker.wait_seconds) < CROWDED_SECONDS:
                self.pause = 0.0
                self._advance(workers.LATER, PATIENCE_SECONDS)
            else:
                # The browser does the waiting, so that a reader's next act is not held up behind it.
                self._advance(workers.LATER, min(max(self._due - time.monotonic(), 0.0), PATIENCE_SECONDS))
                self._order(workers.LATER)
                self.pause = min(wait_seconds, LONGEST_PAUSE)
                self._due = time.monotonic() + self.pause
            if self._seconds > LIMIT_SECONDS and not self.done:
                self._end(
                    InputError(
                        f"This took more than the app's limit of {LIMIT_SECONDS:.0f} seconds of computing. "
                        "Lower the budget, or use the cht command, which has no limit."
                    )
                )
        if self._error:
            raise self._error

    def finish_in_spare_time(self) -> list[Item]:
        """Wait for the end, behind every reader's slices. An error ends it quietly, since nobody asked."""
        while not self.done:
            self._advance(workers.SPARE, None)
        return self.items

    def _order(self, urgency: int) -> "Future[Slice] | None":
        if self._slice is None and not self.done:
            self._slice = self.worker.submit(self._number, self._steps, len(self.items), urgency)
        return self._slice

    def _advance(self, urgency: int, patience: float | None) -> None:
        if (ended := self._order(urgency)) and wait([ended], patience).done:
            self._slice = None
            found = Slice([], True, 0.0, error) if (error := ended.exception()) else ended.result()
            self.items += found.items
            self._seconds += found.seconds
            if found.done:
                self._end(found.error)

    def _end(self, error: BaseException | None) -> None:
        self.done, self._error = True, error
        self.release()
