"""Minimise a convex quadratic within linear limits, and learn its Hessian from the steps that are taken."""

from typing import NamedTuple

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.least_squares import nonnegative_least_squares

DAMPING = 0.2  # a step is taken to have found at least this share of the curvature that was expected
MOST_CONDITION = 1e8  # of the factor; the Hessian's is its square, and has no digits left
CONTRADICTION = 1e-12
PASSES = 3  # of nnls through its columns


class QuadraticStep(NamedTuple):
    step: Floats
    multipliers: Floats


class QuadraticModel:
    """`root` times its transpose is the inverse Hessian. Kept as a factor, that stays positive definite."""

    def __init__(self, dim: int) -> None:
        self.root, self._is_new = np.eye(dim), True

    def learn(self, step: Floats, gradient_change: Floats) -> None:
        """Update by BFGS with Powell's damping (Nocedal and Wright, Eq. 6.20 and Procedure 18.2)."""
        if self._is_new and step @ gradient_change > 0:
            self.root, self._is_new = self.root * np.sqrt((step @ step) / (step @ gradient_change)), False
        inner = np.linalg.solve(self.root, step)
        expected, change = inner @ inner, self.root.T @ gradient_change
        if (found := inner @ change) < DAMPING * expected:
            share = (1 - DAMPING) * expected / (expected - found)
            change, found = share * change + (1 - share) * inner, DAMPING * expected
        self.root = self.root + np.outer(step, inner / np.sqrt(expected * found) - change / found)
        if not np.isfinite(self.root).all() or np.linalg.cond(self.root) > MOST_CONDITION:
            self.root, self._is_new = np.eye(len(step)), True

    def solve(self, gradient: Floats, normals: Floats, limits: Floats) -> QuadraticStep | None:
        """Return the best step with limits + normals @ step ≤ 0, or None if there is none.

        In the factor's coordinates that is the shortest step, which nnls finds (Lawson and Hanson 1974,
        chapter 23). SciPy has no solver for quadratic programs themselves.
        """
        free, turned = -self.root.T @ gradient, normals @ self.root
        excess, lengths = limits + turned @ free, np.linalg.norm(turned, axis=1)
        kept = np.flatnonzero(np.isfinite(excess) & (lengths > 0))
        multipliers, excess = np.zeros(len(limits)), excess[kept] / lengths[kept]
        if (size := excess.max(initial=0.0)) > 0:
            system = np.vstack([-(turned[kept] / lengths[kept, None]).T, excess / size])
            try:
                found = nonnegative_least_squares(system, np.append(np.zeros(len(free)), 1.0), PASSES)[0]
            except (RuntimeError, ValueError):  # it did not converge, or a number overflowed
                return None
            if (left := 1 - system[-1] @ found) < CONTRADICTION:
                return None
            multipliers[kept] = found * size / left / lengths[kept]
        step = self.root @ (free - turned.T @ multipliers)
        if (active := np.flatnonzero(multipliers)).size:  # near an optimum, those two terms nearly cancel
            step -= self.root @ np.linalg.lstsq(turned[active], limits[active] + normals[active] @ step)[0]
        return QuadraticStep(step, multipliers) if np.isfinite(step).all() else None
