"""`Population`, and the duels that renew it, in each of which a trial meets its parent."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from chtcore.handlers.base import Handler, KeyFormula, can_compile, verdicts_of
from chtcore.handlers.faults import contradiction
from chtcore.problems.evaluation import Evaluation
from chtcore.support.arrays import CONSTRAINTS, COST, VIOLATION, Bools, Floats, Ints
from chtcore.support.jit import COMPILES, inlined, kernel_inlining, scalar_kernel
from chtcore.support.overrides import is_overridden

TRIAL, MEMBER = 0, 1
TIER, SCORE = CONSTRAINTS, CONSTRAINTS + 1  # rows after the cost and the violation


@dataclass(frozen=True)
class Duels:
    """These are one generation's duels, with the trial as x₁ and its parent as x₂."""

    trial_cost: Floats
    trial_violation: Floats
    parent_cost: Floats
    parent_violation: Floats
    trial_won: Bools


class Population:
    """A population holds its members' points `x`, with their `cost` and `violation`.

    If it `is_weighted`, each constraint has a weight in that violation, where a result's is the plain sum.
    """

    is_weighted = False
    _has_moved_limits = False

    def __init__(self, points: Floats, values: Evaluation) -> None:
        self._hold(points.copy(), values.table[:CONSTRAINTS])
        self._whole = values.with_table(values.table.copy())  # kept up only where constraints have weights
        self._unweighed: Evaluation | None = None  # the trials of the last call to `weighed`
        self._handler: Handler | None = None  # the last handler, so that it is examined once
        self._is_compiled = self._is_pairwise = False

    def __len__(self) -> int:
        return len(self.x)

    def select_survivors(self, trials: Floats, values: Evaluation, handler: Handler) -> None:
        """Let each trial replace its parent, unless the handler finds it worse."""
        if is_new := handler is not self._handler:
            self._handler, self._is_pairwise = handler, handler.is_pairwise
            self._is_compiled = COMPILES and can_compile(handler)
        values = self.weighed(values, handler) if handler.weighs_constraints else values
        if self._is_compiled and (compiled := handler.formula()):
            formula, parameter = compiled
            _selection_by(formula)(parameter, values.table, self._values, trials, self.x, self._won)
            self._has_keys = True
        else:
            self._values[:CONSTRAINTS, TRIAL] = values.table[:CONSTRAINTS]
            f, violation = self._values[COST], self._values[VIOLATION]
            if self._is_pairwise:
                handler.see_duels(f, violation)
                verdicts = verdicts_of(handler, f, violation)
                tier = score = np.array([verdicts, -verdicts])
                if is_new and is_overridden(handler, Handler, "compare") and not handler.is_random:
                    _warn_of_contradiction(handler, f, violation, verdicts)
            else:
                tier, score = handler.keys(f, violation)
            _select(tier, score, values.table, self._values, trials, self.x, self._won)
            self._has_keys = False
        self._has_selected = True
        if handler.weighs_constraints or self.is_weighted:
            self._keep_whole(values)

    def weighed(self, values: Evaluation, handler: Handler) -> Evaluation:
        """Return the trials' values with the handler's violations, and renew those of the members."""
        if not handler.weighs_constraints:
            return values
        self._unweighed, values = values, values.with_table(values.table.copy())
        values.violation[:], self.violation[:] = handler.weigh(values, self._whole)
        self._has_moved_limits = handler.moves_limits
        self.is_weighted = values.g.shape[1] + values.h.shape[1] > 1 and not handler.moves_limits
        return values

    def followed_by(self, points: Floats, values: Evaluation, handler: Handler) -> "Population":
        """Return a wholly new population, with the violations that the handler gives it beside this one."""
        members = Population(points, values)
        members.violation[:] = self.weighed(values, handler).violation
        members.is_weighted, members._has_moved_limits = self.is_weighted, self._has_moved_limits
        return members

    @property
    def true_violation(self) -> Floats:
        """This is zero for exactly the feasible members, even if the handler has moved the limits."""
        return self._whole.violation if self._has_moved_limits else self.violation

    challenge = select_survivors  # users' own optimisers may call it by this name

    def selection(self, formula: KeyFormula) -> tuple[Callable[..., None], Floats, Floats, Bools]:
        """Return the kernel of `select_survivors` and the arrays that it changes, for a compiled caller."""
        self._has_selected = self._has_keys = True
        return _selection_by(formula), self._values, self.x, self._won

    def accept(self, trials: Floats, values: Evaluation, accepted: Bools) -> None:
        """Let the `accepted` trials replace their parents, for optimisers that sometimes take a worse one."""
        tier = np.array([~accepted, accepted], dtype=float)
        _select(tier, tier, values.table, self._values, trials, self.x, self._won)
        self._has_selected, self._has_keys = True, False
        self._keep_whole(values)

    def _keep_whole(self, values: Evaluation) -> None:
        plain, self._unweighed = self._unweighed, None
        np.copyto(self._whole.table, (values if plain is None else plain).table, where=self._won)

    def keys(self, handler: Handler) -> tuple[Floats, Floats]:
        """Return the members' keys, as the last `select_survivors` left them if it did."""
        return self._keys if self._has_keys else handler.keys(self.cost, self.violation)

    def keep(self, indices: Ints) -> None:
        """Drop every member but these."""
        self._whole = self._whole.with_table(self._whole.table.take(indices, axis=1))
        self._hold(self.x[indices], self._values[:CONSTRAINTS, MEMBER, indices])

    @property
    def outcome(self) -> tuple[Bools, Floats]:
        """Which trials won, and values[COST or VIOLATION, MEMBER (winner) or TRIAL (loser)], for kernels."""
        return self._won, self._values

    @property
    def duels(self) -> Duels | None:
        """The last `select_survivors`, or None if there was none since the population was made or cut."""
        if not self._has_selected:
            return None
        won, losers, winners = self._won.copy(), self._values[:, TRIAL], self._values[:, MEMBER]
        trial, parent = np.where(won, winners, losers), np.where(won, losers, winners)
        return Duels(trial[COST], trial[VIOLATION], parent[COST], parent[VIOLATION], won)

    def _hold(self, points: Floats, values: Floats) -> None:
        # Trials lie beside their parents, so that one call to the handler judges a whole generation.
        self.x = points
        self._values = np.zeros((SCORE + 1, 2, len(points)))
        self._values[:CONSTRAINTS, MEMBER] = values
        self._keys = self._values[TIER, MEMBER], self._values[SCORE, MEMBER]
        self.cost, self.violation = self._values[COST, MEMBER], self._values[VIOLATION, MEMBER]
        self._won = np.zeros(len(points), dtype=bool)
        self._has_selected = self._has_keys = False


def _warn_of_contradiction(handler: Handler, f: Floats, violation: Floats, verdicts: Floats) -> None:
    """Judge these duels in the other order too, which must give the opposite verdicts."""
    clashes = verdicts + verdicts_of(handler, f[::-1], violation[::-1])
    if clashes[i := np.abs(clashes).argmax()]:
        fault = contradiction(np.column_stack([f[:, i], violation[:, i]]), clashes[i])
        warnings.warn(
            f"{type(handler).__name__}.compare contradicts itself. {fault.text} Mend it, or set"
            " is_random = True if it tosses a coin.",
            stacklevel=2,
        )


def joined(*groups: Any) -> tuple[Floats, Floats]:
    """Return the costs and the violations of several groups of points, for a handler to judge together."""
    return np.concatenate([each.cost for each in groups]), np.concatenate([each.violation for each in groups])


@inlined
def precedes(tier: float, score: float, other_tier: float, other_score: float) -> bool:
    """Return whether the first keys are strictly better than the others."""
    return (tier < other_tier) | ((tier == other_tier) & (score < other_score))


@inlined
def _replace(i: int, won: bool, table: Floats, values: Floats, trials: Floats, x: Floats) -> None:
    for row in range(CONSTRAINTS):  # the loser's values go in the trial's place, for `duels` to read
        values[row, TRIAL, i] = values[row, MEMBER, i] if won else table[row, i]
    if won:
        for row in range(CONSTRAINTS):
            values[row, MEMBER, i] = table[row, i]
        for j in range(x.shape[1]):
            x[i, j] = trials[i, j]


@scalar_kernel
def _select(
    tier: Floats, score: Floats, table: Floats, values: Floats, trials: Floats, x: Floats, won: Bools
) -> None:
    for i in range(len(x)):
        won[i] = not precedes(tier[MEMBER, i], score[MEMBER, i], tier[TRIAL, i], score[TRIAL, i])
        _replace(i, won[i], table, values, trials, x)


@cache
def _selection_by(formula: KeyFormula) -> Callable[..., None]:
    """Compile `_select` with the keys computed inside it, which saves a third of a generation's time."""

    def select(
        parameter: float, table: Floats, values: Floats, trials: Floats, x: Floats, won: Bools
    ) -> None:
        for i in range(len(x)):
            tier, score = formula(values[COST, MEMBER, i], values[VIOLATION, MEMBER, i], parameter)
            trial_tier, trial_score = formula(table[COST, i], table[VIOLATION, i], parameter)
            won[i] = not precedes(tier, score, trial_tier, trial_score)
            values[TIER, MEMBER, i] = trial_tier if won[i] else tier
            values[SCORE, MEMBER, i] = trial_score if won[i] else score
            _replace(i, won[i], table, values, trials, x)

    return kernel_inlining(formula, select)
