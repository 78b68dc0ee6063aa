"""`minimize`, which sets up a run and takes it to its end."""

import math
import os
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from chtcore.problems import Problem
from chtcore.problems.arguments import takes_one_argument
from chtcore.problems.objectives import refuse_several
from chtcore.search.evaluation.checkpoint import Checkpoint
from chtcore.search.evaluation.dispatch import Dispatcher, dispatching
from chtcore.search.evaluation.saved_values import SavedValues
from chtcore.search.evaluation.workers import check_workers
from chtcore.search.optimiser import Optimiser
from chtcore.search.run.loop import Run, check_problem
from chtcore.search.run.result import Outcome, Result
from chtcore.support.checks import InputError, check_number, shown


@dataclass(frozen=True)
class Occasional:
    """A callback in this wrapper runs after each further fiftieth of the evaluations, to save time."""

    callback: Callable[[Any], Any]

    def __call__(self, so_far: Any) -> Any:
        return self.callback(so_far)


def minimize(
    problem: Problem,
    method: str | Optimiser = "auto",
    max_evals: int = 500_000,
    seed: int | None = 1,
    target: float | None = None,
    *,
    x0: ArrayLike | None = None,
    callback: Callable[[Result], Any] | None = None,
    workers: int | Callable[..., Any] = 1,
    max_time: float | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Result:
    """Search for the best feasible point of a problem.

    Ctrl-C ends the run, and returns the best point so far. If one of your functions raises an error, that
    reaches you with the best point so far as its `result`. The first run on a machine compiles for a few
    seconds.

    Parameters
    ----------
    problem : Problem
        Make one from your functions with `Problem`, read one with `load_problem`, or take a built-in one
        from `get_problem`. If it maximises, so does the run.
    method : str or Optimiser, default "auto"
        "auto" needs no tuning, and stops by itself. A technique's name ("pi", "rules", "penalty", "epsilon",
        "stochastic", "rising", "death", "dynamic", "apm", "self-adaptive" or "lagrangian") runs differential
        evolution with that technique, and "adaptive", "critical", "critical-penalty" or "ranks" with one that
        tunes itself. A name can spell out a `TypedHandler` ("score=f + 9*v", "duel=z + 0.3*y"), a
        `RankCriterion` ("alpha=3; beta=5; cuts=duels") or `Pi` ("xi=0.8; p=2", "price=30"). The paper's
        methods are "CHT1" to "CHT5", "A1" to "A4" and "A1-authors". For other settings, give
        an optimiser from `chtcore.search`, such as `DifferentialEvolution(Pi(), 80)`.
    max_evals : int, default 500,000
        The most points that may be evaluated. It also sets the pace at which a tolerance falls.
    seed : int or None, default 1
        The same seed gives the same run. None draws one, which the result reports.
    target : float, optional
        The run ends as soon as a feasible point has an f at least this good.
    x0 : array of shape (dim,) or (n, dim), optional
        One point or several, which are evaluated first and searched from.
    callback : callable, optional
        It gets the Result so far after each batch of points. If it returns a true value, the run ends.
    workers : int or callable, default 1
        How many processes call your functions, or -1 for one a core. Or a function like `map`, such as an
        executor's or Dask's. The run is the same with any.
    max_time : float, optional
        After this many seconds, no further point is begun.
    checkpoint : str or path, optional
        A file that keeps every evaluation. The same call then resumes the run. It evaluates the best saved
        point again, and refuses the file if the values have changed.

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
    refuse_several(problem, "minimize")
    return carry_out(
        Run, problem, method, max_evals, seed, target, x0, callback, workers, max_time, checkpoint
    )


def carry_out(
    kind: Callable[..., Run],
    problem: Problem,
    method: str | Optimiser,
    max_evals: int,
    seed: int | None,
    target: float | None,
    x0: ArrayLike | None,
    callback: Callable[[Any], Any] | None,
    workers: Any,
    max_time: float | None,
    checkpoint: str | os.PathLike[str] | None,
) -> Any:
    """Set up a run of this `kind`, take it to its end, and return its result."""
    check_problem(problem)
    if callback is not None and not takes_one_argument(callback):
        raise InputError(
            f"callback must be a function of one argument, the result so far, not {shown(callback)}."
        )
    seconds = math.inf if max_time in (None, math.inf) else check_number("max_time", max_time, 0, above=True)
    deadline, workers = time.monotonic() + seconds, check_workers(workers)
    saved = None if checkpoint is None else Checkpoint(checkpoint, problem)
    if seed is None and saved:
        seed = saved.seed
    with ExitStack() as stack:
        if saved:
            stack.callback(saved.close)  # after the workers, who write to it
        dispatcher = evaluate = None
        if workers != 1 or saved or deadline < math.inf:
            dispatcher = stack.enter_context(dispatching(problem, workers, saved, deadline))
            evaluate = dispatcher.evaluate
        run = kind(problem, method, max_evals, seed, target, x0=x0, deadline=deadline, evaluate=evaluate)
        stack.callback(run.optimiser.close)
        answer = _resumed(run, saved, dispatcher) if saved and dispatcher else run.result
        try:
            _advance(run, callback)
        except BaseException as error:
            if not run.evaluations:
                if isinstance(getattr(error, "result", None), Outcome):  # of a run inside the user's function
                    vars(error).pop("result", None)
                raise
            run.evaluator.stopped = "interrupted"
            if not isinstance(error, KeyboardInterrupt):
                with suppress(Exception):  # an answer that cannot be checked is left out
                    _attach(error, answer())
                raise
        return answer()


def _advance(run: Run, callback: Callable[[Result], Any] | None) -> None:
    while callback and not run.stopped:
        pause = run.evaluations // 50 if isinstance(callback, Occasional) else 0
        run.advance(run.evaluations + run.callback_interval + pause)
        if callback(run.result()) and not run.stopped:
            run.evaluator.stopped = "interrupted"
    run.advance(run.max_evals)


def _resumed(run: Run, saved: Checkpoint, dispatcher: Dispatcher) -> Callable[[], Result]:
    """Check a checkpoint's values and open it. Return what gives the answer, which is checked too."""
    values = SavedValues(saved, dispatcher.outputs, dispatcher.fresh_rows)
    values.check_before_run()
    saved.open(run.optimiser.run_seed)

    def checked_answer() -> Result:
        result = run.result()
        row = values.check_answer(result.x, result.stopped == "converged")
        return replace(result, f=dispatcher.outputs.assemble([row]).f.item() + 0.0) if row else result

    return checked_answer


def _attach(error: BaseException, result: Outcome) -> None:
    name = "result" if isinstance(getattr(error, "result", result), Outcome) else "best_so_far"
    vars(error)[name] = result
    error.add_note(
        f"The best of the {result.evaluations:,} points before this error is in its `{name}`:"
        f" {result._in_brief}."
    )
