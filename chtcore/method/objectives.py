"""The criterion for several objectives (the supplement's section III).

The paper gives no π for that.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.grid import Grid, side
from chtcore.method.inputs import as_floats
from chtcore.support.arrays import Floats, Ints, unwrap
from chtcore.support.checks import InputError, check_whole


@dataclass(frozen=True)
class MultiGrid:
    """The criterion for several objectives adds one rank for each to the rank of the violation.

    Its methods take the differences y with one entry for each objective along the last axis.

    Parameters
    ----------
    grids : sequence of Grid
        One for each objective. All must have the same z cuts and `v_max`.

    Examples
    --------
    Two tiny losses outvote a real gain in violation, though the pair lies below the hyperplane.

    >>> two = MultiGrid([Grid(), Grid()])
    >>> two.verdict([0.05, 0.05], -0.4), two.side([0.05, 0.05], -0.4)
    (1, -1)
    """

    grids: Sequence[Grid]

    def __post_init__(self) -> None:
        object.__setattr__(self, "grids", tuple(self.grids) if np.iterable(self.grids) else ())
        if not self.grids or not all(isinstance(grid, Grid) for grid in self.grids):
            raise InputError("Give one Grid for each objective, such as MultiGrid([Grid(), Grid()]).")
        if len({(grid.z_cuts, grid.v_max) for grid in self.grids}) > 1:
            raise InputError(
                "The objectives share one z axis, so give their grids the same z cuts and v_max."
            )

    def y_ranks(self, y: ArrayLike) -> Ints:
        """Return the ranks χ₁ … χₖ (Eq. S30)."""
        differences = self._checked(y)
        return np.stack([grid.y_rank(differences[..., i]) for i, grid in enumerate(self.grids)], axis=-1)

    def phi(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return φ = χ₁ + … + χₖ + λ (Eq. S33)."""
        y_ranks, z = as_floats("The rows of y, and z,", self.y_ranks(y).sum(axis=-1), z)
        return unwrap(np.asarray(y_ranks.astype(np.int64) + self.grids[0].z_rank(z)))

    @property
    def slopes(self) -> Floats:
        """The slopes e₁ … eₖ of the hyperplane z = −Σ eₗ·yₗ (Eq. S35)."""
        return np.array([grid.slope for grid in self.grids])

    def side(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return −1 below the hyperplane, 0 on it, and +1 above."""
        weighted = np.moveaxis(self._checked(y) * self.slopes, -1, 0)
        return side(*as_floats("The rows of y, and z,", z, *weighted))

    def verdict(self, y: ArrayLike, z: ArrayLike) -> Any:
        """Return −1 where x₁ is better, +1 where x₂ is, and 0 for a tie (Eq. S34)."""
        phi = self.phi(y, z)
        return unwrap(np.asarray(np.where(phi == 0, self.side(y, z), np.sign(phi))))

    def sample(self, count: int, seed: int = 1) -> tuple[Floats, Floats]:
        """Return y and z of pairs that are spread uniformly over the whole space."""
        ends = np.array([*(grid.f_range for grid in self.grids), 2 * self.grids[0].v_max])
        shape = (check_whole("count", count, 1, 10_000_000), len(ends))
        points = np.random.default_rng(check_whole("seed", seed, 0, 2**63 - 1)).uniform(-ends, ends, shape)
        return points[:, :-1], points[:, -1]

    def contradiction_rate(self, count: int = 100_000, seed: int = 1) -> float:
        """Return the share of sampled pairs where the sign of φ contradicts the side of the hyperplane."""
        y, z = self.sample(count, seed)
        return float(np.mean(self.verdict(y, z) != self.side(y, z)))

    def _checked(self, y: ArrayLike) -> Floats:
        differences = np.atleast_1d(as_floats("Differences", y)[0])
        if differences.shape[-1] != len(self.grids):
            raise InputError(
                f"y has shape {differences.shape}. Its last axis needs one entry for each of "
                f"{len(self.grids)} objectives."
            )
        return differences
