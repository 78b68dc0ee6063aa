"""The count of cores, and a guard so that no worker outlives the process that started it."""

import os
import signal
import threading
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def follow_parent(parent_pipe: "Connection") -> None:
    """Make a worker leave Ctrl-C to its parent, and end when the parent closes the pipe or is killed."""

    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            parent_pipe.recv()
        os._exit(0)

    # With SIG_IGN, a program that the worker starts would ignore Ctrl-C too.
    signal.signal(signal.SIGINT, lambda *_: None)
    threading.Thread(target=end_with_parent, daemon=True).start()
