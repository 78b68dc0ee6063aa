"""SHADE (Tanabe and Fukunaga 2013): differential evolution that learns F and CR as it goes.

Its mutation is current-to-pbest/1/bin (Zhang and Sanderson 2009).
"""

import math

import numpy as np

from chtcore.handlers import Handler
from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.search.optimisers.random_numbers import RandomState, new_state, random_index, uniform
from chtcore.search.optimisers.variation import draw_scale
from chtcore.search.population import Population
from chtcore.support.arrays import Floats, Ints
from chtcore.support.jit import inlined, kernel

SCALE, CROSSOVER_RATE = 0, 1  # the rows of a table of settings
FIRST_SETTINGS = (0.7, 0.9)  # the paper's F and CR
MEMORIES = 6
DEVIATION = 0.1  # of a trial's CR about a memory
BEST_SHARE = 0.2


class Shade:
    """Evolve one population. Each generation, `propose` trials and then `select` with their values."""

    def __init__(
        self, members: Population, handler: Handler, box: Box, rng: np.random.Generator, learns: bool
    ) -> None:
        self._members, self._handler, self._learns = members, handler, learns
        self._bounds = np.array([box.lower, box.upper])
        self._state = new_state(rng)
        self._trials = np.empty(members.x.shape)
        self._parents = members.x.copy()
        self._parent_values = np.array([members.cost, members.violation])
        self._archive = members.x.copy()  # each member's last beaten parent, as an extra donor
        first = np.array(FIRST_SETTINGS)[:, None]
        self._memories, self._settings = first.repeat(MEMORIES, axis=1), first.repeat(len(members), axis=1)

    def ranking(self) -> Ints:
        """Return the members' indices, best first."""
        tier, score = self._handler.keys(self._members.cost, self._members.violation)
        return np.lexsort((score, tier))

    def propose(self) -> Floats:
        if self._learns:
            _draw_settings(self._memories, self._state, self._settings)
        x, ranking = self._members.x, self.ranking()
        _vary(x, self._archive, ranking, self._settings, self._bounds, self._state, self._trials)
        return self._trials

    def revalue(self, violation: Floats) -> None:
        """Give the members other violations, as when the constraints have been weighed anew."""
        self._members.violation[:] = self._parent_values[1] = violation

    def select(self, values: Evaluation, progress: float) -> None:
        members = self._members
        self._handler.update(members.cost, members.violation, progress)
        members.select_survivors(self._trials, values, self._handler)
        _learn(
            members.x, members.cost, members.violation, self._parents, self._parent_values,
            self._archive, self._bounds, self._settings, self._memories,
        )  # fmt: skip


@inlined
def _normal(state: RandomState) -> float:
    return math.sqrt(-2 * math.log(1 - uniform(state))) * math.cos(2 * math.pi * uniform(state))


@kernel
def _draw_settings(memories: Floats, state: RandomState, settings: Floats) -> None:
    for i in range(settings.shape[1]):
        memory = random_index(state, MEMORIES)
        settings[SCALE, i] = draw_scale(memories[SCALE, memory], state)
        rate = memories[CROSSOVER_RATE, memory] + DEVIATION * _normal(state)
        settings[CROSSOVER_RATE, i] = min(max(rate, 0.0), 1.0)


@kernel
def _vary(
    x: Floats,
    archive: Floats,
    ranking: Ints,
    settings: Floats,
    bounds: Floats,
    state: RandomState,
    trials: Floats,
) -> None:
    size, dim = x.shape
    leaders = max(2, int(BEST_SHARE * size))
    for i in range(size):
        leader = ranking[random_index(state, leaders)]
        plus, minus = random_index(state, size - 1), random_index(state, size - 1)
        plus += plus >= i
        minus += minus >= plus
        from_archive, always = uniform(state) < 0.5, random_index(state, dim)
        for j in range(dim):
            value = own = x[i, j]
            if j == always or uniform(state) < settings[CROSSOVER_RATE, i]:
                away = archive[minus, j] if from_archive else x[minus, j]
                value = own + settings[SCALE, i] * ((x[leader, j] - own) + (x[plus, j] - away))
                if value < bounds[0, j]:  # halfway to the bound, so that optima on it are reached fast
                    value = bounds[0, j] + (own - bounds[0, j]) / 2
                elif value > bounds[1, j]:
                    value = bounds[1, j] - (bounds[1, j] - own) / 2
            trials[i, j] = value


@kernel
def _learn(
    x: Floats,
    cost: Floats,
    violation: Floats,
    parents: Floats,
    parent_values: Floats,
    archive: Floats,
    bounds: Floats,
    settings: Floats,
    memories: Floats,
) -> None:
    """Replace the oldest memory by the winners' mean settings, and make the members the next parents.

    A win weighs as much as its step was long: unlike a gain in f or ϑ, that has one unit for every duel.
    """
    weights = scales = squared_scales = rates = 0.0
    for i in range(len(x)):
        improved = cost[i] != parent_values[0, i] or violation[i] != parent_values[1, i]
        parent_values[0, i], parent_values[1, i] = cost[i], violation[i]
        squared_step = 0.0
        for j in range(x.shape[1]):
            if improved:
                archive[i, j] = parents[i, j]
                if x[i, j] != parents[i, j]:
                    step = (x[i, j] - parents[i, j]) / (bounds[1, j] - bounds[0, j])
                    squared_step += step * step
            parents[i, j] = x[i, j]
        weight = math.sqrt(squared_step)
        weights += weight
        scales += weight * settings[SCALE, i]
        squared_scales += weight * (settings[SCALE, i] * settings[SCALE, i])
        rates += weight * settings[CROSSOVER_RATE, i]
    if scales > 0:
        for k in range(MEMORIES - 1, 0, -1):
            memories[SCALE, k] = memories[SCALE, k - 1]
            memories[CROSSOVER_RATE, k] = memories[CROSSOVER_RATE, k - 1]
        memories[SCALE, 0], memories[CROSSOVER_RATE, 0] = squared_scales / scales, rates / weights
