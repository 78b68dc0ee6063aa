"""The evaluator stands between an optimiser and a problem."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_number
from chtcore.overrides import is_overridden
from chtcore.problems import Evaluation, Problem
from chtcore.problems.evaluation import COST, VIOLATION, Interrupted
from chtcore.search.best import keep_best
from chtcore.search.evaluation_log import EvaluationLog
from chtcore.search.history import HistoryRecorder


class CompiledEvaluator(NamedTuple):
    """What compiled code needs in order to do the work of `Evaluator.evaluate` itself."""

    kernel: Callable[[Floats, Floats, Floats], None]
    constants: Floats
    table: Floats
    best: Floats
    stop_at: float


class Evaluator:
    """Evaluate points within a budget, keep the best one, and notice when the run must end.

    `stopped` is empty until then. `reached_after` is the number of evaluations that it took to reach
    `target`, whether or not the run stops there.
    """

    def __init__(
        self,
        problem: Problem,
        max_evals: int,
        target: float | None = None,
        stop_at_target: bool = True,
        log: EvaluationLog | None = None,
    ) -> None:
        self.max_evals, self.evaluations, self.stopped = max_evals, 0, ""
        self.reached_after: int | None = None
        self.history = HistoryRecorder(max_evals, problem.maximize)
        self._problem, self._stop_at_target = problem, stop_at_target
        sign = -1.0 if problem.maximize else 1.0
        self._target_cost = -math.inf if target is None else sign * check_number("target", target)
        self._stop_at = self._target_cost if stop_at_target else -math.inf  # lets a problem cut a batch short
        self._best = np.empty(0)  # the best point's column of an Evaluation's table, then the point
        has_own_evaluate = is_overridden(problem, Problem, "evaluate")
        evaluate = self._call_own_evaluate if has_own_evaluate else problem._evaluate
        self._evaluate = evaluate if log is None else log.replaying(evaluate)
        self._can_compile = log is None and not has_own_evaluate

    def evaluate(self, points: Floats) -> Evaluation:
        """Return the points' values, or only the first few if the budget or the target cuts the batch."""
        left = self.max_evals - self.evaluations
        try:
            values = self._evaluate(points if len(points) <= left else points[:left], self._stop_at)
        except Interrupted as interrupt:
            self._keep_interrupted(points, interrupt.values)
            raise
        table = values.table
        if not self.evaluations:
            self._keep_first(points, values)
        self.evaluations += table.shape[1]
        if keep_best(points, table, self._best) <= self._target_cost or self.evaluations == self.max_evals:
            self._check_for_end()
        return values

    def compiled(self, batch_size: int) -> CompiledEvaluator | None:
        """Offer the problem to compiled code, which must then `count` what it evaluates.

        There is no offer unless the problem is a built-in one that nobody has changed, and no log is kept.
        """
        found = self._problem._batch_kernel() if self._can_compile and self.evaluations else None
        if found is None:
            return None
        table = np.empty((len(self._layout.table), batch_size))
        return CompiledEvaluator(*found, table, self._best, self._target_cost)

    def count(self, evaluations: int) -> None:
        """Charge evaluations to the budget, once the best point has been updated with them."""
        self.evaluations += evaluations
        self._check_for_end()

    def _check_for_end(self) -> None:
        if self.evaluations == self.max_evals:
            self.stopped = "budget"
        if self._best.item(COST) <= self._target_cost and self._best.item(VIOLATION) == 0:
            self.reached_after, self._target_cost = self.evaluations, -math.inf
            if self._stop_at_target:
                self.stopped = "target"

    @property
    def best_cost_and_violation(self) -> tuple[float, float]:
        return self._best.item(COST), self._best.item(VIOLATION)

    def best(self) -> tuple[Floats, Evaluation]:
        """Return the best point so far and its values."""
        dim = self._problem.dim
        values = self._layout.with_table(self._best[:-dim, None].copy())
        return self._problem.box.snap(self._best[-dim:].copy()), values

    def _keep_first(self, points: Floats, values: Evaluation) -> None:
        self._layout = values
        self._best = np.concatenate([values.table[:, 0], points[0]])

    def _keep_interrupted(self, points: Floats, values: Evaluation) -> None:
        """End the run with the points of a batch that were finished before Ctrl-C."""
        if not self.evaluations:
            self._keep_first(points, values)
        keep_best(points, values.table, self._best)
        self.evaluations += len(values)
        self.stopped = "interrupted"

    def _call_own_evaluate(self, points: Floats, stop_at: float) -> Evaluation:
        values = self._problem.evaluate(self._problem.box.snap(points.copy()))
        if not isinstance(values, Evaluation) or len(values) != len(points):
            raise InputError(
                f"{type(self._problem).__name__}.evaluate must return an Evaluation of every point,"
                " as super().evaluate(points) and Evaluation.of(f, g, h) do."
            )
        return values
