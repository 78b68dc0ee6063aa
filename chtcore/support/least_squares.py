"""Non-negative least squares, by SciPy where that is installed. A browser's Python has only NumPy."""

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.packages import is_installed


def nonnegative_least_squares(matrix: Floats, target: Floats, passes: int = 100) -> tuple[Floats, float]:
    """Return the x ≥ 0 that brings matrix·x nearest to the target, and the distance that is left."""
    most_steps = passes * matrix.shape[1]
    if not is_installed("scipy"):
        return lawson_hanson(matrix, target, most_steps)
    from scipy.optimize import nnls

    return nnls(matrix, target, maxiter=most_steps)


def lawson_hanson(matrix: Floats, target: Floats, most_steps: int) -> tuple[Floats, float]:
    """Free the variable that gains most, refit the free ones, and step back as far as keeps them positive."""
    x, is_free = np.zeros(matrix.shape[1]), np.zeros(matrix.shape[1], bool)
    noise = 1e-12 * np.linalg.norm(matrix, axis=0) * np.linalg.norm(target)
    tried = set()
    for _ in range(most_steps):
        gains = np.where(is_free, 0, matrix.T @ (target - matrix @ x) - noise)
        if gains.max() <= 0 or is_free.tobytes() in tried:  # rounding can lead back to an earlier choice
            break
        tried.add(is_free.tobytes())
        is_free[gains.argmax()] = True
        while True:
            fit = np.zeros_like(x)
            fit[is_free] = np.linalg.lstsq(matrix[:, is_free], target)[0]
            if not len(falling := np.flatnonzero(fit < 0)):
                break
            shares = x[falling] / (x - fit)[falling]
            x = np.maximum(x + shares.min() * (fit - x), 0)
            is_free[falling[shares.argmin()]] = False
        x = fit
    return x, float(np.linalg.norm(target - matrix @ x))
