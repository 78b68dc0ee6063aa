"""Three solutions that beat each other in a circle, which no single score can express."""

import numpy as np

from chtcore.arrays import Floats
from chtcore.method.grid import Grid

# Shares of Δf and ϑ̄. No difference between two of them lands on a round-numbered cut.
LATTICE = np.round(np.arange(0.08, 1, 0.12), 2)


def find_cycle(grid: Grid) -> Floats | None:
    """Rows (f, ϑ) of infeasible solutions that each beat the next, the last beating the first.

    Of the cycles on a small lattice, this is the one that spans the largest triangle.
    """
    f, violation = (values.ravel() for values in np.meshgrid(grid.f_range * LATTICE, grid.v_max * LATTICE))
    y, z = np.subtract.outer(f, f), np.subtract.outer(violation, violation)
    is_clear = ~np.isclose(z, -grid.slope * y, atol=0)  # rounding must not decide a pair that is on L
    beats = (grid.verdict(y, z) < 0) & is_clear
    a, b, c = np.nonzero(beats[:, :, None] & beats[None, :, :] & beats.T[:, None, :])
    if not len(a):
        return None
    widest = np.argmax(np.round(np.abs(y[a, b] * z[a, c] - y[a, c] * z[a, b]) / (grid.f_range * grid.v_max), 9))
    return np.array([(f[i[widest]], violation[i[widest]]) for i in (a, b, c)])
