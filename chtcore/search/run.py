"""The run loop, and `minimize`, which takes a run to its end."""

import math

import numpy as np

from chtcore.checks import InputError
from chtcore.problems import Problem
from chtcore.search.evaluation_log import EvaluationLog
from chtcore.search.evaluator import Evaluator
from chtcore.search.history import Record
from chtcore.search.optimiser import Optimiser
from chtcore.search.presets import build_preset
from chtcore.search.result import Result


def minimize(
    problem: Problem,
    method: str | Optimiser = "auto",
    max_evals: int = 500_000,
    seed: int = 1,
    target: float | None = None,
) -> Result:
    """Search for the best feasible point of a problem.

    Ctrl-C ends the run, and returns the best point so far. The first run on a machine compiles for a few
    seconds.

    Parameters
    ----------
    problem : Problem
        Make one from your functions with `Problem`, read one with `load_problem`, or take a built-in one
        from `get_problem`. If it maximises, so does the run.
    method : str or Optimiser, default "auto"
        "auto" needs no tuning, and stops by itself. A technique's name ("pi", "rules", "penalty", "epsilon"
        or "stochastic") runs differential evolution with that technique, and "adaptive" with a π that tunes
        itself. The paper's methods are "CHT1" to "CHT5", "A1" to "A4" and "A1-authors". For other settings,
        give an optimiser from `chtcore.search`, such as `DifferentialEvolution(Pi(), population=80)`.
    max_evals : int, default 500,000
        The most points that may be evaluated. It also sets the pace at which a tolerance falls.
    seed : int, default 1
        The same seed gives the same run.
    target : float, optional
        The run ends as soon as a feasible point has an f at least this good.

    Returns
    -------
    Result
        `x` is the best point that was evaluated, and `f` its objective. Check `feasible`: if it is False,
        `x` is only the least violating point. `message` says in words how the run ended.

    Raises
    ------
    InputError
        If an argument cannot be used. It is a ValueError whose message names the fix.

    Examples
    --------
    Find the point nearest to (2, 1) that has x[0] + x[1] ≤ 2. An inequality is met at zero or below.

    >>> from chtcore import Problem, minimize
    >>> problem = Problem(
    ...     lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
    ...     bounds=[(-5, 5), (-5, 5)],
    ...     inequalities=[lambda x: x[0] + x[1] - 2],
    ... )
    >>> result = minimize(problem, max_evals=2000)
    >>> result.feasible, round(result.f, 4), result.x.round(3).tolist()
    (True, 0.5, [1.5, 0.5])
    """
    run = Run(problem, method, max_evals, seed, target)
    try:
        run.advance(run.max_evals)
    except KeyboardInterrupt:
        if not run.evaluations:
            raise
        run.evaluator.stopped = "interrupted"
    finally:
        run.optimiser.close()
    return run.result()


class Run:
    """A run that can be advanced piece by piece. How it is cut into pieces does not change it.

    With a `log`, the run adds every evaluation to it. A new run with the same arguments and that log resumes:
    it takes the logged values, and evaluates only what comes after them.
    """

    def __init__(
        self,
        problem: Problem,
        method: str | Optimiser,
        max_evals: int,
        seed: int,
        target: float | None = None,
        stop_at_target: bool = True,
        log: EvaluationLog | None = None,
    ) -> None:
        if not isinstance(problem, Problem):
            raise InputError('problem must be a Problem. For a built-in one, use get_problem("G06").')
        self.problem = problem
        self.optimiser = method if isinstance(method, Optimiser) else build_preset(method, problem)
        self.optimiser.start(problem, max_evals, seed)
        self.max_evals = self.optimiser.max_evals
        self.evaluator = Evaluator(problem, self.max_evals, target, stop_at_target, log)

    @property
    def evaluations(self) -> int:
        return self.evaluator.evaluations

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
                if optimiser.finished and not evaluator.stopped:
                    evaluator.stopped = "converged"
                if evaluator.evaluations >= history.due:
                    history.add(self.record())
        if evaluator.stopped:
            optimiser.close()

    def record(self) -> Record:
        """Return the run's present state, as its history would hold it."""
        members, evaluator = self.optimiser.members, self.evaluator
        share = math.nan if members is None else 1 - np.count_nonzero(members.violation) / len(members)
        cost, violation = evaluator.best_cost_and_violation
        return evaluator.history.record(evaluator.evaluations, cost, violation, share, self.optimiser.handler)

    def result(self) -> Result:
        """Return the best point so far."""
        x, best = self.evaluator.best()
        return Result(
            x=x,
            f=float(best.f[0]) + 0.0,
            violation=float(best.violation[0]),
            feasible=bool(best.violation[0] == 0),
            evaluations=self.evaluations,
            stopped=self.stopped,
            g=best.g[0],
            h=best.h[0],
            history=self.evaluator.history.ending_with(self.record()),
            note=self.problem.note,
        )
