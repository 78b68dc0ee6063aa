"""Catch whole generations of a run: who fought whom, and from which members each trial was built."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chtcore.handlers import Handler
from chtcore.search import DifferentialEvolution
from chtcore.search.population import Duels
from chtcore.search.run.loop import Run
from chtcore.support.arrays import Floats, Ints
from chtcore.ui.parts.plane.duels import DuelTable, LivePlane
from chtcore.ui.parts.runs.stepping import Stepper


@dataclass(frozen=True, eq=False)
class Generation:
    """`parents` and `trials` hold only the variables that are on show. `handler` is a copy from that moment.

    `donors` and their `scale` F are known for plain differential evolution.
    `judged` are the duels as the handler saw them, which differ only if it moves the constraints' limits.
    """

    parents: Floats
    trials: Floats
    duels: Duels
    handler: Handler
    donors: Ints | None
    scale: float
    is_weighted: bool
    judged: Duels

    @cached_property
    def plane(self) -> LivePlane:
        duels = self.duels
        f, violation = [duels.trial_cost, duels.parent_cost], [duels.trial_violation, duels.parent_violation]
        return LivePlane(self.handler, DuelTable(np.array(f), np.array(violation), duels.trial_won))

    def mutant(self, member: int) -> Floats:
        assert self.donors is not None
        base, plus, minus = self.parents[self.donors[member]]
        return base + self.scale * (plus - minus)


class GenerationRecorder:
    """Advance a run, and keep its `latest` generation."""

    def __init__(self, run: Run, axes: list[int]) -> None:
        self.latest: Generation | None = None
        self._run, self._axes, self._stepper = run, axes, Stepper(run)

    def advancing(self, until: int) -> Iterator[None]:
        run, optimiser = self._run, self._run.optimiser
        yield from self._stepper.advancing(until - len(optimiser.members or ()))
        while run.evaluations < until and not run.stopped:
            self._one_batch()
            yield None

    def _one_batch(self) -> None:
        run, optimiser, members = self._run, self._run.optimiser, self._run.optimiser.members
        if members is None:
            return run.advance(run.evaluations + 1)
        parents, trials = run.problem.box.snap(members.x.copy()), optimiser.ask()
        plain = optimiser if type(optimiser) is DifferentialEvolution else None
        donors = plain.donors_of_trials() if plain else None
        before = run.evaluations
        run.advance(before + 1)
        # A batch may be a local step, a repair or a new population, or be cut off by the budget.
        if optimiser.members is not members or not len(trials) == len(parents) == run.evaluations - before:
            return None
        duels, handler = members.duels, copy(run.handler)
        survivors = run.problem.box.snap(members.x)
        if duels is not None and np.array_equal(
            survivors, np.where(duels.trial_won[:, None], trials, parents)
        ):
            judged = duels
            if handler.moves_limits:
                trial, parent = (run.problem.evaluate(each).violation for each in (trials, parents))
                duels = replace(duels, trial_violation=trial, parent_violation=parent)
            shown = parents[:, self._axes], trials[:, self._axes]
            scale = plain.scale if plain else np.nan
            self.latest = Generation(*shown, duels, handler, donors, scale, members.is_weighted, judged)
        return None
