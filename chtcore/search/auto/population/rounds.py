"""Evolve one population after another, until new ones find nothing better."""

import math
from copy import copy
from functools import partial

import numpy as np

from chtcore.handlers import EpsilonLevel, Handler
from chtcore.problems import Evaluation
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.local_step import local_step
from chtcore.search.auto.population.local_search import LocalSearch
from chtcore.search.auto.population.separable import LineScans
from chtcore.search.auto.population.shade import Shade
from chtcore.search.auto.population.stagnation import CHECK_INTERVAL, StagnationTest, extents
from chtcore.search.auto.sampling import ConstraintWeights, spread_sample
from chtcore.search.auto.switches import AutoSettings
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population
from chtcore.support.arrays import CONSTRAINTS, Floats

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
ROUNDS_WITHOUT_GAIN = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these
REWEIGH_INTERVAL = 50  # generations
HIGHEST_LEVEL = 1e300  # an ε above every violation
FREE_GENERATIONS, RELAXED_GENERATIONS = 60, 170  # for each variable: without constraints, and under ε
RELAXED_GROWTH = 1.5  # a population that collapses before ε binds ends far from the best piece
FIRST_LEVEL, LEVEL_QUANTILE, LEVEL_POWER = 0.2, 0.2, 3  # ε starts at this share of that quantile
RELAXED_SHARE = 0.7  # of the budget that is left
RELAXED_EXTENT = 1e-6  # as a share of each variable's size; a local step does the rest
OFF_BELOW = 0.02  # a trial's semi-continuous variable is zero below this share of its size


class Rounds:
    """A round evolves a population until it converges or stalls. To the handler, that is a run of its own.

    The first population is given, with its values.
    """

    def __init__(self, auto: AutoSettings, context: Context, points: Floats, values: Evaluation) -> None:
        self._auto, self._context, self._first_weights = auto, context, ConstraintWeights(values)
        self._has_met_violation = bool(values.violation.any())
        self.scans = LineScans(context, partial(_affordable_scan, auto))
        self._begin(points, values, auto.handler)

    def generation(self, progress: float | None = None) -> Steps[None]:
        """The handler's `progress` is by default this round's share of the budget that was left for it."""
        auto, context, trials = self._auto, self._context, self._shade.propose()
        if context.is_semicontinuous.any():
            sizes = context.box.sizes(self.members.x.max(axis=0))
            trials[context.is_semicontinuous & (trials < OFF_BELOW * sizes)] = 0.0
        values = yield trials
        self._generations += 1
        if self._may_reweigh and not self._generations % REWEIGH_INTERVAL and self._weights.renew(values):
            self._shade.revalue(self._weighed(self.members._whole).violation)
        if progress is None:
            progress = (auto.evaluations - self._start) / max(auto.max_evals - self._start, 1)
        self._shade.select(self._weighed(values), 1.0 if self._is_strict else progress)

    def to_end_of_round(self, most_generations: float = math.inf) -> Steps[Candidate]:
        """Return the best point of the members and of the local steps from them."""
        auto, context = self._auto, self._context
        stagnation = StagnationTest(self.members, context.box)
        local_search = LocalSearch(self.members, context, auto.max_evals, auto.local_steps)
        while True:
            if local_search.is_due(auto.evaluations):
                yield from local_search.step(self._shade.ranking()[0], lambda: auto.evaluations)
            for _ in range(CHECK_INTERVAL):
                yield from self.generation()
            if stagnation.has_stalled(context.best_step) or self._generations >= most_generations:
                context.finalists.append(found := (yield from local_search.finish()))
                return found

    def relaxed_round(self, ignores_constraints: bool) -> Steps[Candidate]:
        """Forgive every violation, or less and less of it, and take a local step from the best member.

        Where the feasible points lie in many separate pieces, this lets f choose the piece.
        """
        auto, context, box = self._auto, self._context, self._context.box
        size = auto.population if ignores_constraints else int(RELAXED_GROWTH * auto.population)
        values = yield (points := spread_sample(size, context))
        violation = self._first_weights.applied(values).violation
        level = EpsilonLevel(HIGHEST_LEVEL, cutoff=1, power=0)
        if not ignores_constraints:
            first = FIRST_LEVEL * np.quantile(violation, LEVEL_QUANTILE, method="lower")
            level = EpsilonLevel(min(float(first), HIGHEST_LEVEL), cutoff=1, power=LEVEL_POWER)
        self._begin(points, values, level)
        affordable = int(RELAXED_SHARE * (auto.max_evals - auto.evaluations) / size)
        count = min((FREE_GENERATIONS if ignores_constraints else RELAXED_GENERATIONS) * box.dim, affordable)
        for i in range(count):
            yield from self.generation(i / count)
            if not i % CHECK_INTERVAL and extents(self.members, box).max() < RELAXED_EXTENT:
                break
        leader = box.snap(self.members.x[self._shade.ranking()[0]].copy())
        if auto.local_steps:
            return (yield from local_step(leader, context))[1]
        return (yield from evaluated(leader[None]))

    def restart_until_confirmed(self, best: Candidate) -> Steps[str]:
        """Return the evidence for `best`, or for a better point that a later round found."""
        auto, context = self._auto, self._context
        was_outside, was_strict = bool(self.members.violation.all()), False
        # Along an open side, f alone may lead to points that the user's functions were never meant to see.
        may_relax = auto.relaxation and not context.box.is_open.any() and self._has_met_violation
        size, growth, confirmations, without_gain = auto.population, 2, 0, 0
        while confirmations < CONFIRMATIONS and without_gain < ROUNDS_WITHOUT_GAIN:
            # A tolerant handler can let a fast population collapse outside. So can a strict one: take turns.
            is_strict = auto.fallback and was_outside and not was_strict
            if may_relax and not (is_strict and best.violation):  # any feasible point comes before a good one
                may_relax, before = False, best
                for ignores_constraints in (True, False):
                    found = yield from self.relaxed_round(ignores_constraints)
                    best = yield from self.scans.improved(min(best, found))
                if best.improves_on(before, context.box):
                    confirmations = without_gain = 0
            affordable = (auto.max_evals - auto.evaluations) // FEWEST_GENERATIONS
            size = max(auto.population, min(growth * size, LARGEST_GROWTH * auto.population, affordable))
            points = spread_sample(size, context, is_deep=True)
            values = yield points
            if not auto.handler.samples:  # a calibrated handler would forget its samples
                auto.handler.reset(context.rng)
            self._begin(points, values, auto.handler, is_strict)
            found = yield from self.to_end_of_round()
            if found < best:
                found = yield from self.scans.improved(found)
            was_outside, was_strict = bool(self.members.violation.all()), is_strict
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

    def _begin(self, points: Floats, values: Evaluation, handler: Handler, is_strict: bool = False) -> None:
        auto, context = self._auto, self._context
        is_relaxed = handler is not auto.handler
        auto._other_handler = handler if is_relaxed else None
        self._weights, self._generations = copy(self._first_weights), 0
        self._may_reweigh = not (is_relaxed or is_strict)  # new weights would change what ε means
        self._start, self._is_strict = auto.evaluations - len(points), is_strict
        context.is_flat &= bool((values.table == values.table[:, :1]).all())
        auto.members = self.members = members = Population(points, self._weighed(values))
        members.is_weighted = self._weights.are_several and not is_strict
        handler.update(members.cost, members.violation, auto.progress if handler.samples else 0.0)
        self._shade = Shade(members, handler, context.box, context.rng, auto.learning)

    def _weighed(self, values: Evaluation) -> Evaluation:
        # A strict round may be the search for the least violation, which is a plain sum.
        return values if self._is_strict else self._weights.applied(values)


def _affordable_scan(auto: AutoSettings) -> int:
    """A scan may take twice what the run has spent, and half of what it has left."""
    most = min(2 * auto.evaluations, (auto.max_evals - auto.evaluations) // 2)
    return most if auto.line_scans and auto.local_steps else 0
