"""Find three solutions that beat each other in a circle, which no single score can express."""

import math
from collections.abc import Sequence

import numpy as np

from chtcore.method.grid import Grid
from chtcore.support.arrays import Bools, Floats, Ints

DIVISIONS = (10, 20, 50, 100)  # of each axis, coarse first, so that the numbers are as round as they can be


def find_cycle(grid: Grid) -> Floats | None:
    """Find three infeasible solutions of which each beats the next, and the last beats the first.

    Parameters
    ----------
    grid : Grid
        The criterion to test.

    Returns
    -------
    ndarray of shape (3, 2), or None
        A row (f, ϑ) for each solution. They form the clearest triangle on the coarsest lattice of round
        numbers that has a cycle. None means that there is no cycle, as when β = α + 1, or none that a lattice
        of hundredths can show.

    Examples
    --------
    >>> crooked = Grid(alpha=1, beta=1, xi=0.5)
    >>> a, b, c = find_cycle(crooked)
    >>> [crooked.verdict(*difference) for difference in (a - b, b - c, c - a)]
    [-1, -1, -1]
    """
    # Beyond the end of L every verdict follows L, so the search keeps to where a small ξ puts the cuts.
    spans = np.array([grid.f_range, min(grid.v_max, grid.slope * grid.f_range)])
    for divisions in DIVISIONS:
        steps = np.array([round_step(span / divisions) for span in spans])
        sizes = np.floor(spans / steps + 1e-9).astype(np.int64)
        corners = _clearest_cycle(grid, steps, sizes - 2)  # a step of margin on each side keeps ϑ above 0
        if corners is not None:
            centred = corners + (sizes - corners.min(axis=0) - corners.max(axis=0)) // 2
            return np.array([[float(f"{value:.12g}") for value in row] for row in centred * steps])
    return None


def round_step(at_most: float) -> float:
    """Return the largest of 1, 2 and 5 times a power of ten that is at most this large."""
    at_most *= 1 + 1e-9
    power = 10.0 ** math.floor(math.log10(at_most))
    return power * max(digit for digit in (1, 2, 5) if digit == 1 or digit * power <= at_most)


def _clearest_cycle(grid: Grid, steps: Floats, reach: Ints) -> Ints | None:
    """Return a cycle's corners, in steps.

    Verdicts depend on differences, so it is three wins that sum to 0.
    """
    differences = np.moveaxis(np.indices(tuple(2 * reach + 1)), 0, -1) - reach
    y, z = np.moveaxis(differences * steps, -1, 0)
    # Rounding must decide no pair, so none may lie on a cut or on L.
    is_doubtful = _is_on(y, grid.y_cuts) | _is_on(z, grid.z_cuts) | np.isclose(z, -grid.slope * y, atol=0)
    is_win = (grid.verdict(y, z) < 0) & ~is_doubtful
    wins, best, corners = differences[is_win], 0.0, None
    for first in differences[is_win & (z > -grid.slope * y)]:  # L is a score, so one win must go against it
        seconds = wins[(np.abs(first + wins) <= reach).all(axis=1)]
        seconds = seconds[is_win[tuple((reach - first - seconds).T)]]
        # Area times the shortest side: drawn, the corners are neither in a row nor on top of each other.
        sides = [np.hypot(*(side / reach).T) for side in np.broadcast_arrays(first, seconds, first + seconds)]
        clarity = np.abs(first[0] * seconds[:, 1] - first[1] * seconds[:, 0]) * np.min(sides, axis=0)
        if clarity.max(initial=0.0) > best:
            best, corners = clarity.max(), np.array([first, (0, 0), -seconds[clarity.argmax()]])
    return corners


def _is_on(differences: Floats, cuts: Sequence[float]) -> Bools:
    sizes = np.abs(differences)
    return np.searchsorted(cuts, sizes * (1 - 1e-9)) != np.searchsorted(cuts, sizes * (1 + 1e-9))
