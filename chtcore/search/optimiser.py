"""The ask and tell interface that every optimiser offers."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import Any, TypeVar

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_whole
from chtcore.handlers import Handler
from chtcore.overrides import is_newer
from chtcore.problems import Evaluation, Problem
from chtcore.search.population import Population

MAX_EVALS = 10**10
MAX_POPULATION = 10_000
MAX_SEED = 2**63 - 1

Outcome = TypeVar("Outcome")
Steps = Generator[Floats, Evaluation, Outcome]  # yields points, and is sent their values


class Optimiser(ABC):
    """After `start`, `ask` for points and `tell` their values, until `finished` or the budget is spent.

    A new optimiser implements `_search` as straight-line code: `values = yield points`. It sees the
    problem's box, and never its name or its known optimum.
    """

    handler: Handler
    members: Population | None = None  # for pages and histories to look at
    progress = 0.0  # t/T, the share of the budget that is spent
    finished = False
    _points: Floats | None = None

    @abstractmethod
    def _search(self) -> Steps[None]:
        """The algorithm. It returns if it has nothing more to try."""

    def start(self, problem: Problem, max_evals: int = 500_000, seed: int = 1) -> None:
        """Begin a new run. `max_evals` sets the pace of the handler's schedule."""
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
        self.evaluations, self.progress, self.members, self.finished = 0, 0.0, None, False
        self.handler.reset(handler_rng)
        self._steps = self._calibrate_and_search(handler_rng) if self.handler.samples else self._search()
        self._points = next(self._steps)

    def ask(self) -> Floats:
        """The points to evaluate next, one a row, all inside the box, with whole-number variables rounded."""
        if self._points is None:
            raise InputError("No run is in progress. Call start(problem) first.")
        return self._box.snap(self._points.copy())

    def tell(self, values: Evaluation) -> None:
        """Take `problem.evaluate(points)` for the points that `ask` gave."""
        count = len(Optimiser.ask(self))
        if not isinstance(values, Evaluation) or len(values) != count:
            raise InputError(f"tell needs problem.evaluate(points) for all {count} points that ask gave.")
        self._resume(values, count)

    def _resume(self, values: Evaluation, count: int) -> Floats | None:
        """`tell` and the next `ask`, without their checks and copies, for the generation loop."""
        self.evaluations += count
        self.progress = self.evaluations / self.max_evals
        try:
            self._points = self._steps.send(values)
        except StopIteration:
            self._points, self.finished = None, True
        return self._points

    def _sprint(self, generations: int, *run: Any) -> int:
        """Optional: up to this many generations at once, as sprint.py does. Returns how many."""
        return 0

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
        """Drop the worst members, on a straight line to `final_size`. Returns whether any went."""
        size = round(first_size + (final_size - first_size) * min(self.progress, 1.0))
        if size >= len(members.x):
            return False
        members.keep(self.handler.order(members.cost, members.violation)[:size])
        return True

    def _calibrate_and_search(self, rng: np.random.Generator) -> Steps[None]:
        values = yield self._box.sample(self.handler.samples, rng)
        self.handler.calibrate(values.cost, values.violation)
        yield from self._search()
