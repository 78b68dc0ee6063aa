"""The difference-rank criterion (section 4.1): cuts, ranks, their sum φ and the line L."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.inputs import as_floats
from chtcore.support.arrays import Floats, unwrap
from chtcore.support.checks import InputError, check_number, check_whole, shown

MAX_CUTS = 1000
_ROUNDING = 1e-15  # of a sum, as a share of its terms' sizes

Placement = tuple[tuple[float, ...], bool]


def rank(difference: ArrayLike, cuts: Sequence[float]) -> Any:
    """Return the sign times one more than the number of cuts strictly below the size (Eqs. 8, 9)."""
    (values,) = as_floats("Differences", difference)
    if np.isnan(values).any():
        raise InputError("A difference is NaN, so it has no rank. Leave out undefined solutions.")
    passed = np.searchsorted(cuts, np.abs(values), side="left")
    return unwrap(np.asarray(np.sign(values).astype(np.int64) * (1 + passed)))


def height(*terms: Floats) -> Floats:
    """Return how far a point is above a line or a hyperplane, such as z + e·y.

    It is exactly 0 where only rounding is left, so that (0.1, −0.07) lies on the line with e = 0.7.
    """
    with np.errstate(invalid="ignore"):
        total = np.sum(terms, axis=0)
    return np.where(np.abs(total) < _ROUNDING * np.abs(terms).sum(axis=0), 0.0, total)


def side(*terms: Floats) -> Any:
    """Return −1 below a line or a hyperplane, 0 on it, and +1 above."""
    heights = height(*terms)
    if np.isnan(heights).any():
        raise InputError("A difference is NaN or infinite, so it has no side. Leave out undefined solutions.")
    return unwrap(np.asarray(np.sign(heights).astype(np.int64)))


@dataclass(frozen=True, init=False)
class Grid:
    """The criterion judges two solutions by where their differences fall on a grid.

    A pair is the point y = f₁ − f₂, z = θ₁ − θ₂. Cuts divide both axes into ranks, and the sum of the two
    ranks decides. `dataclasses.replace` keeps cuts that were placed one by one, and works out all others
    afresh.

    Parameters
    ----------
    alpha, beta : int, default 1 and 2
        The number of cuts on y and on z. The score `pi` gives the same verdicts when β = α + 1.
    eta : float, default 0.5
        η, where the inner cuts lie. It is above 0 and below 1.
    xi : float, default 1
        The tolerance ξ, above 0 and at most 1. A small one is strict on violation.
    f_range, v_max : float, default 1
        Δf, the range of the objective, and ϑ̄, the largest violation.
    y_cuts, z_cuts : sequence of float, optional
        The cuts, placed one by one. Their number is then α or β.

    Examples
    --------
    x₁ costs 0.3 more than x₂ but violates 0.8 less, so it wins.

    >>> grid = Grid()
    >>> grid.y_rank(0.3), grid.z_rank(-0.8), grid.verdict(0.3, -0.8)
    (1, -2, -1)
    """

    alpha: int
    beta: int
    eta: float
    xi: float
    f_range: float
    v_max: float
    y_cuts: tuple[float, ...]
    z_cuts: tuple[float, ...]
    # For y, then z: the cuts, and whether they were worked out. Only `dataclasses.replace` passes it on.
    _placement: tuple[Placement, Placement] | None = field(default=None, repr=False, compare=False)

    def __init__(
        self,
        alpha: int = 1,
        beta: int = 2,
        eta: float = 0.5,
        xi: float = 1.0,
        f_range: float = 1.0,
        v_max: float = 1.0,
        *,
        y_cuts: Sequence[float] | None = None,
        z_cuts: Sequence[float] | None = None,
        _placement: tuple[Placement, Placement] | None = None,
    ) -> None:
        alpha = check_whole("alpha", alpha, 0, MAX_CUTS)
        beta = check_whole("beta", beta, 0, MAX_CUTS)
        eta = check_number("eta", eta, 0, 1, above=True, below=True)
        xi = check_number("xi", xi, 0, 1, above=True)
        f_range = check_number("f_range", f_range, 0, above=True)
        v_max = check_number("v_max", v_max, 0, above=True)
        if _placement is not None:
            y_cuts = _carried_over("alpha", alpha, y_cuts, *_placement[0])
            z_cuts = _carried_over("beta", beta, z_cuts, *_placement[1])
        y_is_even, z_is_even = y_cuts is None, z_cuts is None
        # Eqs. 29 and 30, extended to any α and β in a way that meets Eq. 49 when β = α + 1.
        # In exact decimals, so that the cut 0.7 · 0.1 is the number that someone types as 0.07.
        share, y_end = Fraction(str(eta)), Fraction(str(f_range))
        z_end = Fraction(str(v_max)) * Fraction(str(xi))
        if y_cuts is None:
            y_cuts = [float(y_end * share * i / alpha) for i in range(1, alpha + 1)]
        if z_cuts is None:
            z_cuts = [float(z_end * share * j / (beta - 1)) for j in range(1, beta)]
            z_cuts += [float(z_end)] if beta else []
        y_cuts, z_cuts = checked_cuts("y", y_cuts, f_range), checked_cuts("z", z_cuts, 2 * v_max)
        vars(self).update(
            alpha=len(y_cuts),
            beta=len(z_cuts),
            eta=eta,
            xi=xi,
            f_range=f_range,
            v_max=v_max,
            y_cuts=y_cuts,
            z_cuts=z_cuts,
            _placement=((y_cuts, y_is_even), (z_cuts, z_is_even)),
        )

    def y_rank(self, y: ArrayLike) -> Any:
        """Return χ, the rank of each difference in objective."""
        return rank(y, self.y_cuts)

    def z_rank(self, z: ArrayLike) -> Any:
        """Return λ, the rank of each difference in θ."""
        return rank(z, self.z_cuts)

    def phi(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return φ = χ + λ (Eq. 19). Below zero, x₁ is better."""
        y, z = as_floats("y and z", y, z)
        return self.y_rank(y) + self.z_rank(z)

    @property
    def slope(self) -> float:
        """The slope e of the line L, which is z = −e·y (Eqs. 25, 26)."""
        if self.alpha > self.beta:
            return 2 * self.v_max / self.y_cuts[-1]
        if self.alpha == self.beta:
            return 2 * self.v_max / self.f_range
        return self.z_cuts[-1] / self.f_range

    def verdict(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return −1 where x₁ is better, +1 where x₂ is, and 0 for a tie. L decides where φ = 0 (Eq. 28)."""
        y, z = as_floats("y and z", y, z)
        phi = self.phi(y, z)
        return unwrap(np.where(phi == 0, side(z, self.slope * y), np.sign(phi)))


def _carried_over(
    name: str, count: int, cuts: Sequence[float] | None, before: Sequence[float], was_even: bool
) -> Sequence[float] | None:
    """Return the cuts of a changed copy of a grid, or None if they are to be worked out."""
    if not isinstance(cuts, tuple) or cuts != tuple(before):  # the caller gave new ones
        return cuts
    if not was_even and count != len(cuts):
        raise InputError(f"This grid's cuts were placed one by one, so {name} cannot change. Give new cuts.")
    return None if was_even else cuts


def checked_cuts(axis: str, cuts: Sequence[float], end: float) -> tuple[float, ...]:
    """Check that cuts rise strictly, between zero and the end of their axis (Eq. 7)."""
    if isinstance(cuts, str) or not np.iterable(cuts):
        raise InputError(f"{axis}_cuts must be a list of numbers, such as [0.25, 0.5], not {shown(cuts)}.")
    checked = tuple(check_number(f"Each {axis} cut", cut, 0, end, above=True, below=True) for cut in cuts)
    for first, second in pairwise(checked):
        if first >= second:
            raise InputError(f"The {axis} cuts must rise, but {second:g} follows {first:g}. Reorder them.")
    return checked
