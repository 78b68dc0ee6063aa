"""A run is saved as the log of its evaluations.

The seed and the values that an optimiser is told decide everything that it does. So a new run that is told
the logged values reaches the state of the old one, whatever that holds: generators, SLSQP's thread, or the
attributes of a user's own optimiser.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError
from chtcore.problems import Evaluation
from chtcore.problems.evaluation import Interrupted

Evaluate = Callable[[Floats, float], Evaluation]  # as `Problem._evaluate`


@dataclass
class EvaluationLog:
    """The points and values of each batch, in order. It holds only arrays, so it can be pickled."""

    batches: list[tuple[Floats, Evaluation]] = field(default_factory=list)

    @property
    def evaluations(self) -> int:
        return sum(len(values) for _, values in self.batches)

    def replaying(self, evaluate: Evaluate) -> Evaluate:
        """Wrap `evaluate` for one run, so that it is called only for points that the log lacks."""
        indices = count()
        return lambda points, stop_at: self._batch(next(indices), points, stop_at, evaluate)

    def _batch(self, index: int, points: Floats, stop_at: float, evaluate: Evaluate) -> Evaluation:
        known = 0
        if index < len(self.batches):
            logged_points, values = self.batches[index]
            known = len(values)
            if not np.array_equal(logged_points, points[:known]):
                raise InputError(
                    "This run asks for other points than the saved one did. To resume that, give the same "
                    "problem, method, max_evals and seed."
                )
            if known == len(points) or ((values.violation == 0) & (values.cost <= stop_at)).any():
                return values
        try:
            return self._store(index, points, evaluate(points[known:], stop_at))
        except Interrupted as interrupt:
            raise Interrupted(self._store(index, points, interrupt.values)) from None

    def _store(self, index: int, points: Floats, values: Evaluation) -> Evaluation:
        if index < len(self.batches):  # Ctrl-C cut this batch short, and these values complete it
            values = values.with_table(np.hstack([self.batches.pop()[1].table, values.table]))
        self.batches.append((points[: len(values)].copy(), values))
        return values
