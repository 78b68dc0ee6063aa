"""Do jobs a slice at a time. Run as a program, this is a worker process that serves its parent's pipes."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import cloudpickle

from chtcore.support.checks import InputError
from chtcore.ui.kit.jobs import JobSlice, next_slice

NICENESS = 10  # pages come before runs
BUSY_INTERVAL = 0.1


class Order(NamedTuple):
    """`steps` is pickled, and comes with a job's first slice. Its first `skipped` items are known already."""

    job: int
    steps: bytes | None
    skipped: int
    ended: list[int]  # jobs that nobody waits for any more


class Slicer:
    """This holds the jobs that have begun. Orders and slices are copies, so a job shares nothing."""

    def __init__(self) -> None:
        self._jobs: dict[int, Iterator[Any]] = {}

    def work(self, order: Order) -> bytes:
        """Return a pickled Slice."""
        for job in order.ended:
            self._jobs.pop(job, None)
        try:
            if order.steps is not None:
                self._jobs[order.job] = _after(order.skipped, pickle.loads(order.steps)())
            if (found := next_slice(self._jobs[order.job], order.steps is not None)).done:
                del self._jobs[order.job]
            return cloudpickle.dumps(found)
        except Exception as error:
            self._jobs.pop(order.job, None)
            is_ours = not isinstance(error, InputError)
            told = RuntimeError(traceback.format_exc()) if is_ours else InputError(str(error))
            return pickle.dumps(JobSlice([], True, 0.0, told))


def _after(skipped: int, steps: Iterator[Any]) -> Iterator[Any]:
    for item in steps:
        yield None if skipped else item
        skipped -= bool(skipped) and item is not None


def serve() -> None:
    """Read a function that says why work is slow, and then orders, until the parent closes the pipe.

    Each answer is a pickled Slice. Between them goes that function's text, whenever it changes.
    """
    orders, answers, lock = sys.stdin.buffer, os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints lines of its own
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's
    if hasattr(os, "nice"):
        os.nice(NICENESS)

    def send(answer: bytes | str) -> None:
        with lock:
            pickle.dump(answer, answers)
            answers.flush()

    def report(busy: Callable[[], str]) -> None:
        last = ""
        with suppress(OSError):
            while True:
                time.sleep(BUSY_INTERVAL)
                if (text := busy()) != last:
                    send(last := text)

    with suppress(EOFError, OSError):
        threading.Thread(target=report, args=(pickle.load(orders),), daemon=True).start()
        slicer = Slicer()
        while True:
            send(slicer.work(pickle.load(orders)))
    os._exit(0)  # a job's threads may be waiting still
