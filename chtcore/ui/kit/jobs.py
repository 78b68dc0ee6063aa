"""Long work is done a slice at a time while its reader keeps asking for more.

At most one slice runs between requests, so work ends when its reader leaves or stops it. A host may copy a
job's function to another process, so it can tell its page only what it yields.
"""

import time
from collections.abc import Callable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from chtcore.support.checks import InputError

LIMIT_SECONDS = 120.0
SLICE_SECONDS = 0.08
FIRST_ITEMS = 3  # a job's first slice ends with these, so that something shows at once

Item = TypeVar("Item")
Steps = Iterator[Item | None]  # a step that has nothing to show yet yields None


class JobSlice(NamedTuple):
    items: list[Any]
    done: bool
    seconds: float
    error: BaseException | None = None


def next_slice(steps: Steps[Any], is_first: bool) -> JobSlice:
    start, items = time.perf_counter(), []
    for item in steps:
        items += [] if item is None else [item]
        if (is_first and len(items) == FIRST_ITEMS) or time.perf_counter() - start > SLICE_SECONDS:
            return JobSlice(items, False, time.perf_counter() - start)
    return JobSlice(items, True, time.perf_counter() - start)


class Job(Generic[Item]):
    """A job collects what `steps()` yields. Asking again within `pause` seconds is of little use.

    This one works in the page's own thread. A host that has a better place overrides `_work`.
    """

    def __init__(self, key: object, steps: Callable[[], Steps[Item]]) -> None:
        self.key, self.items, self.done, self.stopped = key, list[Item](), False, False
        self.pause = self._seconds = 0.0
        self.busy = ""  # why the work is slow just now, if that is known
        self._start = steps
        self._steps: Steps[Item] | None = None
        self._error: BaseException | None = None  # kept, so that every later request reports it too

    def advance(self) -> None:
        """Do one slice. `items` and `done` change only here, so a page sees one state."""
        if not self.done and not self.stopped:
            self._work()
            if self._seconds > (limit := self._limit_seconds()) and not self.done:
                advice = "Lower the budget, or use the cht command, which has no limit."
                reason = f"This took more than the app's limit of {limit:.0f} seconds of computing."
                self._take(JobSlice([], True, 0.0, InputError(f"{reason} {advice}")))
        if self._error:
            raise self._error

    def release(self) -> None:
        """Let go of what the work holds."""
        self._steps = None

    def _limit_seconds(self) -> float:
        return LIMIT_SECONDS

    def _work(self) -> None:
        try:
            self._steps = self._steps or self._start()
            self._take(next_slice(self._steps, not self._seconds))
        except Exception as error:
            self._take(JobSlice([], True, 0.0, error))

    def _take(self, found: JobSlice) -> None:
        self.items += found.items
        self._seconds += found.seconds
        if found.done:
            self.done, self._error = True, found.error
            self.release()
