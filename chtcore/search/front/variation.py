"""Vary a population that is spread along a front: DE's own operator, on small groups, with mixed settings."""

from functools import partial
from itertools import pairwise

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.optimisers.random_numbers import new_state
from chtcore.search.optimisers.variation import vary, vary_in_open_box
from chtcore.support.arrays import Bools, Floats, Ints

GROUP = 10  # members that draw their donors from each other
NEIGHBOURLY = 0.7  # the share of generations in which a group is neighbours on the front, and not random
# F and CR. A large CR follows a valley or a constraint, and a small one suits variables that act alone.
SETTINGS = (0.5, 1.0), (0.8, 0.9), (0.5, 0.4), (0.5, 0.1), (1.0, 0.1)
LEAST_CHANCE, MEMORY, POWER = 0.05, 0.95, 2
REDRAWN = 0.05  # the share of trials in which one variable is drawn afresh, so that none is lost for good


class Variation:
    """Settings are drawn the more often, the more of their trials have survived lately."""

    def __init__(self, box: Box, rng: np.random.Generator) -> None:
        self._box, self._rng = box, rng
        operator = partial(vary_in_open_box, box) if box.is_open.any() else vary
        self._vary = partial(operator, np.array([box.lower, box.upper]), new_state(rng))
        self._tried, self._survived = np.ones((2, 2, len(SETTINGS)))  # for random groups, and for neighbours

    def trials(self, x: Floats, costs: Floats) -> Floats:
        """Return a trial for each member."""
        rng, size = self._rng, len(x)
        self._kind = int(rng.random() < NEIGHBOURLY)
        order = (
            costs[rng.integers(len(costs))].argsort(kind="stable") if self._kind else rng.permutation(size)
        )
        rates = (self._survived[self._kind] / self._tried[self._kind]) ** POWER
        chances = LEAST_CHANCE + (1 - LEAST_CHANCE * len(SETTINGS)) * rates / rates.sum()
        cuts = [0, *range(GROUP + int(rng.integers(-3, 4)), size - GROUP // 2, GROUP), size]
        drawn = chances.cumsum()[:-1].searchsorted(rng.random(len(cuts) - 1))
        donors, trials, chosen = x[order], np.empty(x.shape), np.empty((size, 3), np.int64)
        for (start, end), setting in zip(pairwise(cuts), drawn.tolist(), strict=True):
            self._vary(*SETTINGS[setting], False, chosen, donors[start:end], trials[start:end], None, None)
        back = order.argsort()
        self._drawn: Ints = drawn.repeat(np.diff(cuts))[back]
        trials, rows = trials[back], np.flatnonzero(rng.random(size) < REDRAWN)
        columns = rng.integers(self._box.dim, size=len(rows))
        trials[rows, columns] = self._box.sample(len(rows), rng)[np.arange(len(rows)), columns]
        return trials

    def learn(self, has_survived: Bools) -> None:
        for counts, weights in ((self._tried, None), (self._survived, has_survived + 1e-3)):
            latest = np.bincount(self._drawn, weights, len(SETTINGS))
            counts[self._kind] = MEMORY * counts[self._kind] + latest
