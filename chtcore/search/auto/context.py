"""`Context`: what a run has learnt about the problem, which the parts of `auto` share."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.problems.caller import Caller
from chtcore.search.assessment import Assessment
from chtcore.search.auto.candidate import Candidate
from chtcore.support.arrays import Bools, Floats

LINEAR_TRIES = 12  # steps on a linear model may fail this much more often than they succeed
REFINEMENTS = 4_000  # iterations in a run, after which each new best point gets only a few
SAME_UNDER_NOISE = 8  # standard deviations, by which the luckiest draws of two searches may differ
FEW_VARIABLES = 4
ON_FROM = 1e-4  # a semi-continuous variable that is not zero is at least this share of its size


@dataclass(eq=False)
class Context:
    """`gradients` calls the user's functions, if any has a jac that has not been found wrong.

    A variable that `is_semicontinuous` is either zero or on, with a jump or a gap between.
    """

    box: Box
    rng: np.random.Generator
    assessment: Assessment
    gradients: Caller | None
    evaluate: Callable[[Floats], Evaluation] | None = None  # for local steps, where there are no threads
    is_semicontinuous: Bools = field(init=False)
    has_coarse_values: bool = False  # some step has met noise or rounding
    is_flat: bool = True  # every population so far began with one value throughout
    is_settled: bool = False  # nothing is left to search for
    refinements: int = REFINEMENTS
    linear_tries: int = LINEAR_TRIES
    extra_work: int = 0  # what jac and milp have done, in evaluations that take about as long
    to_repeat: Floats | None = None  # a point whose neighbours' values look random
    fitted: dict[bytes, list[Candidate]] = field(default_factory=dict)  # by the `choices` that were made
    best_step: Candidate | None = None
    finalists: list[Candidate] = field(default_factory=list)  # where each step and each round ended

    def __post_init__(self) -> None:
        self.is_semicontinuous = np.zeros(self.box.dim, dtype=bool)

    @property
    def is_discrete(self) -> Bools:
        """Which variables have other values to jump to."""
        return (self.box.discrete | self.is_semicontinuous) & (self.box.upper > self.box.lower)

    @property
    def has_few_variables(self) -> bool:
        """Whether there are only a few, all continuous. Starts then cover the box at little cost."""
        moving = np.count_nonzero(self.box.upper > self.box.lower)
        return bool(moving <= FEW_VARIABLES and not self.is_discrete.any())

    def is_smooth(self, x: Floats) -> Bools:
        """Return which variables can move a little from `x`."""
        box = self.box
        return ~box.discrete & (box.upper > box.lower) & ~(self.is_semicontinuous & (x == 0))

    def choices(self, x: Floats) -> bytes:
        """Return the values of the discrete variables, and which semi-continuous ones are on."""
        return (np.where(self.is_semicontinuous, x != 0, x)[self.is_discrete] + 0.0).tobytes()

    def are_alike(self, one: Candidate, other: Candidate) -> bool:
        """Return whether two points stand for one optimum, as far as the noise lets anyone tell."""
        if one.repeats(other, self.box):
            return True
        noise = max(one.noise, other.noise) if self.assessment.is_noisy else 0.0
        are_feasible = not (one.violation or other.violation)
        return are_feasible and abs(one.cost - other.cost) <= SAME_UNDER_NOISE * noise

    def add_step(self, end: Candidate) -> None:
        self.finalists.append(end)
        if self.best_step is None or end < self.best_step:
            self.best_step = end
            self.assessment.loose_equalities = dict(end.loose_equalities)
