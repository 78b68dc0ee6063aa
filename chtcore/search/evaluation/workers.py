"""Evaluate the parts of a batch here, in worker processes, or through the user's own map."""

import pickle
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from chtcore.search.evaluation.outputs import Outputs, Row
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_whole, shown
from chtcore.support.packages import is_installed, require
from chtcore.support.processes import MOST_ON_WINDOWS, all_cores, follow_parent

MAX_WORKERS = 1024
# A forked worker starts at once, and inherits functions that could not be sent. Only Linux forks safely.
FORKS = sys.platform == "linux"
Finished = Callable[[Floats, list[Row]], None]  # is told of each part as soon as it is done
Mapper = Callable[[list[Floats], Finished], Iterator[list[Row]]]  # yields each part's rows, in order

_outputs_here: Callable[[Floats], list[Row]]  # in a worker process


def check_workers(workers: Any) -> Any:
    if callable(workers):
        return workers
    if hasattr(workers, "map"):
        raise InputError("workers must be a count or a function like map. Pass this one's .map instead.")
    if isinstance(workers, int) and workers == -1:  # as in SciPy
        return all_cores()
    return check_whole("workers", workers, 1, MOST_ON_WINDOWS if sys.platform == "win32" else MAX_WORKERS)


@contextmanager
def mapping(outputs: Outputs, workers: Any) -> Iterator[Mapper]:
    if not outputs.functions or workers == 1:
        yield partial(_here, outputs)
    elif callable(workers):
        yield partial(_through, workers, _Portable(outputs), count())
    else:
        with _processes(outputs, workers) as pool:
            yield partial(_in_processes, pool)


def _here(outputs: Outputs, parts: list[Floats], finished: Finished) -> Iterator[list[Row]]:
    for part in parts:
        finished(part, rows := outputs(part))
        yield rows


def _through(
    mapper: Any, task: "_Portable", numbers: Iterator[int], parts: list[Floats], finished: Finished
) -> Iterator[list[Row]]:
    # Each part has a number, since Dask would otherwise take a repeated point for one task.
    results = mapper(task, [(next(numbers), part) for part in parts])
    results = iter(results if np.iterable(results) else ())
    for part in parts:
        result = next(results, None)
        rows = result.result() if hasattr(result, "result") else result  # type: ignore[union-attr]
        if not isinstance(rows, list) or len(rows) != len(part):
            raise InputError(
                f"workers gave {shown(rows)} for a point. Like map, it must take a function and a list, and "
                "return the function's result for each item, in order."
            )
        finished(part, rows)
        yield rows


def _in_processes(pool: Executor, parts: list[Floats], finished: Finished) -> Iterator[list[Row]]:
    def tell(part: Floats, future: "Future[list[Row]]") -> None:
        if future.exception() is None:
            finished(part, future.result())

    with _explaining_deaths():
        futures = [pool.submit(_evaluate_here, part) for part in parts]
        for part, future in zip(parts, futures, strict=True):
            future.add_done_callback(partial(tell, part))
        for future in futures:
            yield future.result()


@contextmanager
def _processes(outputs: Outputs, workers: int) -> Iterator[Executor]:
    if not is_installed("multiprocessing.connection"):
        raise InputError("This Python cannot start processes. Leave workers at 1.")
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    parent_pipe, held = context.Pipe(duplex=False)
    arguments = (outputs, parent_pipe, held) if FORKS else (_Portable(outputs).packed(), parent_pipe, None)
    with ExitStack() as stack:
        pool = stack.enter_context(ProcessPoolExecutor(workers, context, _start_worker, arguments))
        stack.callback(parent_pipe.close)
        stack.callback(held.close)  # which ends the workers, even in the middle of a point
        with warnings.catch_warnings(), _explaining_deaths():
            warnings.filterwarnings("ignore", "This process .* is multi-threaded")  # BLAS has threads
            pool.submit(int).result()  # this forks the workers, while that warning is ignored
        yield pool


@contextmanager
def _explaining_deaths() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor as error:
        raise InputError(
            "A worker process died. Run with workers=1 to see whether your function crashes. On Windows and "
            'macOS, a script must call minimize under `if __name__ == "__main__":`.'
        ) from error


def _start_worker(outputs: Any, parent_pipe: Any, inherited: Any) -> None:
    global _outputs_here
    _outputs_here = pickle.loads(outputs) if isinstance(outputs, bytes) else outputs
    if inherited is not None:
        inherited.close()
    np.random.seed()  # noqa: NPY002 (forked workers would all draw the same noise from NumPy's global state)
    follow_parent(parent_pipe)


def _evaluate_here(points: Floats) -> list[Row]:
    return _outputs_here(points)


class _Portable:
    """This can be pickled even if the problem is made of lambdas."""

    def __init__(self, outputs: Outputs | bytes) -> None:
        self._outputs: Outputs = pickle.loads(outputs) if isinstance(outputs, bytes) else outputs

    def __call__(self, task: tuple[int, Floats]) -> list[Row]:
        return self._outputs(task[1])

    def __reduce__(self) -> tuple[Any, ...]:
        return _Portable, (self.packed(),)

    def packed(self) -> bytes:
        require("Sending a problem to workers", "cloudpickle", otherwise="leave workers at 1")
        import cloudpickle

        try:
            return cloudpickle.dumps(self._outputs)
        except Exception as error:  # pickling can raise anything
            raise InputError(
                f"The problem's functions cannot be sent to another process: {error}. Open files and "
                "connections inside the function, or pass a ThreadPoolExecutor's map as workers."
            ) from error
