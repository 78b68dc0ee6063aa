"""Every optimiser offers the same ask and tell interface."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import TypeVar

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_whole
from chtcore.handlers import Handler
from chtcore.overrides import is_newer, is_overridden
from chtcore.problems import Evaluation, Problem
from chtcore.search.evaluator import Evaluator
from chtcore.search.population import Population

MAX_EVALS = 10**10
MAX_POPULATION = 10_000
MAX_SEED = 2**63 - 1

Outcome = TypeVar("Outcome")
Steps = Generator[Floats, Evaluation, Outcome]  # yields points, and is sent their values

Share = TypeVar("Share", float, Floats)


def shrunk_size(first_size: int, final_size: int, progress: Share) -> Share:
    """Return the size, before rounding, of a population that shrinks linearly over the budget."""
    return first_size + (final_size - first_size) * progress


class Optimiser(ABC):
    """An optimiser proposes points, and learns from their values.

    Give one to `minimize`, or drive it yourself.

    To drive it, `start` a run, then `ask` for points and `tell` their values, until it has `finished` or your
    budget is spent. A new optimiser implements `_search` as straight-line code, with `values = yield points`.
    It sees the problem's box, and never its name or its known optimum.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> from chtcore.search import DifferentialEvolution
    >>> problem, optimiser = get_problem("boundary"), DifferentialEvolution()
    >>> optimiser.start(problem, max_evals=2000)
    >>> while optimiser.evaluations < 2000 and not optimiser.finished:
    ...     optimiser.tell(problem.evaluate(optimiser.ask()))
    >>> round(float(optimiser.members.cost.min()), 1)
    1.0
    """

    handler: Handler
    members: Population | None = None  # for pages and histories to look at
    progress = 0.0  # t/T, the share of the budget that is spent
    finished = False
    _points: Floats | None = None
    _has_own_ask_or_tell = True  # if so, no shortcut may bypass them

    @abstractmethod
    def _search(self) -> Steps[None]:
        """Run the algorithm. Return if it has nothing more to try."""

    def start(self, problem: Problem, max_evals: int = 500_000, seed: int = 1) -> None:
        """Begin a new run.

        Parameters
        ----------
        problem : Problem
            Only its box is read.
        max_evals : int, default 500,000
            The budget, which sets the pace of the handler's schedule. Your own loop must keep to it.
        seed : int, default 1
            The same seed gives the same run.
        """
        if not isinstance(self.handler, Handler):
            raise InputError("handler must be a technique from chtcore.handlers, such as Pi().")
        if is_newer(self.handler, "compare", than="keys"):
            warnings.warn(
                f"Optimisers do not call {type(self.handler).__name__}.compare. To change who wins, "
                "override keys.",
                stacklevel=2,
            )
        self.max_evals = check_whole("max_evals", max_evals, 1, MAX_EVALS)
        # Separate streams, so that every technique starts from the same population.
        seeds = np.random.SeedSequence(check_whole("seed", seed, 0, MAX_SEED)).spawn(2)
        self._rng, handler_rng = map(np.random.default_rng, seeds)
        self._box = problem.box
        self._has_own_ask_or_tell = is_overridden(self, Optimiser, "ask", "tell")
        self.evaluations, self.progress, self.members, self.finished = 0, 0.0, None, False
        self.handler.reset(handler_rng)
        self._steps = self._calibrate_and_search(handler_rng) if self.handler.samples else self._search()
        self._points = next(self._steps)

    def ask(self) -> Floats:
        """Propose the points to evaluate next.

        Returns
        -------
        ndarray of shape (n, dim)
            The points, one a row. All lie inside the box, with whole-number variables rounded.
        """
        if self._points is None:
            raise InputError("No run is in progress. Call start(problem) first.")
        return self._box.snap(self._points.copy())

    def tell(self, values: Evaluation) -> None:
        """Take the values of the points that `ask` gave.

        Parameters
        ----------
        values : Evaluation
            What `problem.evaluate(points)` returned, for all of the points.
        """
        count = len(Optimiser.ask(self))
        if not isinstance(values, Evaluation) or len(values) != count:
            raise InputError(f"tell needs problem.evaluate(points) for all {count} points that ask gave.")
        self._resume(values, count)

    def evaluate_next(self, evaluator: Evaluator, until: int) -> None:
        """Have `evaluator` evaluate the next batch, and take its values. The run loop calls only this.

        An optimiser that has a faster way may do several batches, if it ends by `until` evaluations.
        """
        if self._has_own_ask_or_tell or (points := self._points) is None:
            points = np.ascontiguousarray(self.ask(), float)
            if len(values := evaluator.evaluate(points)) == len(points):
                self.tell(values)
        elif (values := evaluator.evaluate(points)).table.shape[1] == len(points):
            self._resume(values, len(points))

    def _resume(self, values: Evaluation, count: int) -> None:
        """Do the work of `tell`, without its checks."""
        self.evaluations += count
        self.progress = self.evaluations / self.max_evals
        try:
            self._points = self._steps.send(values)
        except StopIteration:
            self._points, self.finished = None, True

    def close(self) -> None:
        """End the run, and release whatever it holds."""
        self._steps.close()
        self._points, self.finished = None, True

    def _first_population(self, size: int) -> Steps[Population]:
        points = self._box.sample(size, self._rng)
        self.members = members = Population(points, (yield points))
        self.handler.update(members.cost, members.violation, self.progress)
        return members

    def _shrink(self, members: Population, first_size: int, final_size: int) -> bool:
        """Drop the worst members, on a straight line to `final_size`. Return whether any went."""
        size = round(shrunk_size(first_size, final_size, min(self.progress, 1.0)))
        if size >= len(members.x):
            return False
        members.keep(self.handler.order(members.cost, members.violation)[:size])
        return True

    def _calibrate_and_search(self, rng: np.random.Generator) -> Steps[None]:
        values = yield self._box.sample(self.handler.samples, rng)
        self.handler.calibrate(values.cost, values.violation)
        yield from self._search()
