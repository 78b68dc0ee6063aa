"""`Optimiser`: the ask and tell interface of every optimiser."""

import math
import secrets
import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import fields, is_dataclass
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import Handler
from chtcore.handlers.base import no_order
from chtcore.problems import Evaluation, Problem
from chtcore.problems.box import Box
from chtcore.problems.evaluation import best_first
from chtcore.problems.objectives import refuse_several
from chtcore.problems.slips import lows_and_highs
from chtcore.search.assessment import Assessment
from chtcore.search.evaluation.evaluator import Evaluator
from chtcore.search.plain_numbers import MAX_KEPT, Best, Told, checked_starts, from_numbers
from chtcore.search.population import Population
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_whole
from chtcore.support.overrides import is_overridden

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
    remembers = False  # whether it never asks for a point twice
    _finds_a_front = False
    _points: Floats | None = None
    _request: tuple[ArrayLike | None, float] = (None, math.inf)  # a Run's x0 and deadline
    _told: Told | None = None
    _other_handler: Handler | None = None  # one that decides in place of `handler` for a while
    _has_own_ask_or_tell = True  # if so, no shortcut may bypass them

    @abstractmethod
    def _search(self) -> Steps[None]:
        """Run the algorithm. Return if it has nothing more to try."""

    def start(
        self, problem: Any, max_evals: int = 500_000, seed: int | None = 1, x0: ArrayLike | None = None
    ) -> None:
        """Begin a new run.

        Parameters
        ----------
        problem : Problem, or bounds
            Bounds as `Problem` takes them are enough, if you find the values yourself.
        max_evals : int, default 500,000
            The budget, which sets the pace of the handler's schedule. Your own loop must keep to it.
        seed : int or None, default 1
            The same seed gives the same run. None draws one, which is then in `run_seed`.
        x0 : array of shape (dim,) or (n, dim), optional
            The first points to ask for.
        """
        if not self._finds_a_front:
            refuse_several(problem, type(self).__name__)
        if not isinstance(self.handler, Handler):
            raise InputError("handler must be a technique from chtcore.handlers, such as Pi().")
        if self.handler.is_pairwise and (needer := self._what_needs_an_order()):
            raise no_order(self.handler, needer)
        self.max_evals = check_whole("max_evals", max_evals, 1, MAX_EVALS)
        self.run_seed = _checked_seed(seed)
        # Separate streams, so that every technique starts from the same population.
        self._rng, handler_rng = map(np.random.default_rng, np.random.SeedSequence(self.run_seed).spawn(2))
        self._problem = problem if isinstance(problem, Problem) else None
        given = getattr(problem, "box", problem)
        box = given if isinstance(given, Box) else Box.of(given)
        for slip in lows_and_highs(problem) if isinstance(problem, list | tuple | np.ndarray) else ():
            warnings.warn(slip, stacklevel=2)
        self._starts = checked_starts(box, self._request[0] if x0 is None else x0)
        self._box = box.starting_at(self._starts[0]) if len(self._starts) else box
        self._maximize, self._deadline = getattr(problem, "maximize", False), self._request[1]
        self._has_own_ask_or_tell = is_overridden(self, Optimiser, "ask", "tell")
        self.evaluations, self.progress, self.members, self.finished = 0, 0.0, None, False
        self.assessment, self._told, self._other_handler = Assessment(), Told(), None
        self._arguments = self._problem or box, self.max_evals, self.run_seed, self._starts
        self.handler.reset(handler_rng)
        self._start_values: Evaluation | None = None
        is_plain = not self.handler.samples and not len(self._starts)
        self._steps = self._search() if is_plain else self._prepare_and_search(handler_rng)
        self._points = next(self._steps)

    def _what_needs_an_order(self) -> str:
        """Name what cannot work by duels alone. A user's own search is refused only if it asks for keys."""
        return type(self).__name__ if self._search.__module__.startswith("chtcore.") else ""

    def _begin(
        self, problem: Problem, max_evals: int, seed: int | None, x0: ArrayLike | None, deadline: float
    ) -> None:
        """Start for a Run."""
        self._starts = np.empty((0, problem.dim))
        self.run_seed, self.assessment = _checked_seed(seed), Assessment()
        self._start_from(x0, deadline, problem, max_evals, self.run_seed)
        if x0 is not None and not len(self._starts):
            raise InputError(
                f"{type(self).__name__} cannot take x0, since its start does not call Optimiser's."
            )
        self._told = None  # the Run keeps the best point, and nobody can pickle it meanwhile

    def _start_from(self, x0: ArrayLike | None, deadline: float, *arguments: Any) -> None:
        """A user's own `start` may take only three arguments, so x0 and the deadline go around it."""
        self._request = x0, deadline
        try:
            self.start(*arguments)
        finally:
            del self._request

    def ask(self) -> Floats:
        """Propose the points to evaluate next.

        Returns
        -------
        ndarray of shape (n, dim)
            The points, one a row. All lie inside the box, with discrete variables at their values.
        """
        if self._points is None:
            raise InputError("No run is in progress. Call start(problem) first.")
        return self._box.snap(self._points.copy())

    def tell(self, values: Any, g: ArrayLike | None = None, h: ArrayLike | None = None) -> None:
        """Take the values of all the points that `ask` gave.

        Parameters
        ----------
        values : array of shape (n,), or Evaluation
            The objective at each point, with NaN for one that failed. Or `problem.evaluate(points)`.
        g, h : array of shape (n,) or (n, k), optional
            The inequalities g ≤ 0 and the equalities h = 0, one point a row.
        """
        points = Optimiser.ask(self)
        if not isinstance(values, Evaluation):
            values = from_numbers(len(points), values, g, h, self._maximize)
        elif len(values) != len(points) or g is not None or h is not None:
            raise InputError(
                f"tell needs only problem.evaluate(points) for all {len(points)} points that ask gave."
            )
        if self._told is not None:
            self._told.add(points, values)
        with np.errstate(over="ignore"):  # a huge f or violation may score as infinite
            self._resume(values, len(points))

    def best_told(self) -> Best:
        """Return the best point that `tell` has been given, feasible first.

        Returns
        -------
        tuple
            Its `x`, `f` and `violation`, also by those names.
        """
        if self._told is None or self._told.best is None:
            raise InputError("There is no best point yet. Call start, ask and tell first.")
        x, values = self.assessment.estimate or self._told.best
        return Best(x.copy(), values.f.item(), values.violation.item())

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        """A generator cannot be pickled. So a run in progress is saved as what it was told, and replayed."""
        if self._told is None or not is_dataclass(self):
            return super().__reduce_ex__(protocol)
        if self._told.size > MAX_KEPT:
            raise InputError("This run has been told over 200 MB of values, which is too long to pickle.")
        settings = {each.name: getattr(self, each.name) for each in fields(self) if each.init}
        return _replayed, (type(self), settings, self._arguments, self._told.batches)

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
        points, values = yield from self._with_starts(self._box.sample(size, self._rng))
        self.members = members = Population(points, values)
        self.handler.update(members.cost, members.violation, self.progress)
        return members

    def _with_starts(self, points: Floats) -> Steps[tuple[Floats, Evaluation]]:
        """Evaluate a first population.

        The best of the starts, whose values are known, replace its first points.
        """
        known, self._start_values = self._start_values, None
        if known is None:
            return points, self._note_sample(points, (yield points))
        kept = best_first(known.cost, known.violation)[: len(points)]
        points[: len(kept)], tables = self._starts[kept], [known.table[:, kept]]
        if len(kept) < len(points):
            tables.append(self._note_sample(points[len(kept) :], (yield points[len(kept) :])).table)
        return points, known.with_table(np.ascontiguousarray(np.hstack(tables)))

    def _note_sample(self, points: Floats, values: Evaluation) -> Evaluation:
        if self.assessment.sample is None and (values.cost == math.inf).any():
            self.assessment.sample = points.copy(), values.with_table(values.table.copy())
        return values

    def _shrink(self, members: Population, first_size: int, final_size: int) -> bool:
        """Drop the worst members, on a straight line to `final_size`. Return whether any went."""
        size = round(shrunk_size(first_size, final_size, min(self.progress, 1.0)))
        if size >= len(members.x):
            return False
        members.keep(self.handler.order(members.cost, members.violation)[:size])
        return True

    def _prepare_and_search(self, rng: np.random.Generator) -> Steps[None]:
        if len(self._starts):
            self._start_values = yield self._starts
        if self.handler.samples:
            values = yield self._box.sample(self.handler.samples, rng)
            self.handler.calibrate(values.cost, values.violation)
        yield from self._search()


def _checked_seed(seed: int | None) -> int:
    return secrets.randbits(32) if seed is None else check_whole("seed", seed, 0, MAX_SEED)


def _replayed(
    kind: type[Optimiser], settings: dict[str, Any], arguments: tuple[Any, ...], told: list[Evaluation]
) -> Optimiser:
    optimiser = kind(**settings)
    *others, starts = arguments
    optimiser._start_from(starts if len(starts) else None, math.inf, *others)
    for values in told:
        Optimiser.tell(optimiser, values)
    return optimiser
