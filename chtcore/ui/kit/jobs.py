"""Long work is done a slice at a time while its reader keeps asking for more.

One worker takes all readers' slices in order of arrival, so they share it fairly and other pages stay
quick. Nothing runs between requests, so work ends when its reader leaves or stops it.
"""

import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from chtcore.checks import InputError

SLICE_SECONDS = 0.08
FIRST_ITEMS = 3  # a job's first slice ends with these, so that something shows at once
LIMIT_SECONDS = 120.0
PATIENCE_SECONDS = 0.5  # a page answers after this long even if its slice has not ended, so that Stop works

Item = TypeVar("Item")
Steps = Iterator[Item | None]  # a step that has nothing to show yet yields None

_worker = ThreadPoolExecutor(max_workers=1, thread_name_prefix="cht-jobs")


@dataclass
class Job(Generic[Item]):
    """A job collects what `steps` yields."""

    key: object
    steps: Steps[Item]
    state: Any = None  # whatever else the page needs to keep with the work
    items: list[Item] = field(default_factory=list)
    done: bool = False
    stopped: bool = False
    error: BaseException | None = None
    seconds: float = 0.0
    _slice: "Future[tuple[list[Item], bool]] | None" = None

    def advance(self) -> None:
        """Do one slice.

        `items` and `done` change only here, so a page sees one state while a slow slice goes on.
        """
        if not self.done and not self.stopped:
            self._slice = self._slice or _worker.submit(self._work)
            if wait([self._slice], PATIENCE_SECONDS).done:
                ended, self._slice = self._slice, None
                self.error = ended.exception()  # kept, so that every later request reports it too
                items, self.done = ([], True) if self.error else ended.result()
                self.items += items
        if self.error:
            raise self.error

    def _work(self) -> tuple[list[Item], bool]:
        start = time.perf_counter()
        items: list[Item] = []
        for item in self.steps:
            if item is not None:
                items.append(item)
            if time.perf_counter() - start > SLICE_SECONDS or (
                not self.seconds and len(items) == FIRST_ITEMS
            ):
                break
        else:
            return items, True
        self.seconds += time.perf_counter() - start
        if self.seconds > LIMIT_SECONDS:
            raise InputError(
                f"This took more than the app's limit of {LIMIT_SECONDS:.0f} seconds of computing. "
                "Lower the budget, or use the cht command, which has no limit."
            )
        return items, False
