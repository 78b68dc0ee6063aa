"""Estimate the Lagrange multipliers from a run's duels, and weigh the constraints by them.

Each duel gives a difference in f and in every constraint. Regressing the first on the others solves
∇f + Σ multiplier·∇constraint = 0 by least squares, in the directions along which the population spreads.
"""

import math

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.support.arrays import CONSTRAINTS, COST, VIOLATION, Floats
from chtcore.support.jit import inlined, scalar_kernel

MEMORY, INTERVAL = 160, 40  # duels: those that an estimate uses, and those between two estimates
RECENT = 3  # a constraint takes part if a point broke it within this many intervals
SHARE = 0.7  # of the critical slope; runs are fastest between 0.3 and 0.9
FLOOR = 0.2  # of the ratio of f's differences to a constraint's, so that no broken constraint is free
INERTIA = 0.8  # the weight of the last weight, on a log scale
OUTSIDE = 0.2  # the least violation as a share of the largest, above which the population has settled outside
TIGHTEN, RELAX, MOST_TIGHTENING = 1.1, 0.95, 1e12
RIDGE, SWEEPS, SETTLED = 1e-4, 60, 1e-3  # of the regression
FAR, LURE, LEVEL_GROWTH, FEWEST_OUTSIDE = 10, 20, 1.02, 16

MULTIPLIER, WEIGHT, TIGHTENING, SEEN = range(4)  # the rows of a table with a column for each constraint
SLOPE, ESTIMATE, LEVEL, LEADER, DUELS, DUE = range(6)  # the places of the state


class Multipliers:
    """This holds the latest duels' differences, and what they say of each constraint."""

    def __init__(self, inequalities: int, equalities: int, has_one_weight: bool) -> None:
        self._inequalities, self._has_one_weight = inequalities, has_one_weight
        self._differences = np.zeros((1 + inequalities + equalities, MEMORY))
        self._constraints = np.zeros((4, inequalities + equalities))
        self._constraints[TIGHTENING] = 1.0
        self._state = np.array([0.0, math.nan, math.inf, -1, 0, INTERVAL])

    @property
    def state(self) -> list[float]:
        """The slope, the estimate of the critical slope, and the level up to which that is trusted."""
        return self._state[:LEADER].tolist()

    @property
    def weights(self) -> list[float]:
        return self._constraints[WEIGHT].tolist()

    def weigh(self, trials: Floats, members: Floats) -> tuple[Floats, Floats]:
        """Learn from two Evaluations' tables, and return their weighted violations."""
        count, constraints, state = self._inequalities, self._constraints, self._state
        is_due = _record(trials, members, count, self._differences, constraints, state)
        if is_due:
            rows = len(self._differences)
            room = np.zeros(rows), np.zeros(rows), np.zeros((rows, rows))
            _estimate(members, count, self._differences, constraints, state, *room)
        weights = np.zeros(constraints.shape[1]) if self._has_one_weight else constraints[WEIGHT]
        if self._has_one_weight and is_due and constraints.size and (most := constraints[WEIGHT].max()):
            state[SLOPE] = 1 / most
        violations = trials[VIOLATION].copy(), members[VIOLATION].copy()
        _weigh(trials, count, weights, state, violations[0])
        _weigh(members, count, weights, state, violations[1])
        if is_due:
            state[LEVEL] = min(state[LEVEL] * LEVEL_GROWTH, _trusted_level(members[COST], violations[1]))
        return violations


def _trusted_level(cost: Floats, violation: Floats) -> float:
    """Return the violation past which f falls far faster than it does near the boundary, or infinity.

    Multipliers are local. Where f grows as a product does, no one slope suits both the near and the far.
    """
    outside = np.flatnonzero((violation > 0) & (violation < np.inf))
    if len(outside) < FEWEST_OUTSIDE:
        return math.inf
    near = outside[violation[outside].argsort(kind="stable")[: len(outside) // 4]]
    costs, level = cost[near].tolist(), FAR * violation.item(near[-1])
    lure = min(costs) - LURE * (max(costs) - min(costs))
    return level if ((violation > level) & (cost < lure)).any() else math.inf


@inlined
def _excess(table: Floats, j: int, i: int, inequalities: int, count: int) -> float:
    """Return by how much point i breaks constraint j, or how much room it has, with a minus sign."""
    value = table[CONSTRAINTS + j, i]
    if j < inequalities:
        return value
    row = CONSTRAINTS + count + j - inequalities
    return abs(value) - (table[row, i] if row < len(table) else EQUALITY_TOLERANCE)


@scalar_kernel
def _record(
    trials: Floats,
    members: Floats,
    inequalities: int,
    differences: Floats,
    constraints: Floats,
    state: Floats,
) -> bool:
    """Keep each duel's differences. Return whether an estimate is due."""
    count = constraints.shape[1]
    for i in range(trials.shape[1]):
        if trials[COST, i] == np.inf or members[COST, i] == np.inf:
            continue
        place = int(state[DUELS]) % MEMORY
        state[DUELS] += 1
        differences[0, place] = trials[COST, i] - members[COST, i]
        for j in range(count):
            differences[1 + j, place] = trials[CONSTRAINTS + j, i] - members[CONSTRAINTS + j, i]
            trial_excess = _excess(trials, j, i, inequalities, count)
            if trial_excess > 0 or _excess(members, j, i, inequalities, count) > 0:
                constraints[SEEN, j] = RECENT
    if state[DUELS] < state[DUE]:
        return False
    state[DUE] = state[DUELS] + INTERVAL
    return True


@scalar_kernel
def _weigh(table: Floats, inequalities: int, weights: Floats, state: Floats, violation: Floats) -> None:
    """Replace `violation` by the weighted sum. A constraint with no weight yet counts as the leader does."""
    count = len(weights)
    for i in range(len(violation)):
        if 0 < violation[i] < np.inf:
            total = 0.0
            for j in range(count):
                share = weights[j] * state[SLOPE] if weights[j] > 0 else 1.0
                total += share * max(_excess(table, j, i, inequalities, count), 0.0)
            violation[i] = min(max(total, 1e-300), 1e300)


@scalar_kernel
def _estimate(
    members: Floats,
    inequalities: int,
    differences: Floats,
    constraints: Floats,
    state: Floats,
    sizes: Floats,
    found: Floats,
    products: Floats,
) -> None:
    """Renew the multipliers and the weights. The last three arrays are room to work in, and start at zero."""
    count, duels = constraints.shape[1], min(int(state[DUELS]), MEMORY)
    for row in range(1 + count):
        if row == 0 or constraints[SEEN, row - 1] > 0:
            sizes[row] = _usual_size(differences, row, duels)
    for j in range(count):
        constraints[SEEN, j] -= 1
    if not sizes[0]:
        return
    for j in range(count):  # the last estimate is a good start
        found[1 + j] = min(max(constraints[MULTIPLIER, j] * sizes[1 + j] / sizes[0], -100.0), 100.0)
    _regress(differences, duels, sizes, inequalities, found, products)
    leader, largest = -1, -1.0
    for j in range(count):
        ratio = sizes[0] / sizes[1 + j] if sizes[1 + j] else np.inf
        if not 1e-150 < ratio < 1e150:
            continue
        least, most = np.inf, -np.inf
        for i in range(members.shape[1]):
            if members[COST, i] < np.inf:
                excess = _excess(members, j, i, inequalities, count)
                least, most = min(least, excess), max(most, excess)
        factor = TIGHTEN if most > 0 and least > OUTSIDE * most else RELAX
        constraints[TIGHTENING, j] = min(max(constraints[TIGHTENING, j] * factor, 1.0), MOST_TIGHTENING)
        wanted = (abs(found[1 + j]) / SHARE + FLOOR) * ratio * constraints[TIGHTENING, j]
        last = constraints[WEIGHT, j]
        constraints[WEIGHT, j] = last * (wanted / last) ** (1 - INERTIA) if last else wanted
        constraints[MULTIPLIER, j] = found[1 + j] * ratio
        if abs(constraints[MULTIPLIER, j]) > largest:
            leader, largest = j, abs(constraints[MULTIPLIER, j])
    if leader >= 0:
        if leader != state[LEADER]:  # the trusted level is in the old leader's unit, so it no longer holds
            state[LEVEL] = np.inf
        state[SLOPE], state[LEADER] = 1 / constraints[WEIGHT, leader], leader
        state[ESTIMATE] = 1 / largest if largest else np.inf


@inlined
def _usual_size(differences: Floats, row: int, duels: int) -> float:
    """Return the geometric mean of a row's sizes, which a few wild trials hardly move."""
    total, count = 0.0, 0
    for i in range(duels):
        size = abs(differences[row, i])
        if 0 < size < np.inf:
            total, count = total + math.log(size), count + 1
    return math.exp(total / count) if count else 0.0


@inlined
def _regress(
    differences: Floats, duels: int, sizes: Floats, inequalities: int, found: Floats, products: Floats
) -> None:
    """Fill `found` with the multipliers in units of `sizes`. That of an inequality is never negative."""
    rows = len(sizes)
    for i in range(duels):
        length, used = 0.0, 0
        for a in range(rows):
            if sizes[a]:
                step = differences[a, i] / sizes[a]
                length, used = length + step * step, used + 1
        if not length < 1e200:
            continue
        damping = 1 + length / used / 4  # a long step says little about the slopes nearby
        weight = 1 / (damping * damping)
        for a in range(rows):
            if sizes[a]:
                scaled = weight * differences[a, i] / sizes[a]
                for b in range(rows):
                    products[a, b] += scaled * differences[b, i] / sizes[b] if sizes[b] else 0.0
    for _ in range(SWEEPS):  # coordinate descent, which keeps to the signs
        change = 0.0
        for a in range(1, rows):
            if not products[a, a]:
                found[a] = 0.0
                continue
            rest = -products[0, a]
            for b in range(1, rows):
                if b != a:
                    rest -= products[a, b] * found[b]
            value = rest / (products[a, a] * (1 + RIDGE))
            value = max(value, 0.0) if a <= inequalities else value
            change, found[a] = max(change, abs(value - found[a])), value
        if change < SETTLED:
            return
