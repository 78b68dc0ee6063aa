"""Judge whether local steps from all over the box have found everything that there is to find."""

import math
from collections.abc import Callable
from statistics import median

from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import SAME_UNDER_NOISE, Context

MOST_OPTIMA = 3  # with more, the landscape calls for a population
WORTH_A_TRY = 2_000  # evaluations, until which steps go on even with more optima
MOST_FAILURES = 4  # by which failed steps may outnumber the others
PATIENCE_WITH_FEW = 4  # times as many, with few variables, where a step costs far less than a population
UNDEFINED_START = 0.1  # such a start counts as this share of a failure, since it costs one evaluation
UNSEEN = 1e-3  # the share of the box that may lead to an optimum which no step has found
CHEAP = 10_000  # evaluations; past this, that share grows with their square
MOST_UNSEEN = 0.036  # eight steps that end at one optimum bring the estimate below this
FEWEST_AT_BEST = 4
LONG_SEARCH = 30  # steps
NEARLY_ALL = 0.9  # a step now and then stops short, which is no sign of a second optimum
# With few variables, the other ends are mostly steps that stopped short or on a plateau. So an optimum is
# believed once this many steps have reached it, if they are this share of all ends but the first few.
DOMINANT, DOMINANT_SHARE, FIRST_ENDS = 30, 0.35, 8
SAME_VALUE, SAME_DROP, SAME_PLACE = 1e-7, 1e-12, 1e-5


class Agreement:
    """Estimate the share of the box that leads to an optimum which no step has found.

    After n steps with w different ends, that is w(w + 1) / n(n − 1) (Boender and Rinnooy Kan 1987), if every
    size of basin is equally likely. The evidence `is_ample` unless costly steps had to make do with few.
    """

    def __init__(self, context: Context, evaluations: Callable[[], int]) -> None:
        self.is_convincing, self.is_unanimous, self.evidence = False, False, ""
        self._context, self._evaluations = context, evaluations
        self.steps, self.is_ample = 0, False
        self._ends: list[Candidate] = []
        self._defined, self._failures, self._least_drop = 0, 0.0, math.inf

    def is_enough(self, step: tuple[Candidate, Candidate]) -> bool:
        """Take in a step's start and end, and return whether further steps are of no use."""
        start, end = step
        self.steps += 1
        self._defined += start.cost < math.inf
        # A step that never left its start, as on a plateau, has learnt nothing about the box.
        if end.violation or not (start.violation or end.improves_on(start, self._context.box)):
            self._failures += UNDEFINED_START if start.cost == math.inf else 1
            patience = PATIENCE_WITH_FEW if self._context.has_few_variables else 1
            return self._failures > patience * (MOST_FAILURES + len(self._ends))
        self._ends.append(end)
        self._least_drop = min(self._least_drop, abs(start.cost - end.cost))
        counts, steps = self._counts(), len(self._ends)
        effort = self._evaluations() + self._context.extra_work
        is_ahead = self._context.has_few_variables and counts[0] >= DOMINANT_SHARE * (steps - FIRST_ENDS)
        if len(counts) > MOST_OPTIMA and not is_ahead:
            return effort > WORTH_A_TRY
        if counts[0] < FEWEST_AT_BEST and steps >= LONG_SEARCH and effort > CHEAP:
            return True  # the best optimum is too rarely found for starts to confirm it
        allowed = min(UNSEEN * max(effort / CHEAP, 1.0) ** 2, MOST_UNSEEN)
        is_covered = len(counts) * (len(counts) + 1) <= allowed * steps * (steps - 1)
        is_dominant = is_ahead and len(counts) > MOST_OPTIMA and counts[0] >= DOMINANT
        if is_dominant or (counts[0] >= FEWEST_AT_BEST and is_covered):
            share = f"all {steps}" if counts[0] == self._defined else f"{counts[0]} of {self._defined}"
            self.evidence = f"{share} searches from starts all over the ranges ended at this value"
            if counts[0] != self._defined:
                self.evidence += ", and none at a better one"
            self.is_convincing, self.is_unanimous = True, counts[0] >= NEARLY_ALL * steps and is_covered
            self.is_ample = allowed < 2 * UNSEEN and is_covered
        return self.is_convincing

    def _counts(self) -> list[int]:
        """Return how many steps ended at each optimum, best first."""
        noise = SAME_UNDER_NOISE * median(end.noise for end in self._ends)
        tolerance = noise + SAME_DROP * self._least_drop
        optima: dict[Candidate, int] = {}
        for end in sorted(self._ends):
            same = (
                other
                for other in optima
                if math.isclose(end.cost, other.cost, rel_tol=SAME_VALUE, abs_tol=tolerance)
                or end.is_near(other, self._context.box, SAME_PLACE)
            )
            optimum = next(same, end)
            optima[optimum] = optima.get(optimum, 0) + 1
        return list(optima.values())
