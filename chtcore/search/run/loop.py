"""`Run`: the one loop, in which an optimiser proposes points and the evaluator evaluates them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import Handler
from chtcore.handlers.typed import undefined_warnings
from chtcore.problems import Problem
from chtcore.search.assessment import about_running_away, evidence_of, warnings_about
from chtcore.search.evaluation.evaluator import Evaluator
from chtcore.search.evaluation.memory import Evaluate
from chtcore.search.history import History, HistoryRow
from chtcore.search.optimiser import Optimiser
from chtcore.search.presets import build_preset
from chtcore.search.run.result import Result
from chtcore.search.run.undefined import undefined_part
from chtcore.support.checks import InputError

SETTLING = 5_000  # evaluations, before which f may grow quickly in any problem


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError('problem must be a Problem. For a built-in one, use get_problem("G06").')


class Run:
    """A run that can be advanced piece by piece. How it is cut into pieces does not change it.

    `deadline` is a reading of `time.monotonic`. `evaluate`, if given, is called in place of the problem.
    """

    callback_interval = 1  # the fewest evaluations between two calls of a callback

    def __init__(
        self,
        problem: Problem,
        method: str | Optimiser,
        max_evals: int,
        seed: int | None,
        target: float | None = None,
        stop_at_target: bool = True,
        x0: ArrayLike | None = None,
        deadline: float = math.inf,
        evaluate: Evaluate | None = None,
    ) -> None:
        check_problem(problem)
        self.problem = problem
        self.optimiser = method if isinstance(method, Optimiser) else build_preset(method, problem)
        self.optimiser._begin(problem, max_evals, seed, x0, deadline)
        self.max_evals = self.optimiser.max_evals
        self.evaluator = Evaluator(
            problem, self.max_evals, target, stop_at_target, deadline, self.optimiser.remembers, evaluate
        )

    @property
    def evaluations(self) -> int:
        return self.evaluator.evaluations

    @property
    def handler(self) -> Handler:
        """The handler that decides the duels now. In `auto`'s relaxed rounds, that is an ε level."""
        return self.optimiser._other_handler or self.optimiser.handler

    @property
    def stopped(self) -> str:
        """Why the run ended, as in `Result`. It is empty while the run goes on."""
        return self.evaluator.stopped

    @property
    def reached_after(self) -> int | None:
        """The evaluations that it took to reach the target, whether or not the run stopped there."""
        return self.evaluator.reached_after

    def advance(self, until: int) -> None:
        """Go on, in whole batches, until `until` evaluations are spent or the run ends."""
        optimiser, evaluator, history = self.optimiser, self.evaluator, self.evaluator.history
        with np.errstate(over="ignore"):  # a huge f or violation may score as infinite
            while not evaluator.stopped and evaluator.evaluations < until:
                optimiser.evaluate_next(evaluator, until)
                if optimiser.finished and (not evaluator.stopped or self._has_proof()):
                    evaluator.stopped = "converged"
                if evaluator.evaluations >= history.due:
                    history.add(self.record())
        if evaluator.stopped:
            optimiser.close()

    def _has_proof(self) -> bool:
        return self.optimiser.assessment.is_proven and self.stopped != "target"

    def record(self) -> HistoryRow:
        """Return the run's present state, as its history would hold it."""
        members, evaluator = self.optimiser.members, self.evaluator
        share = math.nan if members is None else 1 - np.count_nonzero(members.true_violation) / len(members)
        cost, violation = evaluator.best_cost_and_violation
        found = evaluator.history.record(self.evaluations, cost, violation, share, self.optimiser.handler)
        other = self.optimiser._other_handler
        return found._replace(epsilon=other.epsilon) if other else found

    def result(self) -> Result:
        """Return the best point so far."""
        assessment = self.optimiser.assessment
        x, best = assessment.estimate or self.evaluator.best()
        loose = assessment.loose_equalities
        if loose is None:
            loose = dict.fromkeys(self.evaluator.loose_equalities(), False)
        history = self.evaluator.history.ending_with(self.record())
        causes = undefined_warnings(self.optimiser.handler)
        causes += about_running_away(self.problem, x, best, assessment, self._halfway_cost(history))
        return Result(
            x=x,
            f=float(best.f[0]) + 0.0,
            violation=float(best.violation[0]),
            feasible=bool(best.violation[0] == 0),
            evaluations=self.evaluations,
            stopped=self.stopped,
            g=best.g[0],
            h=best.h[0],
            history=history,
            note=self.problem.note,
            seed=self.optimiser.run_seed,
            proven=assessment.is_proven and not self.problem._slips,
            standard_error=assessment.standard_error,
            evidence=evidence_of(self.problem, best, assessment),
            warnings=(*warnings_about(self.problem, best, assessment, loose), *causes),
            undefined=undefined_part(self.problem, *assessment.sample) if assessment.sample else "",
            needs_mending=bool(causes),
        )

    def _halfway_cost(self, history: History) -> float:
        i = int(history.evaluations.searchsorted(self.evaluations / 2))
        if self.stopped not in ("budget", "time") or self.evaluations < SETTLING or history.violation[i]:
            return math.nan
        return history.f.item(i) * (-1 if self.problem.maximize else 1)
