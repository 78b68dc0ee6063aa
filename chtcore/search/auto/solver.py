"""The default solver tries a proof, then local steps from all over, and then differential evolution."""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain, count

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_whole, shown
from chtcore.handlers import AdaptivePi, Handler
from chtcore.problems import Evaluation
from chtcore.search.auto.agreement import Agreement
from chtcore.search.auto.batching import side_by_side
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.exact import MOST_POINTS, point_count, solve_linear, try_every_point
from chtcore.search.auto.local_search import LocalSearch, local_step
from chtcore.search.auto.resampling import resample, reserve
from chtcore.search.auto.sampling import Weights, spread_sample
from chtcore.search.auto.semicontinuous import find_semicontinuous
from chtcore.search.auto.shade import Shade
from chtcore.search.auto.smooth_step import Depth
from chtcore.search.auto.stagnation import CHECK_INTERVAL, StagnationTest
from chtcore.search.memory import Memory
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.population import Population

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
ROUNDS_WITHOUT_GAIN = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these
MOST_GIVEN_STARTS = 4  # of x0's points, the best this many get a local step of their own
SCANS, SCAN_SIZE = 5, 192  # random points that must not beat what the starts agree on
OFF_BELOW = 0.02  # a trial's semi-continuous variable is zero below this share of its size


@dataclass
class Auto(Optimiser):
    """Auto solves a problem with no tuning, and stops by itself once the evidence is in.

    It proves its answer where it can, and ends early if local steps from all over agree. Otherwise it is
    differential evolution with four ingredients, each of which can be switched off.

    Parameters
    ----------
    handler : Handler, default AdaptivePi()
        The technique that decides between a trial and its parent.
    population : int, default 40
        The size of the first population. Later ones may be up to 16 times as large.
    local_steps : bool, default True
        Descend from single points, by SciPy's SLSQP and by discrete moves.
    learning : bool, default True
        Draw F and CR around the values that won recently.
    restarts : bool, default True
        Follow a population that has converged or stalled with a new one.
    fallback : bool, default True
        If a population never became feasible, run the next at the strict end of the handler's schedule.
    noisy : bool, default False
        Say that the values are noisy. Auto notices that by itself, unless every variable is discrete.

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
    noisy: bool = False

    remembers = True

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        for name in ("local_steps", "learning", "restarts", "fallback", "noisy"):
            if not isinstance(switch := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shown(switch)}.")

    def _search(self) -> Steps[None]:
        """Run `_solve` within the budget, and answer it from memory where possible."""
        caller = self._problem._own_caller() if self._problem else None
        gradients = caller if caller and any(each.jac for each in caller.functions) else None
        self._context = context = Context(self._box, self._rng, self.assessment, gradients)
        self._memory, self._has_repeated = Memory(), False
        self.assessment.is_noisy = self.noisy
        self.assessment.loose_equalities = [] if self.local_steps else None
        if self._start_values is not None:
            self._memory.lacking(self._starts)
            self._memory.store(self._start_values)
        best = Candidate(self._box.centre, math.inf, math.inf)
        with closing(self._solve()) as steps:
            points: Floats | None = next(steps)
            while points is not None:
                values = yield from self._recall_or_ask(points := self._box.snap(points))
                if values is None:
                    break
                if self.assessment.is_noisy:
                    best = min(best, Candidate.best_of(points, values))
                try:
                    points = steps.send(values)
                except StopIteration:
                    break
                if context.to_repeat is not None and not self._has_repeated:
                    yield from self._test_for_noise(context.to_repeat)
            is_cut = values is None
        left = self.max_evals - self.evaluations
        if self.assessment.is_noisy and left >= 2:
            context.finalists.append(best)
            yield from resample(context, left if is_cut else min(left, reserve(self.max_evals)))

    def _recall_or_ask(self, points: Floats) -> Steps[Evaluation | None]:
        """Return the points' values, or None if the budget ends first."""
        memory, is_noisy = self._memory, self.assessment.is_noisy
        left = self.max_evals - self.evaluations - (reserve(self.max_evals) if is_noisy else 0)
        new = memory.lacking(points)
        if len(new) > left:
            if left > 0 or not self.evaluations:
                yield points[new[: max(left, 1)]]
            return None
        if len(new) == len(points):
            memory.store(values := (yield points))
            return values
        if new:
            memory.store((yield points[new]))
        return memory.recall()

    def _test_for_noise(self, x: Floats) -> Steps[None]:
        """Only a repeat tells random noise from a rough function.

        This is the one point that is paid for twice.
        """
        self._has_repeated = True
        if self.evaluations < self.max_evals and not self._memory.lacking(x[None]):
            before = self._memory.recall().table
            self.assessment.is_noisy |= not np.array_equal(before, (yield x[None]).table, equal_nan=True)

    def _solve(self) -> Steps[None]:
        context, given = self._context, self._start_values
        starts = self._starts if given is None else self._starts[np.lexsort((given.cost, given.violation))]
        program = self._problem._linear_program() if self._problem and self.local_steps else None
        if program and (found := (yield from solve_linear(program, context, self._deadline))):
            if context.is_settled:
                return
            starts = np.vstack([found.x, starts])
        for x in starts[: MOST_GIVEN_STARTS * self.local_steps]:
            yield from local_step(x, context)
        first = yield from self._new_population(self.population)
        has_agreed = self.local_steps and (yield from self._starts_agree(first))
        if point_count(context) <= min(MOST_POINTS, self.max_evals) and not self.assessment.is_noisy:
            yield from try_every_point(context)
        elif not has_agreed or context.is_discrete.any():
            yield from self._rounds(first, has_agreed)

    def _conclude(self, evidence: str) -> None:
        if not self.assessment.is_proven:
            self.assessment.evidence = evidence

    def _new_population(self, size: int) -> Steps[Population]:
        is_first = self.members is None
        points, values = yield from self._with_starts(spread_sample(size, self._context))
        if is_first:
            self._weights = Weights(values)
        self.members = members = Population(points, self._weights.applied(values))
        if not is_first and not self.handler.samples:  # a calibrated handler would forget its samples
            self.handler.reset(self._rng)
        self.handler.update(members.cost, members.violation, self.progress if self.handler.samples else 0.0)
        return members

    def _starts_agree(self, members: Population) -> Steps[bool]:
        """Take local steps from the best member and then from random points, for as long as they
        may agree.
        """
        context, box = self._context, self._box
        leader = Candidate.best_member(members, box)
        context.is_semicontinuous = yield from find_semicontinuous(leader.x, box)
        further = (x for _ in count() for x in spread_sample(self.population, context))
        starts: Iterator[Floats] = chain([leader.x], further)
        agreement = Agreement(context, lambda: self.evaluations)
        steps = (local_step(box.snap(x), context) for x in starts)
        yield from side_by_side(steps, agreement.is_enough, self._memory.lacking)
        if not agreement.is_convincing:
            return False
        for _ in range(SCANS):  # a narrow well, or a hole in the constraints, can lie beside every path
            found = yield from evaluated(box.snap(spread_sample(SCAN_SIZE, context)))
            assert context.best_step is not None
            lucky = Candidate(found.x, found.cost + 8 * context.best_step.noise, found.violation)
            if lucky.improves_on(context.best_step, box):
                yield from local_step(found.x, context)
                return False
        assert context.best_step is not None
        yield from local_step(context.best_step.x, context, Depth.FULL)
        self._conclude(agreement.evidence)
        return True

    def _rounds(self, first: Population, has_agreed: bool) -> Steps[None]:
        """Starts agree more easily among discrete values, so there one population must fail to beat them."""
        strict, box, agreed = False, self._box, self._context.best_step
        best, reached_feasible = yield from self._round(first, strict)
        if has_agreed and agreed and not best.improves_on(agreed, box):
            return
        best = min(best, agreed or best)
        size, growth, confirmations, without_gain = self.population, 2, 0, 0
        while self.restarts and confirmations < CONFIRMATIONS and without_gain < ROUNDS_WITHOUT_GAIN:
            affordable = (self.max_evals - self.evaluations) // FEWEST_GENERATIONS
            size = max(self.population, min(growth * size, LARGEST_GROWTH * self.population, affordable))
            # A tolerant handler can let a fast population collapse outside. So can a strict one: take turns.
            strict = self.fallback and not reached_feasible and not strict
            found, reached_feasible = yield from self._round((yield from self._new_population(size)), strict)
            agrees = found.violation < math.inf and found.repeats(best, box)
            if found.improves_on(best, box):
                confirmations = without_gain = 0
            else:
                confirmations, without_gain = confirmations + agrees, without_gain + 1
            # Rounds that disagree, or find nothing feasible, call for a wider search.
            growth = 1 if agrees and not found.violation else 2
            best = min(best, found)
        self._conclude(
            f"{without_gain} further searches found nothing better, and {confirmations or 'none'} of them"
            " ended here too"
            if self.restarts
            else "the one population stopped improving"
        )

    def _round(self, members: Population, strict: bool) -> Steps[tuple[Candidate, bool]]:
        """Evolve a new population until it converges or stalls. To the handler, that is a run of its own.

        Return the round's best point, and whether any member is feasible in the end.
        """
        start, context, box = self.evaluations - len(members), self._context, self._box
        # A strict round may be the search for the least violation, which is a plain sum.
        weigh = self._weights.applied if not strict else lambda values: values
        if strict:
            self.members = members = Population(members.x, (yield members.x))
        shade = Shade(members, self.handler, box, self._rng, self.learning)
        stagnation = StagnationTest(members, box)
        local_search = LocalSearch(members, context, self.max_evals, self.local_steps)
        while True:
            if local_search.is_due(self.evaluations):
                yield from local_search.step(shade.ranking()[0], lambda: self.evaluations)
            for _ in range(CHECK_INTERVAL):
                trials = shade.propose()
                if context.is_semicontinuous.any():
                    trials[
                        context.is_semicontinuous & (trials < OFF_BELOW * box.sizes(members.x.max(axis=0)))
                    ] = 0.0
                values = weigh((yield trials))
                progress = 1.0 if strict else (self.evaluations - start) / (self.max_evals - start)
                shade.select(values, progress)
            if stagnation.has_stalled():
                found = yield from local_search.finish()
                context.finalists += [found, Candidate.best_member(members, box)][
                    : 1 + self.assessment.is_noisy
                ]
                return found, not members.violation.all()
