"""Evaluate a batch part by part, for a run that has workers, a checkpoint or a time limit."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.problems import Evaluation, Problem
from chtcore.problems.box import Box
from chtcore.problems.evaluation import keep_finished
from chtcore.search.evaluation.checkpoint import Checkpoint
from chtcore.search.evaluation.outputs import Outputs, Row
from chtcore.search.evaluation.workers import Finished, Mapper, mapping
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.support.processes import all_cores


@dataclass
class Dispatcher:
    """A function of one point gets parts of one point, and any other gets `parts` of the batch.

    `deadline` is a reading of `time.monotonic`.
    """

    outputs: Outputs
    box: Box
    mapper: Mapper
    parts: int
    checkpoint: Checkpoint | None
    deadline: float

    def evaluate(self, points: Floats, stop_at: float) -> Evaluation:
        """Return the values of the points, or of the first few if the target or the time limit is reached."""
        outputs, rows = self.outputs, list[Row]()
        try:
            for row in self._rows(self.box.snap(points)):
                rows.append(row)
                if stop_at > -math.inf and outputs.reaches(row, stop_at):
                    break
                if outputs.is_pointwise and time.monotonic() >= self.deadline:
                    break
        except BaseException as error:
            if rows:
                with suppress(InputError):
                    keep_finished(error, outputs.assemble(rows))
            raise
        return outputs.assemble(rows)

    def _rows(self, points: Floats) -> Iterator[Row]:
        checkpoint = self.checkpoint
        saved = [checkpoint.take(x) if checkpoint else None for x in points]
        lacking = points[[row is None for row in saved]]
        # Nothing is sent until the first row is needed, so a target among the saved rows costs nothing.
        new = self._new_rows(lacking, checkpoint.add if checkpoint else lambda *_: None)
        for row in saved:
            yield next(new) if row is None else row

    def fresh_rows(self, points: Floats) -> list[Row]:
        """Evaluate the points, and neither read nor write the checkpoint."""
        return list(self._new_rows(points.copy(), lambda *_: None))

    def _new_rows(self, points: Floats, finished: Finished) -> Iterator[Row]:
        count = len(points) if self.outputs.is_pointwise else min(self.parts, len(points))
        for rows in self.mapper(np.array_split(points, count) if count else [], finished):
            yield from rows


@contextmanager
def dispatching(
    problem: Problem, workers: Any, checkpoint: Checkpoint | None, deadline: float
) -> Iterator[Dispatcher]:
    """Start the workers, if there are any, and end them with the block."""
    outputs = Outputs(problem)
    parts = (all_cores() if callable(workers) else workers) if outputs.functions else 1
    with mapping(outputs, workers) as mapper:
        yield Dispatcher(outputs, problem.box, mapper, parts, checkpoint, deadline)
