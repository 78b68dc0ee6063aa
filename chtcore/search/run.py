"""The generation loop: it spends the budget, and keeps the best point and the history."""

import math

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_number
from chtcore.overrides import is_overridden
from chtcore.problems import Evaluation, Problem
from chtcore.problems.evaluation import COST, VIOLATION, Interrupted
from chtcore.search.best import keep_best
from chtcore.search.optimiser import Optimiser
from chtcore.search.presets import build_preset
from chtcore.search.result import History, Result
from chtcore.search.sprint import LONGEST, SHORTEST, ctrl_c_held

HISTORY_MOMENTS = 400
BETWEEN_SPRINTS = 5000  # evaluations before an optimiser that could not sprint is asked again


def minimize(
    problem: Problem,
    method: str | Optimiser = "auto",
    max_evals: int = 500_000,
    seed: int = 1,
    target: float | None = None,
) -> Result:
    """Search for the best feasible point of `problem`, with at most `max_evals` evaluations.

    `method` is a preset's name, or an optimiser such as `DifferentialEvolution(Pi())`. With `target`, the
    run ends once a feasible point is at least that good. Ctrl-C ends it with the best point so far.
    """
    run = Run(problem, method, max_evals, seed, target)
    try:
        run.advance(run.max_evals)
    except KeyboardInterrupt:
        if not run.evaluations:
            raise
        run.stopped = "interrupted"
    finally:
        run.optimiser.close()
    return run.result()


class Run:
    """A run that can be advanced piece by piece. How it is cut into pieces does not change it.

    `reached_after` is how many evaluations it took to reach `target`, whether or not the run stops there.
    """

    def __init__(
        self,
        problem: Problem,
        method: str | Optimiser,
        max_evals: int,
        seed: int,
        target: float | None = None,
        stop_at_target: bool = True,
    ) -> None:
        if not isinstance(problem, Problem):
            raise InputError('problem must be a Problem. For a built-in one, use get_problem("G06").')
        self.problem = problem
        self.optimiser = method if isinstance(method, Optimiser) else build_preset(method, problem)
        self._sign = -1.0 if problem.maximize else 1.0
        self._stop_at = -math.inf if target is None else self._sign * check_number("target", target)
        # The shortcuts past the public methods are only for a problem and an optimiser that keep them as is.
        self._has_own_evaluate = is_overridden(problem, Problem, "evaluate")
        self._has_own_steps = is_overridden(self.optimiser, Optimiser, "ask", "tell")
        self.optimiser.start(problem, max_evals, seed)
        self.max_evals = self.optimiser.max_evals
        self.evaluations = 0
        self.stopped = ""
        self.reached_after: int | None = None
        self._stop_at_target, self._has_sprinted = stop_at_target, False
        self._asked: Floats | None = None  # what a user's own `ask` last gave
        self._best = np.empty(0)
        self._moments: list[tuple[float, ...]] = []
        self._next_moment = 0.0
        self._spacing = max(1.02, self.max_evals ** (1 / HISTORY_MOMENTS))

    def advance(self, until: int) -> None:
        """Go on, in whole batches, until `until` evaluations are spent or the run ends."""
        while not self.stopped and self.evaluations < until:
            if not self._sprint(until):
                # The next sprint may be waiting for one batch: an early one, or one that drops a member.
                is_waiting = not self._moments[1:] or self._has_sprinted
                self._step(min(self.evaluations + (1 if is_waiting else BETWEEN_SPRINTS), until))
                self._has_sprinted = False
        if self.stopped:
            self.optimiser.close()

    def _step(self, until: int) -> None:
        resume = self._tell_and_ask if self._has_own_steps else self.optimiser._resume
        evaluate = self._evaluate_publicly if self._has_own_evaluate else self.problem._evaluate
        stop_at = self._stop_at if self._stop_at_target else -math.inf
        points: Floats | None = self.optimiser.ask() if self._asked is None else self._asked
        with np.errstate(over="ignore"):  # a huge f or violation may score as infinite
            while points is not None and self.evaluations < until:
                asked, left = len(points), self.max_evals - self.evaluations
                try:
                    values = evaluate(points if asked <= left else points[:left], stop_at)
                except Interrupted as interrupt:
                    self._keep_part(points, interrupt.values)
                    raise
                table = values.table
                if not self.evaluations:
                    self._keep_first(points, values)
                reached = keep_best(points, table, self._best) <= self._stop_at
                count = table.shape[1]
                self.evaluations += count
                reached = reached and self._reach_target()
                points = resume(values, count) if count == asked else None
                if reached or count == left or points is None:
                    self.stopped = "target" if reached else "budget" if count == left else "converged"
                    return
                if self.evaluations >= self._next_moment:
                    self._note(self.moment())

    def _tell_and_ask(self, values: Evaluation, count: int) -> Floats | None:
        self.optimiser.tell(values)
        self._asked = None if self.optimiser.finished else np.ascontiguousarray(self.optimiser.ask(), float)
        return self._asked

    def _evaluate_publicly(self, points: Floats, stop_at: float) -> Evaluation:
        values = self.problem.evaluate(self.problem.box.snap(points.copy()))
        if not isinstance(values, Evaluation) or len(values) != len(points):
            raise InputError(
                f"{type(self.problem).__name__}.evaluate must return an Evaluation of every point,"
                " as super().evaluate(points) and Evaluation.of(f, g, h) do."
            )
        return values

    def _sprint(self, until: int) -> bool:
        """Do in one call what `_step` would do, if the problem and the optimiser allow it."""
        optimiser, compiled = self.optimiser, self.problem._batch_kernel()
        if compiled is None or optimiser.members is None or self._has_own_evaluate or self._has_own_steps:
            return False
        members, start = optimiser.members, self.evaluations
        size = len(members)
        count = min((min(until, self.max_evals - 1) - start) // size, LONGEST)
        if count < SHORTEST:
            return False
        table, log = np.empty((len(self._first_values.table), size)), np.empty((count, 3))
        with ctrl_c_held():
            count = optimiser._sprint(count, *compiled, table, self._best, self._stop_at, log)
            self.evaluations += size * count
        if not count:
            return False
        self._has_sprinted = True
        while (done := max(math.ceil((self._next_moment - start) / size), 1)) <= count:
            evaluations, (cost, violation, infeasible) = start + done * size, log[done - 1].tolist()
            optimiser.handler.update(members.cost, members.violation, evaluations / self.max_evals)
            self._note(self._moment(evaluations, cost, violation, 1 - infeasible / size))
        optimiser.handler.update(members.cost, members.violation, optimiser.progress)
        if self._best[VIOLATION] == 0 and self._best[COST] <= self._stop_at and self._reach_target():
            self.stopped = "target"
        return True

    def _reach_target(self) -> bool:
        """Returns whether the run ends here."""
        self.reached_after, self._stop_at = self.evaluations, -math.inf
        return self._stop_at_target

    def _note(self, moment: tuple[float, ...]) -> None:
        self._moments.append(moment)
        self._next_moment = moment[0] * self._spacing

    def _keep_first(self, points: Floats, values: Evaluation) -> None:
        self._first_values = values
        self._best = np.concatenate([values.table[:, 0], points[0]])

    def _keep_part(self, points: Floats, values: Evaluation) -> None:
        """End the run with the points of a batch that were finished before Ctrl-C."""
        if not self.evaluations:
            self._keep_first(points, values)
        keep_best(points, values.table, self._best)
        self.evaluations += len(values)
        self.stopped = "interrupted"

    def moment(self) -> tuple[float, ...]:
        """The run now, in the order of History's fields."""
        members = self.optimiser.members
        share = math.nan if members is None else 1 - np.count_nonzero(members.violation) / len(members)
        return self._moment(self.evaluations, self._best.item(COST), self._best.item(VIOLATION), share)

    def _moment(self, evaluations: int, cost: float, violation: float, share: float) -> tuple[float, ...]:
        handler = self.optimiser.handler
        return evaluations, self._sign * cost, violation, share, handler.xi, handler.slope, handler.epsilon

    def result(self) -> Result:
        """The best point so far."""
        dim = self.problem.dim
        best: Evaluation = self._first_values.with_table(self._best[:-dim, None].copy())
        moments = [moment for moment in self._moments if moment[0] < self.evaluations] + [self.moment()]
        evaluations, *columns = np.array(moments).T
        return Result(
            x=self.problem.box.snap(self._best[-dim:].copy()),
            f=float(best.f[0]) + 0.0,
            violation=float(best.violation[0]),
            feasible=bool(best.violation[0] == 0),
            evaluations=self.evaluations,
            stopped=self.stopped,
            g=best.g[0],
            h=best.h[0],
            history=History(evaluations.astype(np.int64), *columns),
            note=self.problem.note,
        )
