"""Remember the values of the points that a run has evaluated, so that none is paid for twice."""

import sys
from collections.abc import Callable, Hashable

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.problems.evaluation import keep_finished, take_finished
from chtcore.support.arrays import Floats

Evaluate = Callable[[Floats, float], Evaluation]  # as `Problem._evaluate`

MAX_BYTES = 200_000_000  # a memory that would grow past this starts afresh
BYTES_FOR_A_KEY = 100
# A hash takes less room than its point. But a browser's has 32 bits, and is the same for many points.
KEYS_ARE_HASHES = sys.hash_info.width >= 64


class Memory:
    """For each batch, `lacking` says what to evaluate, `store` takes those values, and `recall` gives all."""

    def __init__(self) -> None:
        self._columns: dict[Hashable, int] = {}  # by the point, or its hash
        self._table = np.empty((0, 0))
        self._keys: list[Hashable] = []
        self._lacking: dict[Hashable, int] = {}

    def lacking(self, points: Floats) -> list[int]:
        """Return the index of the first copy of each point that is new."""
        key_size = BYTES_FOR_A_KEY + (0 if KEYS_ARE_HASHES else 8 * points.shape[1])
        if len(self._columns) * (key_size + 16 * len(self._table)) > MAX_BYTES:
            self._columns.clear()
        rows = np.ascontiguousarray(points + 0.0)  # −0 is 0
        whole = rows.view(f"V{rows.shape[1] * 8}").ravel().tolist()
        self._keys = keys = list(map(hash, whole)) if KEYS_ARE_HASHES else whole
        known, self._lacking = self._columns, {}
        for i, key in enumerate(keys):
            if key not in known:
                self._lacking.setdefault(key, i)
        return list(self._lacking.values())

    def store(self, values: Evaluation) -> None:
        """Take the values of the lacking points, or of the first few."""
        self._layout, start = values, len(self._columns)
        end = start + len(values)
        if end > self._table.shape[1]:
            larger = np.empty((len(values.table), 2 * end))
            if start:
                larger[:, :start] = self._table[:, :start]
            self._table = larger
        self._table[:, start:end] = values.table
        self._columns.update(zip(self._lacking, range(start, end), strict=False))

    def recall(self) -> Evaluation:
        """Return the batch's values, up to the first point that has none."""
        columns = [self._columns.get(key, -1) for key in self._keys] + [-1]
        return self._layout.with_table(self._table.take(columns[: columns.index(-1)], axis=1))


def remembering(evaluate: Evaluate, box: Box) -> Evaluate:
    """Wrap `evaluate`, so that it is called only for new points."""
    memory = Memory()

    def evaluate_new(points: Floats, stop_at: float) -> Evaluation:
        points = box.snap(points)
        if new := memory.lacking(points):
            try:
                memory.store(evaluate(points[new], stop_at))
            except BaseException as error:
                if (finished := take_finished(error)) is not None:
                    memory.store(finished)
                    keep_finished(error, memory.recall())
                raise
        return memory.recall()

    return evaluate_new
