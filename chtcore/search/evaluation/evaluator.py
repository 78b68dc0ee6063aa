"""`Evaluator`: a run's budget, target and best point, between its optimiser and its problem."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from chtcore.problems import Evaluation, Problem
from chtcore.problems.caller import SimulationCaller
from chtcore.problems.evaluation import take_finished
from chtcore.search.assessment import ENOUGH_TO_SEE_BOTH_SIDES, EqualityRanges
from chtcore.search.evaluation.best import keep_best
from chtcore.search.evaluation.memory import Evaluate, remembering
from chtcore.search.evaluation.outputs import evaluate_own
from chtcore.search.history import HistoryRecorder
from chtcore.support.arrays import COST, VIOLATION, Floats
from chtcore.support.checks import check_number
from chtcore.support.overrides import is_overridden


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
    `target`, whether or not the run stops there. `evaluate`, if given, is called in place of the problem.
    """

    def __init__(
        self,
        problem: Problem,
        max_evals: int,
        target: float | None = None,
        stop_at_target: bool = True,
        deadline: float = math.inf,
        gets_only_new_points: bool = False,
        evaluate: Evaluate | None = None,
    ) -> None:
        self.max_evals, self.evaluations, self.stopped = max_evals, 0, ""
        self.reached_after: int | None = None
        self.history = HistoryRecorder(max_evals, problem.maximize)
        self._problem, self._stop_at_target = problem, stop_at_target
        sign = -1.0 if problem.maximize else 1.0
        self._target_cost = -math.inf if target is None else sign * check_number("target", target)
        self._stop_at = self._target_cost if stop_at_target else -math.inf  # lets a problem cut a batch short
        self._best = np.empty(0)  # the best point's column of an Evaluation's table, then the point
        self._deadline = deadline
        self._ranges: EqualityRanges | None = None
        has_own_evaluate, caller = is_overridden(problem, Problem, "evaluate"), problem._own_caller()
        is_users = has_own_evaluate or caller is not None
        # A repeated point is recalled, but still charged. Otherwise a schedule's progress could stall.
        repeats_cost = isinstance(caller, SimulationCaller) or (is_users and problem.box.discrete.any())
        self._follows_equalities = caller is not None and not problem.box.discrete.all()
        self._can_compile = evaluate is None and not has_own_evaluate
        evaluate = evaluate or (partial(evaluate_own, problem) if has_own_evaluate else problem._evaluate)
        needs_memory = repeats_cost and not gets_only_new_points
        self._evaluate = remembering(evaluate, problem.box) if needs_memory else evaluate

    def evaluate(self, points: Floats) -> Evaluation:
        """Return the points' values, or only the first few if the budget or the target cuts the batch."""
        left = self.max_evals - self.evaluations
        try:
            values = self._evaluate(points if len(points) <= left else points[:left], self._stop_at)
        except BaseException as error:
            if (finished := take_finished(error)) is not None:
                self._keep_interrupted(points, finished)
            raise
        table = values.table
        if not self.evaluations:
            self._keep_first(points, values)
        self.evaluations += table.shape[1]
        if keep_best(points, table, self._best) <= self._target_cost or self.evaluations == self.max_evals:
            self._check_for_end()
        if self._ranges:
            self._ranges.add(values)
        if self._deadline < math.inf and not self.stopped and time.monotonic() >= self._deadline:
            self.stopped = "time"
        return values

    def loose_equalities(self) -> list[int]:
        """Return the equalities whose tolerance seems to have swallowed one of their sides."""
        if not self._ranges or self.evaluations < ENOUGH_TO_SEE_BOTH_SIDES:
            return []
        return self._ranges.loose(self.best()[1])

    def compiled(self, batch_size: int) -> CompiledEvaluator | None:
        """Offer the problem to compiled code, which must then `count` what it evaluates.

        There is no offer unless the problem is a built-in one that nobody has changed.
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
        if self._follows_equalities and values.h.size:
            self._ranges = EqualityRanges(values.h.shape[1])

    def _keep_interrupted(self, points: Floats, values: Evaluation) -> None:
        """End the run with the points of a batch that were finished before Ctrl-C or an error."""
        if not self.evaluations:
            self._keep_first(points, values)
        keep_best(points, values.table, self._best)
        self.evaluations += len(values)
        self.stopped = "interrupted"
