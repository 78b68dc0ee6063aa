"""Jobs run in worker processes, so that they never hold the interpreter that draws the pages."""

import itertools
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from queue import PriorityQueue

from chtcore.support.checks import InputError
from chtcore.support.processes import all_cores
from chtcore.ui.hosts.streamlit.slices import Order, Slicer
from chtcore.ui.kit.jobs import SLICE_SECONDS, JobSlice

MOST_WORKERS = 4
FIRST, LATER, SPARE = range(3)  # the urgency of a job's first slice, of its others, and of work for nobody
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {Slicer.__module__} import serve; serve()"
_LOST = (
    "The process that did this work has stopped, perhaps for lack of memory. Change a setting to try again."
)

_arrivals = itertools.count()


class Worker:
    """A worker takes slices by urgency, and then in order of arrival, so that readers share it fairly.

    With no `busy` function it has no process, and works on its own thread, as it must where no server runs.
    """

    def __init__(self, busy: Callable[[], str] | None = None) -> None:
        self.jobs: set[int] = set()  # those that someone still wants
        self.busy = ""
        self._why_busy, self._slicer, self._begun = busy, Slicer(), set[int]()
        self._process: subprocess.Popen[bytes] | None = None
        self._queue: PriorityQueue[tuple[int, int, Callable[[], None] | None]] = PriorityQueue()
        threading.Thread(target=self._serve, name="cht-jobs", daemon=True).start()

    def submit(self, job: int, steps: bytes, known: int, urgency: int) -> "Future[JobSlice]":
        """Order a slice. If the job was lost with a process, it is done again past its `known` items."""
        future: Future[JobSlice] = Future()

        def work() -> None:
            if job not in self.jobs:
                return
            ended = [each for each in self._begun if each not in self.jobs]
            order = Order(job, None if job in self._begun else steps, known, ended)
            self._begun = self._begun.difference(ended) | {job}
            try:
                future.set_result(pickle.loads(self._exchange(order)))
            except Exception as error:
                future.set_exception(error)

        self._queue.put((urgency, next(_arrivals), work))
        return future

    @property
    def wait_seconds(self) -> float:
        """About how long a slice that is ordered now has to wait."""
        return self._queue.qsize() * SLICE_SECONDS

    def close(self) -> None:
        self._queue.put((FIRST, -1, None))
        self._end_process()

    def _serve(self) -> None:
        while work := self._queue.get()[2]:
            work()

    def _exchange(self, order: Order) -> bytes:
        if self._why_busy is None:
            return self._slicer.work(order)
        is_new = self._process is None
        if self._process is None:
            # multiprocessing would run the main module again, which under Streamlit is some reader's page.
            command, pipe = [sys.executable, "-c", _PROGRAM, *sys.path], subprocess.PIPE
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe)
        orders, answers = self._process.stdin, self._process.stdout
        assert orders and answers
        try:
            for message in [self._why_busy, order] if is_new else [order]:
                pickle.dump(message, orders)
            orders.flush()
            while isinstance(answer := pickle.load(answers), str):
                self.busy = answer
            return answer
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self._end_process()
            raise InputError(_LOST) from None

    def _end_process(self) -> None:
        process, self._process, self._begun, self.busy = self._process, None, set(), ""
        if process:
            with suppress(OSError), process:
                process.kill()


_workers: list[Worker] = []


def least_busy() -> Worker:
    if not _workers:
        _workers.append(Worker())
    return min(_workers, key=lambda worker: len(worker.jobs))


@contextmanager
def in_processes(busy: Callable[[], str]) -> Iterator[None]:
    """Leave one core to the pages. Each process starts with its first job."""
    before = _workers[:]
    _workers[:] = [Worker(busy) for _ in range(min(max(all_cores() - 1, 1), MOST_WORKERS))]
    try:
        yield
    finally:
        for worker in _workers:
            worker.close()
        _workers[:] = before
