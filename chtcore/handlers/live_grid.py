"""`LiveGrid`: the difference-rank grid as it stands in one generation.

Members lie along the first axis of every array here. A further axis, if any, holds runs side by side.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.support.arrays import Bools, Floats

LARGEST = float(np.finfo(float).max)  # stands for a difference that overflows, since 0 · inf is NaN


@dataclass(frozen=True, eq=False)
class LiveGrid:
    """The cuts rise, in the problem's own units. A cut that had no duel to follow is infinite.

    φ = `weight`·χ + λ decides. Where it is 0, the line z = −`slope`·y does, and a slope of 0 lets the smaller
    violation win. x₁ wins the cells (χ, λ) in `wins` whatever φ says, and x₂ their mirror images.

    The paper's plane ends at |y| = `f_range`, which a pair can pass where that scale is a guess. There the
    line decides the outermost cell too, so that β = α + 1 still gives π's verdict.
    """

    y_cuts: Floats
    z_cuts: Floats
    wins: tuple[tuple[int, int], ...] = ()
    weight: Any = 1.0
    slope: Any = 0.0
    f_range: Any = math.inf

    def ranks(self, y: Floats, z: Floats) -> tuple[Floats, Floats]:
        """Return χ and λ (Eqs. 8, 9)."""
        return _rank(y, self.y_cuts), _rank(z, self.z_cuts)

    def cell_verdict(self, chi: Any, lam: Any) -> Floats:
        """Return each cell's verdict: −1 where x₁ wins, +1 where x₂ does, and 0 where the line decides."""
        verdicts = np.sign(self.weight * chi + lam)
        for cell in self.wins:
            verdicts = np.where((chi == cell[0]) & (lam == cell[1]), -1.0, verdicts)
            verdicts = np.where((chi == -cell[0]) & (lam == -cell[1]), 1.0, verdicts)
        return verdicts

    def verdict(self, y: Floats, z: Floats) -> Floats:
        """Return −1 where x₁ wins, +1 where x₂ does, and 0 for a tie (Eq. 28)."""
        chi, lam = self.ranks(y, z)
        verdicts = self.cell_verdict(chi, lam)
        is_on_line = (verdicts == 0) | self._is_past_the_end(y, lam)
        return np.where(is_on_line, np.sign(z + self.slope * np.clip(y, -LARGEST, LARGEST)), verdicts)

    def explain(self, y: float, z: float) -> str:
        chi, lam = (int(each) for each in self.ranks(np.array(y), np.array(z)))
        text = f"The difference in f has rank χ = {_signed(chi)}, and that in violation λ = {_signed(lam)}."
        phi, verdict = self.weight * chi + lam, self.verdict(np.array(y), np.array(z))
        outcome = "they tie" if verdict == 0 else "x₁ wins" if verdict < 0 else "x₂ wins"
        if (chi, lam) in self.wins or (-chi, -lam) in self.wins:
            return f"{text} That cell is overruled, so {outcome}"
        total = "Their sum φ" if self.weight == 1 else f"The weighted sum φ = {self.weight:.3g}·χ + λ"
        if self._is_past_the_end(y, lam):
            text += " The pair lies past the end of the grid"
        elif phi == 0:
            text += f" {total} is 0"
        else:
            return f"{text} {total} is {_signed(phi)}, {'below' if phi < 0 else 'above'} 0, so {outcome}"
        return f"{text}, so {'the line L' if self.slope else 'the smaller violation'} decides: {outcome}"

    def _is_past_the_end(self, y: Any, lam: Any) -> Any:
        corner = len(self.y_cuts) + 1, -len(self.z_cuts) - 1
        if self.f_range is math.inf or corner in self.wins or (-corner[0], -corner[1]) in self.wins:
            return False
        return (np.abs(y) > self.f_range) & (lam * np.sign(y) == corner[1])


def _rank(differences: Floats, cuts: Floats) -> Floats:
    sizes = np.abs(differences)
    if cuts.ndim == 1:
        return np.sign(differences) * (1 + cuts.searchsorted(sizes))
    return np.sign(differences) * (1 + (sizes > cuts[:, None]).sum(axis=0, dtype=np.int16))


def _signed(number: float) -> str:
    return f"{number:+.4g}".replace("-", "−") if number else "0"


def differences(f: Floats, violation: Floats) -> tuple[Floats, Floats]:
    """Return each duel's y and z. Two undefined points differ by 0, and so tie."""
    with np.errstate(invalid="ignore", over="ignore"):
        y, z = f[0] - f[1], violation[0] - violation[1]
    return np.where(np.isnan(y), 0.0, y), np.where(np.isnan(z), 0.0, z)


def are_both_infeasible(violation: Floats) -> Bools:
    is_infeasible = (violation > 0) & (violation < np.inf)
    return is_infeasible[0] & is_infeasible[1]


def by_rules(y: Floats, z: Floats) -> Floats:
    """Return the verdicts of the feasibility rules."""
    return np.sign(np.where(z == 0, y, z))


def sorted_sizes(values: Floats, is_counted: Bools) -> Floats:
    """Return the sizes of the counted values, smallest first, and then infinity for each of the others."""
    return np.sort(np.where(is_counted, np.abs(values), np.inf), axis=0)


def cuts_at_shares(values: Floats, is_counted: Bools, shares: Floats) -> Floats:
    """Place a cut above each of these shares of the counted sizes, halfway to the next size."""
    sizes, last = sorted_sizes(values, is_counted), np.maximum(is_counted.sum(axis=0) - 1, 0)
    below = (np.multiply.outer(shares, last) + 1e-9).astype(np.int64)  # so that 3 · ⅓ is not rounded down
    runs = np.indices(last.shape, sparse=True)
    return sizes[below, *runs] / 2 + sizes[np.minimum(below + 1, last), *runs] / 2
