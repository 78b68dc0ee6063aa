"""Differential evolution, as the paper's experiments use it."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import Handler, Pi
from chtcore.handlers.base import can_compile, can_look_ahead
from chtcore.search.evaluation.evaluator import Evaluator
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps, shrunk_size
from chtcore.search.optimisers.compiled_loop import (
    MAX_GENERATIONS,
    MIN_GENERATIONS,
    compiled_loop,
    ctrl_c_deferred,
)
from chtcore.search.optimisers.random_numbers import new_state
from chtcore.search.optimisers.variation import vary, vary_in_open_box
from chtcore.search.population import Population
from chtcore.support.arrays import Floats, Ints
from chtcore.support.checks import check_name, check_number, check_whole
from chtcore.support.jit import COMPILES

MUTATIONS = ("rand", "randrl")
CROSSOVERS = ("exp", "bin")


@dataclass
class DifferentialEvolution(Optimiser):
    """Differential evolution builds each member a trial from three others, and keeps the better.

    A whole generation is built from the one before, and a coordinate that leaves the box is drawn again. The
    defaults are the paper's settings for CEC 2006.

    Parameters
    ----------
    handler : Handler, default Pi()
        The technique that decides between a trial and its parent.
    population : int, default 40
        The number of members.
    scale : float, default 0.7
        F, the share of two members' difference that is added to a third.
    crossover_rate : float, default 0.9
        CR. A larger one takes more of a trial from that mutant, and less from its parent.
    mutation : {"rand", "randrl"}, default "rand"
        With "randrl", the best of the three is the one that is moved.
    crossover : {"exp", "bin"}, default "exp"
        Exponential crossover takes neighbouring coordinates, and binomial takes each by chance.
    final_population : int, optional
        If given, the worst members are dropped as the budget is spent, down to this many.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> result = minimize(get_problem("boundary"), DifferentialEvolution(Pi(), population=20), 4000)
    >>> result.x.round(2).tolist()
    [1.2, 0.9]
    """

    handler: Handler = field(default_factory=Pi)
    population: int = 40
    scale: float = 0.7
    crossover_rate: float = 0.9
    mutation: str = "rand"
    crossover: str = "exp"
    final_population: int | None = None

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        self.scale = check_number("scale (F)", self.scale, 0, 2, above=True)
        self.crossover_rate = check_number("crossover_rate (CR)", self.crossover_rate, 0, 1)
        self.mutation = check_name("mutation", self.mutation, MUTATIONS)
        self.crossover = check_name("crossover", self.crossover, CROSSOVERS)
        if self.final_population is not None:
            self.final_population = check_whole("final_population", self.final_population, 4, self.population)

    def start(
        self, problem: Any, max_evals: int = 500_000, seed: int | None = 1, x0: ArrayLike | None = None
    ) -> None:
        self._compiled_variation: partial[None] | None = None  # set while the compiled loop may take over
        self._donors = np.zeros((self.population, 3), dtype=np.int64)
        super().start(problem, max_evals, seed, x0)

    def _what_needs_an_order(self) -> str:
        if self.mutation == "randrl":
            return 'The mutation "randrl", which moves the best of three,'
        return "A population that drops its worst members" if self.final_population else ""

    def donors_of_trials(self) -> Ints:
        """Return the three members from which each trial of `ask` was built, as rows (base, plus, minus)."""
        return self._donors[: len(self.members or ())].copy()

    def _search(self) -> Steps[None]:
        members = yield from self._first_population(self.population)
        yield from self._generations(members, self._variation())

    def _generations(self, members: Population, make_trials: partial[None]) -> Steps[None]:
        """Vary, evaluate and select, for the rest of the run. compiled_loop.py does the same in one call."""
        handler, best_base, final = self.handler, self.mutation == "randrl", self.final_population
        if COMPILES and can_compile(handler) and can_look_ahead(handler) and not self._has_own_ask_or_tell:
            self._compiled_variation = make_trials
        trials, tier, score = np.empty(members.x.shape), None, None
        while True:
            if best_base:
                tier, score = members.keys(handler)
            make_trials(members.x, trials, tier, score)
            values = yield trials
            handler.update(members.cost, members.violation, self.progress)
            members.select_survivors(trials, values, handler)
            if final and self._shrink(members, self.population, final):
                trials = np.empty(members.x.shape)

    def evaluate_next(self, evaluator: Evaluator, until: int) -> None:
        if self._compiled_variation is None or not self._run_compiled(evaluator, until):
            Optimiser.evaluate_next(self, evaluator, until)  # super() would cost 2% of a generation

    def _run_compiled(self, evaluator: Evaluator, until: int) -> bool:
        """Run many generations in the compiled loop, if it can do them. Return whether it did."""
        members, variation = self.members, self._compiled_variation
        assert members is not None and variation is not None
        start, size = self.evaluations, len(members)
        count = min((min(until, self.max_evals - 1) - start) // size, MAX_GENERATIONS)
        if count < MIN_GENERATIONS or not len(progress := self._progress_ahead(size, count)):
            return False
        problem, formula = evaluator.compiled(size), self.handler.formula()
        parameters = self.handler.parameters_ahead(progress) if problem and formula else None
        if problem is None or formula is None or parameters is None:
            self._compiled_variation = None
            return False
        operators = *members.selection(formula[0]), *variation.args, self.mutation == "randrl"
        log = np.empty((len(parameters), 3))
        with ctrl_c_deferred():
            count = compiled_loop()(*problem, *operators, self._points, parameters, log)
            self.evaluations += size * count
            self.progress = self.evaluations / self.max_evals
            evaluator.count(size * count)
        # The handler has stood still meanwhile. It is now taken through the moments that the history needs.
        history, handler = evaluator.history, self.handler
        while (done := max(math.ceil((history.due - start) / size), 1)) <= count:
            cost, violation, infeasible = log[done - 1].tolist()
            handler.update(members.cost, members.violation, progress.item(done - 1))
            history.add(history.record(start + done * size, cost, violation, 1 - infeasible / size, handler))
        handler.update(members.cost, members.violation, self.progress)
        return True

    def _progress_ahead(self, size: int, count: int) -> Floats:
        """Return t/T after each of the next `count` generations, as far as none of them drops a member."""
        progress = (self.evaluations + size * np.arange(1, count + 1)) / self.max_evals
        if not self.final_population:
            return progress
        return progress[np.rint(shrunk_size(self.population, self.final_population, progress)) >= size]

    def _variation(self) -> partial[None]:
        """Bind this run's settings to `vary`, which then takes the donors, the trials and the keys."""
        bounds, exponential = np.array([self._box.lower, self._box.upper]), self.crossover == "exp"
        operator = partial(vary_in_open_box, self._box) if self._box.is_open.any() else vary
        settings = self.scale, self.crossover_rate, exponential
        return partial(operator, bounds, new_state(self._rng), *settings, self._donors)
