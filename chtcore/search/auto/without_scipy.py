"""`auto` for a browser, whose Python has neither SciPy nor threads."""

from contextlib import suppress
from dataclasses import dataclass

from chtcore.problems import Evaluation
from chtcore.search.auto.context import Context
from chtcore.search.auto.solver import Auto
from chtcore.search.evaluation.evaluator import Evaluator
from chtcore.support.arrays import Floats


class _Stopped(Exception):
    """The run ended in the middle of a local step."""


@dataclass
class AutoWithoutSciPy(Auto):
    """A local step calls the evaluator itself, having no thread to wait on. So only a Run can drive this.

    Line scans and steps on a linear model are left out, since they need a quicker linear solver than ours.
    """

    line_scans: bool = False

    def _new_context(self) -> Context:
        return Context(self._box, self._rng, self.assessment, None, self._evaluate_now)

    def evaluate_next(self, evaluator: Evaluator, until: int) -> None:
        self._evaluator = evaluator
        with suppress(_Stopped):
            super().evaluate_next(evaluator, until)

    def _evaluate_now(self, points: Floats) -> Evaluation:
        steps = self._recall_or_ask(self._box.snap(points))
        try:
            while not self._evaluator.stopped:
                values = self._evaluator.evaluate(next(steps))
                self.evaluations += len(values)
                if not self._evaluator.stopped:
                    steps.send(values)
        except StopIteration as end:
            return end.value
        raise _Stopped
