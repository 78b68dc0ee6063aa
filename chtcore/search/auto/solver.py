"""The default solver restarts differential evolution with local steps, until it finds nothing better."""

import math
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from chtcore.checks import InputError, check_whole, shown
from chtcore.handlers import AdaptivePi, Handler
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.local_search import LocalSearch
from chtcore.search.auto.shade import Shade
from chtcore.search.auto.stagnation import CHECK_INTERVAL, StagnationTest
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
ROUNDS_WITHOUT_GAIN = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these


@dataclass
class Auto(Optimiser):
    """Auto solves a problem with no tuning, and stops by itself once new populations find nothing better.

    It is differential evolution with four ingredients, each of which can be switched off.

    Parameters
    ----------
    handler : Handler, default AdaptivePi()
        The technique that decides between a trial and its parent.
    population : int, default 40
        The size of the first population. Later ones may be up to 16 times as large.
    local_steps : bool, default True
        Run SciPy's SLSQP from members now and then.
    learning : bool, default True
        Draw F and CR around the values that won recently.
    restarts : bool, default True
        Follow a population that has converged or stalled with a new one.
    fallback : bool, default True
        If a population never became feasible, run the next at the strict end of the handler's schedule.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> result = minimize(get_problem("boundary"), Auto(restarts=False))
    >>> result.stopped, round(result.f, 6)
    ('converged', 1.0)
    """

    handler: Handler = field(default_factory=AdaptivePi)
    population: int = 40
    local_steps: bool = True
    learning: bool = True
    restarts: bool = True
    fallback: bool = True

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        for name in ("local_steps", "learning", "restarts", "fallback"):
            if not isinstance(switch := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shown(switch)}.")

    def _search(self) -> Steps[None]:
        """Run `_rounds`, and cut the last batch off at the budget."""
        with closing(self._rounds()) as rounds:
            points = next(rounds)
            while len(points) <= self.max_evals - self.evaluations:
                values = yield points
                try:
                    points = rounds.send(values)
                except StopIteration:
                    return
        if self.evaluations < self.max_evals:
            yield points[: self.max_evals - self.evaluations]

    def _rounds(self) -> Steps[None]:
        strict = False
        best, reached_feasible = yield from self._round(self.population, strict)
        size, growth, confirmations, without_gain = self.population, 2, 0, 0
        while self.restarts and confirmations < CONFIRMATIONS and without_gain < ROUNDS_WITHOUT_GAIN:
            affordable = (self.max_evals - self.evaluations) // FEWEST_GENERATIONS
            size = max(self.population, min(growth * size, LARGEST_GROWTH * self.population, affordable))
            # A tolerant handler can let a fast population collapse outside. So can a strict one: take turns.
            strict = self.fallback and not reached_feasible and not strict
            found, reached_feasible = yield from self._round(size, strict)
            agrees = found.violation < math.inf and found.repeats(best, self._box)
            if found.improves_on(best, self._box):
                confirmations = without_gain = 0
            else:
                confirmations, without_gain = confirmations + agrees, without_gain + 1
            # Rounds that disagree, or find nothing feasible, call for a wider search.
            growth = 1 if agrees and not found.violation else 2
            best = min(best, found)

    def _round(self, size: int, strict: bool) -> Steps[tuple[Candidate, bool]]:
        """Evolve a new population until it converges or stalls. To the handler, that is a run of its own.

        Return the round's best point, and whether any member is feasible in the end.
        """
        start = self.evaluations
        members = yield from self._first_population(size)
        if start and not self.handler.samples:  # a calibrated handler would forget its samples
            self.handler.reset(self._rng)
            self.handler.update(members.cost, members.violation, 0.0)
        shade = Shade(members, self.handler, self._box, self._rng, self.learning)
        stagnation = StagnationTest(members, self._box)
        local_search = LocalSearch(members, self._box, self._rng, self.max_evals, self.local_steps)
        while True:
            if local_search.is_due(self.evaluations):
                yield from local_search.step(shade.ranking()[0], lambda: self.evaluations)
            for _ in range(CHECK_INTERVAL):
                values = yield shade.propose()
                progress = 1.0 if strict else (self.evaluations - start) / (self.max_evals - start)
                shade.select(values, progress)
            if stagnation.has_stalled():
                return (yield from local_search.finish()), not members.violation.all()
