"""π with guesses f̂ and ϑ̂ in place of the true Δf and ϑ̄ (section 4.2.4)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.grid import Grid, height
from chtcore.method.inputs import as_floats
from chtcore.support.arrays import unwrap
from chtcore.support.checks import InputError, check_number


@dataclass(frozen=True)
class GuessedScales:
    """π follows a line of its own on the plane when its scales are only guesses.

    Parameters
    ----------
    grid : Grid
        The criterion, with the true scales.
    f_range, v_max : float
        The guesses f̂ and ϑ̂.

    Examples
    --------
    >>> guessed = GuessedScales(Grid(xi=0.8, f_range=10, v_max=4), f_range=20, v_max=2)
    >>> round(guessed.slope, 6), round(guessed.error_rate, 6)
    (0.08, 0.075)
    """

    grid: Grid
    f_range: float
    v_max: float

    def __post_init__(self) -> None:
        if not isinstance(self.grid, Grid):
            raise InputError("Give the true Grid first, as in GuessedScales(Grid(), f_range=2, v_max=1).")
        check_number("The guessed f_range", self.f_range, 0, above=True)
        check_number("The guessed v_max", self.v_max, 0, above=True)

    @property
    def slope(self) -> float:
        """The slope ê of the line L̂, which is z = −ê·y (Eq. 41, without its stray minus)."""
        return self.grid.xi * self.v_max / self.f_range

    @property
    def band_shift(self) -> float:
        """How far π's boundary moves along z where only one solution is feasible (from Eq. S5)."""
        return self.slope * self.f_range + self.v_max - self.grid.v_max

    def pi_difference(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return π₁ − π₂ for the pair at (y, z). Above zero, π prefers x₁."""
        y, z = as_floats("y and z", y, z)
        band = np.sign(z) * (np.abs(z) > self.grid.v_max)
        return unwrap(np.asarray(height(-z, -self.slope * y, -band * self.band_shift) / self.slope))

    @property
    def error_rate(self) -> float:
        """μ: the share of the plane that lies between L and L̂, among pairs with |z| < ϑ̄.

        This is Eq. 43 over Eq. 44, which is (ξ/8)(1 − ê/e) for ê ≤ e. Eq. 45 as printed is off by Δf².
        """
        if math.isclose(self.slope, self.grid.slope, rel_tol=1e-12):  # the rest would be rounding error
            return 0.0
        wedge = 2 * abs(self._area_under(self.grid.slope) - self._area_under(self.slope))
        return wedge / (8 * self.grid.v_max * self.grid.f_range)

    def _area_under(self, slope: float) -> float:
        """Return the area between the y axis and a line of this slope, on one side, up to |z| = ϑ̄."""
        width, top = self.grid.f_range, self.grid.v_max
        if slope * width <= top:
            return slope * width**2 / 2
        return width * top - top**2 / (2 * slope)
