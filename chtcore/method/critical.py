"""The critical slope, above which breaking a constraint pays.

Among infeasible solutions, π is the exact penalty function f + ϑ/e. The constrained optimum is a local
minimum of it while 1/e exceeds every Lagrange multiplier in size (Nocedal and Wright, Numerical Optimization,
Theorem 17.3). So the critical slope is e* = 1 / max |multiplier|. The paper does not say this.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.linearisation import Linearisation, linearise
from chtcore.support.arrays import Bools, Floats
from chtcore.support.checks import InputError, check_number
from chtcore.support.least_squares import nonnegative_least_squares
from chtcore.support.packages import is_installed

# A constraint or a bound counts as active within the first of these distances at which the forces balance.
# They are shares of the variables' sizes, so an optimum that is known to four digits will do.
ACTIVE_DISTANCES = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3)
BALANCED, UNBALANCED = 1e-4, 0.02  # the force left over, as a share of the objective's pull
DEPENDENT = 1e-7  # unit gradients with a singular value below this are linearly dependent


@dataclass(frozen=True, eq=False)
class CriticalSlope:
    """This is what `critical_slope` found at an optimum.

    Attributes
    ----------
    slope : float
        e* = 1 / max |multiplier|. It is infinite if no constraint holds the optimum back.
    multipliers : ndarray
        One for each inequality, and then one for each equality. Each is what a unit of violation would gain.
    degenerate : bool
        If True, the multipliers are not unique or the problem is not smooth there, so `slope` is only a
        guide.
    message : str
        The outcome in words, with the cause if it is degenerate.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> ring = get_problem("ring")
    >>> round(critical_slope(ring, ring.best_x).tolerance(f_range=42, v_max=14), 2)
    2.4
    """

    slope: float
    multipliers: Floats
    degenerate: bool
    message: str

    def tolerance(self, f_range: float, v_max: float) -> float:
        """Return the critical tolerance ξ* = e*·Δf/ϑ̄ for these scales."""
        f_range = check_number("f_range", f_range, 0, above=True)
        return self.slope * f_range / check_number("v_max", v_max, 0, above=True)


def critical_slope(problem: Any, x: ArrayLike) -> CriticalSlope:
    """Find the largest slope e at which π still leads to the optimum `x`, and not to a point outside.

    The multipliers come from the balance of forces at `x`, with gradients by finite differences. That takes
    four evaluations for each variable, and one more. Bounds take part in the balance, but π does not penalise
    them, so they have no multiplier here. Discrete variables keep their values. The theorem behind e* is
    local: far from `x`, a smaller slope may be needed.

    Parameters
    ----------
    problem : Problem
        Any problem that is smooth near `x`.
    x : array of shape (dim,)
        An optimum, such as the `x` of a Result. About four correct digits are enough.

    Returns
    -------
    CriticalSlope
        It has the `slope`, the `multipliers`, whether they are `degenerate`, and a `message`.

    Raises
    ------
    InputError
        If `x` is not feasible, or if the forces do not balance there, so that it is not an optimum.

    Examples
    --------
    Each unit by which x[0] ≥ 1 is broken saves 4, so violation must cost more than 4.

    >>> from chtcore import Problem
    >>> problem = Problem(lambda x: 4 * x[0], [(0, 3)], inequalities=lambda x: 1 - x[0])
    >>> found = critical_slope(problem, [1])
    >>> round(found.slope, 6), found.multipliers.round(6).tolist(), found.degenerate
    (0.25, [4.0], False)
    """
    if isinstance(getattr(problem, "maximize", False), tuple):
        raise InputError(
            "The critical slope belongs to one objective, and this problem has several. Keep one."
        )
    local = linearise(problem, x)
    if (local.distances < -ACTIVE_DISTANCES[-1]).any():
        raise InputError("x is not feasible, so it is not an optimum. Give the x of a feasible result.")
    balances = [_Balance(local, distance) for distance in ACTIVE_DISTANCES]
    balance = next((each for each in balances if each.residual <= BALANCED), None)
    balance = balance or min(balances, key=lambda each: round(each.residual / BALANCED))
    if balance.residual > UNBALANCED:
        raise InputError(
            f"The forces do not balance at x: {balance.residual:.0%} of the objective's pull is left over. So"
            " x is not an optimum, or it lies on a cusp of the feasible region. Give the x of a finished"
            " run."
        )
    multipliers = balance.multipliers()
    largest = float(np.abs(multipliers).max(initial=0.0))
    slope = 1 / largest if largest else math.inf
    causes = ["the problem has a jump or a kink there"] if local.is_rough.any() else []
    if not balance.is_unique:
        causes.append("the active constraints and bounds are dependent, so many sets balance")
    message = "No constraint holds the optimum back, so there is no critical slope."
    if largest:
        message = f"The critical slope is {slope:.4g}, since the largest multiplier is {largest:.4g}."
    if causes:
        message += f" The multipliers are degenerate: {', and '.join(causes)}."
    return CriticalSlope(slope, multipliers, bool(causes), message)


class _Balance:
    """Solve ∇f + Σ multiplier·∇constraint + the bounds' forces = 0, with every force on its proper side."""

    def __init__(self, local: Linearisation, distance: float) -> None:
        self._count = len(local.distances)
        self._active = np.flatnonzero((local.distances <= distance) & (local.norms > 0))
        self._norms = local.norms[self._active]
        free = ~(local.is_held | local.is_rough)  # the others give way to any force
        axes = np.eye(len(free))
        walls = [-axes[free & (local.to_lower <= distance)], axes[free & (local.to_upper <= distance)]]
        # Each column is a unit force. An equality pushes either way, so it has a second, opposite one.
        once = np.vstack([local.jacobian[self._active] / self._norms[:, None], *walls])[:, free].T
        self._is_equality: Bools = self._active >= local.inequality_count
        self._forces = np.hstack([once, -once[:, : len(self._active)][:, self._is_equality]])
        self._pull, self._scale = -local.gradient[free] / local.pull, local.pull
        self._sizes, self.residual = np.zeros(self._forces.shape[1]), float(np.linalg.norm(self._pull))
        if self._forces.size:
            self._sizes, self.residual = nonnegative_least_squares(self._forces, self._pull)
        rank = np.linalg.matrix_rank(once, DEPENDENT) if once.size else 0
        self.is_unique = not len(self._active) or rank == once.shape[1]

    def multipliers(self) -> Floats:
        sizes = self._sizes if self.is_unique else self._least_sizes()
        signed = sizes[: len(self._active)].copy()
        signed[self._is_equality] -= sizes[len(sizes) - self._is_equality.sum() :]
        signed[np.abs(signed) <= max(self.residual, BALANCED / 100)] = 0.0  # within the noise
        found = np.zeros(self._count)
        found[self._active] = signed * self._scale / self._norms
        return found

    def _least_sizes(self) -> Floats:
        """Choose the set whose largest multiplier is least, since any one set makes the penalty exact."""
        if not is_installed("scipy"):
            return self._sizes  # a safe slope too, though maybe not the largest
        from scipy.optimize import linprog

        rows, count = self._forces.shape
        norms = np.concatenate([self._norms, self._norms[self._is_equality]])
        penalised = np.r_[: len(self._active), count - self._is_equality.sum() : count]
        # The unknowns are the sizes and then a limit t, with size ≤ t·norm for each constraint.
        limits = np.column_stack([np.eye(count)[penalised], -norms / norms.min()])
        forces, reached = np.column_stack([self._forces, np.zeros(rows)]), self._forces @ self._sizes
        solved = linprog(np.eye(count + 1)[-1], limits, np.zeros(len(limits)), forces, reached)
        return solved.x[:-1] if solved.success else self._sizes
