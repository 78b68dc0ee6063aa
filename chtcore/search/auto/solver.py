"""The outline of `auto`: a proof, then local steps from all over, and then differential evolution."""

import math
from contextlib import closing, suppress
from dataclasses import dataclass

import numpy as np

from chtcore.problems import Evaluation, Problem
from chtcore.problems.evaluation import best_first
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.smooth_step import Depth
from chtcore.search.auto.local_step import local_step
from chtcore.search.auto.multistart import multistart
from chtcore.search.auto.population.rounds import Rounds
from chtcore.search.auto.proof.enumeration import MOST_POINTS, point_count, try_every_point
from chtcore.search.auto.proof.linear import solve_linear
from chtcore.search.auto.resampling import best_seen, resample, reserve
from chtcore.search.auto.sampling import spread_sample
from chtcore.search.auto.small_scales import narrowed
from chtcore.search.auto.switches import AutoSettings
from chtcore.search.auto.unbounded import ending_if_unbounded
from chtcore.search.evaluation.memory import Memory
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats
from chtcore.support.overrides import is_overridden
from chtcore.support.packages import require

MOST_GIVEN_STARTS = 4  # of x0's points, the best this many get a local step of their own
MOST_NARROWINGS = 3
CONFIRMING_GENERATIONS = 100  # with few variables, after which a population only creeps


@dataclass
class Auto(AutoSettings):
    """Auto solves a problem with no tuning, and stops by itself once the evidence is in.

    It proves its answer where it can, and ends early if local steps from all over agree. Otherwise it is
    differential evolution with six ingredients, each of which can be switched off.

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
    relaxation : bool, default True
        Begin the restarts with a population that ignores the constraints, and one under a falling ε level.
    line_scans : bool, default True
        Where each variable acts alone, scan each across its range. This needs `local_steps`.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> result = minimize(get_problem("boundary"), Auto(restarts=False))
    >>> result.stopped, round(result.f, 6)
    ('converged', 1.0)
    """

    remembers = True

    def _search(self) -> Steps[None]:
        """Run `_solve` within the budget, and answer it from memory where possible."""
        self._context = context = self._new_context()
        self._memory, self._leaders, self._has_repeated = Memory(), list[Candidate](), False
        self.assessment.is_noisy = self.noisy
        self.assessment.loose_equalities = {} if self.local_steps else None
        if self._start_values is not None:
            self._memory.lacking(self._starts)
            self._memory.store(self._start_values)
            self._leaders = best_seen([], self._starts, self._start_values, False)
        search = self._solve()
        if self._box.is_open.any():
            search = ending_if_unbounded(search, self._best, context)
        with closing(search):
            is_cut = yield from self._answer(search)
        left = self.max_evals - self.evaluations
        if self.assessment.is_noisy and left:
            evaluations = left if is_cut else min(left, reserve(self.max_evals))
            yield from resample(context, self._leaders, evaluations)

    def _answer(self, search: Steps[None]) -> Steps[bool]:
        """Give the search the values that it asks for. Return whether the budget cut it short."""
        with suppress(StopIteration):
            points = next(search)
            while (values := (yield from self._recall_or_ask(self._box.snap(points)))) is not None:
                points = search.send(values)
                if self._context.to_repeat is not None and not self._has_repeated:
                    yield from self._test_for_noise(self._context.to_repeat)
            return True
        return False

    def _new_context(self) -> Context:
        require("auto", "scipy", "threadpoolctl", otherwise='use the method "critical"')
        caller = self._problem._own_caller() if self._problem else None
        gradients = caller if caller and any(each.jac for each in caller.functions) else None
        return Context(self._box, self._rng, self.assessment, gradients)

    def _best(self) -> Candidate:
        return self._leaders[0]

    def _recall_or_ask(self, points: Floats) -> Steps[Evaluation | None]:
        """Return the points' values, or None if the budget ends first."""
        memory, is_noisy = self._memory, self.assessment.is_noisy
        left = self.max_evals - self.evaluations - (reserve(self.max_evals) if is_noisy else 0)
        new = memory.lacking(points)
        if asked := new[: max(left, int(not self.evaluations))]:
            is_whole = len(asked) == len(points)
            memory.store(values := (yield (chosen := points if is_whole else points[asked])))
            self._leaders = best_seen(self._leaders, chosen, values, is_noisy)
            if is_whole:
                return values
        return memory.recall() if len(asked) == len(new) else None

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
        starts = self._starts if given is None else self._starts[best_first(given.cost, given.violation)]
        if self._problem and self.local_steps and is_overridden(self._problem, Problem, "_linear_program"):
            # One point comes first. Else `start` would wait for `milp`, and Ctrl-C would have no answer.
            start = yield from evaluated(starts[:1] if len(starts) else self._box.centre[None])
            program = self._problem._linear_program()
            if program and (found := (yield from solve_linear(program, start, context, self._deadline))):
                if context.is_settled:
                    return
                starts = np.vstack([found.x, starts])
        for x in starts[:MOST_GIVEN_STARTS] if self.local_steps else ():
            yield from local_step(x, context)
        first = yield from self._with_starts(spread_sample(self.population, context))
        rounds = Rounds(self, context, *first)
        if point_count(context) <= min(MOST_POINTS, self.max_evals) and not self.noisy:
            if self.local_steps:  # for a good answer early, should the run be cut short
                yield from local_step(Candidate.best_member(rounds.members, self._box).x, context)
            return (yield from try_every_point(context))
        evidence = yield from self._gather_evidence(rounds, context)
        if self.local_steps and not self.assessment.is_noisy:
            evidence = (yield from self._search_small_scales()) or evidence
        if not self.assessment.is_proven:
            self.assessment.evidence = evidence

    def _search_small_scales(self) -> Steps[str]:
        """Search again within the ranges where the variables act. If that gains, return its evidence."""
        context, evidence, loose = self._context, "", self.assessment.loose_equalities
        for _ in range(MOST_NARROWINGS):
            before = min(context.finalists)  # the point that the evidence so far is for
            if (box := (yield from narrowed(before, context))) is None:
                break
            context = Context(box, self._rng, self.assessment, context.gradients, context.evaluate)
            values = yield (points := spread_sample(self.population, context))
            found = yield from self._gather_evidence(Rounds(self, context, points, values), context)
            if not self._best().improves_on(before, box):
                self.assessment.loose_equalities = loose
                break
            evidence = f"{found}, once the ranges were narrowed to where the variables act"
            loose = self.assessment.loose_equalities
        # The optimum may lie just beyond a narrowed range, or beside a point that some probe came upon.
        best, end = self._best(), min(context.finalists)
        if not self.assessment.escape and (evidence or best.improves_on(end, context.box)):
            yield from local_step(best.x, self._context, Depth.FULL)
            evidence = evidence or "a last search, from a point that the others had missed, ended here"
        return evidence

    def _gather_evidence(self, rounds: Rounds, context: Context) -> Steps[str]:
        agreement = None
        if self.local_steps:
            agreement = yield from multistart(rounds, context, lambda: self.evaluations, self._memory.lacking)
            # With several optima or discrete values, a whole round must fail to beat the steps too.
            if agreement.is_convincing and agreement.is_unanimous and not context.is_discrete.any():
                return agreement.evidence
            if context.best_step and not agreement.is_convincing:
                yield from rounds.scans.improved(context.best_step)
        before = context.best_step
        is_confirming = agreement is not None and agreement.is_convincing and context.has_few_variables
        found = yield from rounds.to_end_of_round(CONFIRMING_GENERATIONS if is_confirming else math.inf)
        best = yield from rounds.scans.improved(min(found, before or found))
        if agreement and agreement.is_convincing and before and context.are_alike(best, before):
            return agreement.evidence
        if not self.restarts:
            return "the one population stopped improving"
        return (yield from rounds.restart_until_confirmed(best))
