"""Evolve one population after another, until new ones find nothing better."""

import math
from typing import TYPE_CHECKING

from chtcore.arrays import Floats
from chtcore.problems import Evaluation
from chtcore.problems.evaluation import CONSTRAINTS
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.local_search import LocalSearch
from chtcore.search.auto.sampling import Weights, spread_sample
from chtcore.search.auto.shade import Shade
from chtcore.search.auto.stagnation import CHECK_INTERVAL, StagnationTest
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population

if TYPE_CHECKING:
    from chtcore.search.auto.solver import Auto

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
ROUNDS_WITHOUT_GAIN = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these
OFF_BELOW = 0.02  # a trial's semi-continuous variable is zero below this share of its size


class Rounds:
    """A round evolves a population until it converges or stalls. To the handler, that is a run of its own.

    The first population is given, with its values.
    """

    def __init__(self, auto: "Auto", context: Context, points: Floats, values: Evaluation) -> None:
        self._auto, self._context, self._weights = auto, context, Weights(values)
        self._begin(points, values, is_strict=False)

    def generation(self) -> Steps[None]:
        auto, context, trials = self._auto, self._context, self._shade.propose()
        if context.is_semicontinuous.any():
            sizes = context.box.sizes(self.members.x.max(axis=0))
            trials[context.is_semicontinuous & (trials < OFF_BELOW * sizes)] = 0.0
        values = self._weighed((yield trials))
        progress = (auto.evaluations - self._start) / max(auto.max_evals - self._start, 1)
        self._shade.select(values, 1.0 if self._is_strict else progress)

    def to_end_of_round(self) -> Steps[Candidate]:
        """Return the best point of the members and of the local steps from them."""
        auto, context = self._auto, self._context
        stagnation = StagnationTest(self.members, context.box)
        local_search = LocalSearch(self.members, context, auto.max_evals, auto.local_steps)
        while True:
            if local_search.is_due(auto.evaluations):
                yield from local_search.step(self._shade.ranking()[0], lambda: auto.evaluations)
            for _ in range(CHECK_INTERVAL):
                yield from self.generation()
            if stagnation.has_stalled(context.best_step):
                context.finalists.append(found := (yield from local_search.finish()))
                return found

    def restart_until_confirmed(self, best: Candidate) -> Steps[str]:
        """Return the evidence for `best`, or for a better point that a later round found."""
        auto, context = self._auto, self._context
        size, growth, confirmations, without_gain = auto.population, 2, 0, 0
        while confirmations < CONFIRMATIONS and without_gain < ROUNDS_WITHOUT_GAIN:
            affordable = (auto.max_evals - auto.evaluations) // FEWEST_GENERATIONS
            size = max(auto.population, min(growth * size, LARGEST_GROWTH * auto.population, affordable))
            # A tolerant handler can let a fast population collapse outside. So can a strict one: take turns.
            is_strict = auto.fallback and bool(self.members.violation.all()) and not self._is_strict
            points = spread_sample(size, context, is_deep=True)
            values = yield points
            if not auto.handler.samples:  # a calibrated handler would forget its samples
                auto.handler.reset(context.rng)
            self._begin(points, values, is_strict)
            found = yield from self.to_end_of_round()
            agrees = found.violation < math.inf and context.are_alike(found, best)
            if found < best and not agrees:
                confirmations = without_gain = 0
            else:
                confirmations, without_gain = confirmations + agrees, without_gain + 1
            # Rounds that disagree, or find nothing feasible, call for a wider search.
            growth = 1 if agrees and not found.violation else 2
            best = min(best, found)
        if context.is_flat and len(values.table) == CONSTRAINTS and best.cost == values.cost[0] < math.inf:
            context.assessment.warnings.append(
                "The objective had one value at every point that was tried. If it changes only in a small "
                "region, give a start there, or narrow the bounds."
            )
        share = "all" if confirmations == without_gain else confirmations or "none"
        return f"{without_gain} further searches found nothing better, and {share} of them ended here"

    def _begin(self, points: Floats, values: Evaluation, is_strict: bool) -> None:
        auto, context = self._auto, self._context
        self._start, self._is_strict = auto.evaluations - len(points), is_strict
        context.is_flat &= bool((values.table == values.table[:, :1]).all())
        auto.members = self.members = members = Population(points, self._weighed(values))
        auto.handler.update(members.cost, members.violation, auto.progress if auto.handler.samples else 0.0)
        self._shade = Shade(members, auto.handler, context.box, context.rng, auto.learning)

    def _weighed(self, values: Evaluation) -> Evaluation:
        # A strict round may be the search for the least violation, which is a plain sum.
        return values if self._is_strict else self._weights.applied(values)
