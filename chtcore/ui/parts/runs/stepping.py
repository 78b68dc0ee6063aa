"""Advance a run in steps that are short enough for a job, however slow its problem is."""

import time
from collections.abc import Generator, Iterator
from importlib.util import find_spec
from typing import TYPE_CHECKING

from chtcore.ui.kit.jobs import SLICE_SECONDS

if TYPE_CHECKING:
    from chtcore.search import Result
    from chtcore.search.run.loop import Run


def best_method() -> str:
    """`auto` needs SciPy, which a browser's Python lacks. Unlike `is_installed`, this does not import it."""
    return "auto" if find_spec("scipy") else "critical"


class Stepper:
    """Learn how many evaluations of this run fit into a small part of a slice."""

    def __init__(self, run: "Run") -> None:
        self._run, self._piece = run, 1

    def advancing(self, until: int) -> Iterator[None]:
        """Yield after each step, until the run has spent `until` evaluations or has ended."""
        run = self._run
        while run.evaluations < until and not run.stopped:
            before, start = run.evaluations, time.perf_counter()
            run.advance(min(before + self._piece, until))
            done = run.evaluations - before
            pace = done / max(time.perf_counter() - start, 1e-6)
            # Single points cost far more each than a batch does, so a piece may only double.
            self._piece = max(min(int(pace * SLICE_SECONDS / 8), 2 * self._piece), 1)
            yield None


def finishing(run: "Run") -> Generator[None, None, "Result"]:
    """Take a run to its end in steps, and return its result."""
    yield from Stepper(run).advancing(run.max_evals)
    return run.result()
