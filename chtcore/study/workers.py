"""Run tasks in this process, on this machine's cores, or on a Dask cluster."""

import multiprocessing
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from itertools import islice

from chtcore import __version__
from chtcore.study.tasks import RunRecord, Task, run_with_warnings
from chtcore.support.checks import InputError, shown
from chtcore.support.processes import MOST_ON_WINDOWS, follow_parent

CONNECT_SECONDS, WORKER_WAIT_SECONDS = 10, 60
_RESUME = "Finished runs are kept: run the same command to resume."

Finished = tuple[RunRecord, list[str]]  # a run, and its warnings


def on_this_machine(tasks: Sequence[Task], workers: int) -> Iterator[Finished]:
    workers = min(workers, len(tasks), MOST_ON_WINDOWS if sys.platform == "win32" else workers)
    if workers <= 1:
        yield from map(run_with_warnings, tasks)
        return
    context = multiprocessing.get_context("spawn")
    parent_pipe, held = context.Pipe(duplex=False)
    with ProcessPoolExecutor(workers, context, follow_parent, (parent_pipe,)) as pool, held:
        try:
            yield from _as_finished(pool, tasks, lambda: workers)
        except BrokenExecutor:
            raise InputError(
                f"A worker process died. {_RESUME} From a script, call run_study under "
                '`if __name__ == "__main__":`.'
            ) from None


def on_cluster(tasks: Sequence[Task], address: str) -> Iterator[Finished]:
    """Dask gives a dead worker's tasks to another, so they are neither lost nor doubled."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {shown(address, 100)}. Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
        except TimeoutError:
            raise InputError(f"The cluster has no workers. Start some: dask worker {address}") from None
        try:
            if set(client.run(_version_here).values()) != {__version__}:
                raise ImportError
            pool = client.get_executor(pure=False)
            yield from _as_finished(pool, tasks, lambda: max(sum(client.nthreads().values()), 1))
        except ImportError:
            raise InputError(f"Every worker needs chtcore {__version__}. Install it there.") from None
        except (KilledWorker, OSError) as error:
            raise InputError(f"The cluster failed: {shown(error, 200)}. {_RESUME}") from None


def _as_finished(pool: Executor, tasks: Sequence[Task], capacity: Callable[[], int]) -> Iterator[Finished]:
    """Yield records as they finish. Only a few tasks wait at a time, so a study starts and stops at once."""
    waiting = iter(tasks)
    running: set[Future[Finished]] = set()
    while True:
        room = max(4 * capacity() - len(running), 0)
        running |= {pool.submit(run_with_warnings, task) for task in islice(waiting, room)}
        if not running:
            return
        finished, running = wait(running, return_when=FIRST_COMPLETED)
        yield from (future.result() for future in finished)


def _version_here() -> str:
    return __version__
