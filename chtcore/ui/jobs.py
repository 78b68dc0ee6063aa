"""Long work, done a slice at a time while its reader keeps asking for more.

One worker takes all readers' slices in order of arrival, so they share it fairly and other pages stay
quick. Nothing runs between requests, so work ends when its reader leaves or stops it.
"""

import sys
import time
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from chtcore.checks import InputError

if TYPE_CHECKING:
    from chtcore.search import Result
    from chtcore.search.run import Run

SLICE_SECONDS = 0.08
FIRST_ITEMS = 3  # a job's first slice ends with these, so that something shows at once
LIMIT_SECONDS = 120.0

Item = TypeVar("Item")
Steps = Iterator[Item | None]  # a step that has nothing to show yet yields None

# A page waits this long for the interpreter each time that it meets the worker. Python's default is 5 ms.
sys.setswitchinterval(0.001)

_worker = ThreadPoolExecutor(max_workers=1, thread_name_prefix="cht-jobs")


@dataclass
class Job(Generic[Item]):
    """Collects what `steps` yields."""

    key: object
    steps: Steps[Item]
    state: Any = None  # whatever else the page needs to keep with the work
    items: list[Item] = field(default_factory=list)
    done: bool = False
    stopped: bool = False
    error: Exception | None = None
    seconds: float = 0.0

    def advance(self) -> None:
        if not self.done and not self.stopped:
            _worker.submit(self._work).result()
        if self.error:
            raise self.error

    def _work(self) -> None:
        start = time.perf_counter()
        is_first = not self.seconds
        try:
            for item in self.steps:
                if item is not None:
                    self.items.append(item)
                if time.perf_counter() - start > SLICE_SECONDS or (
                    is_first and len(self.items) == FIRST_ITEMS
                ):
                    break
            else:
                self.done = True
        except Exception as error:  # kept, so that every later request reports it too
            self.done, self.error = True, error
        self.seconds += time.perf_counter() - start
        if self.seconds > LIMIT_SECONDS and not self.done:
            self.done = True
            self.error = InputError(
                f"This took more than the app's limit of {LIMIT_SECONDS:.0f} seconds of computing. "
                "Lower the budget, or use the cht command, which has no limit."
            )


def finishing(run: "Run", piece: int = 1000) -> Generator[None, None, "Result"]:
    """Steps that take a run to its end, `piece` evaluations at a time."""
    while not run.stopped:
        run.advance(run.evaluations + piece)
        yield None
    return run.result()
