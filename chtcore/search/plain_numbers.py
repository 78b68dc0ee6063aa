"""Check the plain numbers that a user gives an optimiser: its starts, and an experiment's values."""

from typing import Any, NamedTuple

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.box import Box
from chtcore.problems.evaluation import best_first
from chtcore.support.arrays import Floats, distinct_rows
from chtcore.support.checks import InputError

MAX_STARTS = 10_000
MAX_KEPT = 200_000_000  # bytes of values


class Best(NamedTuple):
    x: Floats
    f: float
    violation: float


class Told:
    """This holds each batch of values that `tell` took, and the best point among them."""

    def __init__(self) -> None:
        self.batches: list[Evaluation] = []
        self.size = 0
        self.best: tuple[Floats, Evaluation] | None = None

    def add(self, points: Floats, values: Evaluation) -> None:
        first = self.batches[0] if self.batches else values
        if (len(values.table), values.g.shape[1]) != (len(first.table), first.g.shape[1]):
            raise InputError(
                f"tell needs {first.g.shape[1]} g and {first.h.shape[1]} h for each point, as at first."
            )
        self.size += values.table.nbytes + 200  # the objects that hold a table take about 200 bytes
        if self.size <= MAX_KEPT:
            self.batches.append(values.with_table(values.table.copy()))
        i = best_first(values.cost, values.violation)[0]
        found = values._take([i])
        if not self.best or _standing(found) < _standing(self.best[1]):
            self.best = points[i], found


def _standing(values: Evaluation) -> tuple[float, float]:
    return values.violation.item(), values.cost.item()


def checked_points(x0: Any, dim: int) -> Floats:
    try:
        points = np.array(x0, dtype=float, ndmin=2, order="C")
    except (TypeError, ValueError):
        points = np.empty((0, 0))
    is_shaped = points.ndim == 2 and points.shape[1] == dim and 1 <= len(points) <= MAX_STARTS
    if not is_shaped or not np.isfinite(points).all():
        raise InputError(
            f"x0 must be one point, with a finite number for each of the {dim} variables, or up to "
            f"{MAX_STARTS:,} such points, one a row."
        )
    return points


def checked_starts(box: Box, x0: Any) -> Floats:
    """Return the different points of `x0`, or else the problem's own start, or else no point."""
    if x0 is None:
        return np.empty((0, box.dim)) if np.isnan(box.start).all() else box.centre[None].copy()
    points = checked_points(x0, box.dim)
    inside = np.clip(points, box.lower, box.upper)
    for row, i in np.argwhere(~np.isclose(points, inside, rtol=1e-12, atol=0)).tolist():
        low, high = box.given[:, i]
        raise InputError(
            f"x0 has {points[row, i]:g} for variable {i + 1}, which is outside its bounds ({low:g},"
            f" {high:g}). Move it inside, or widen them."
        )
    return distinct_rows(box.snap(inside))


def from_numbers(count: int, f: Any, g: Any, h: Any, maximize: bool) -> Evaluation:
    costs = _rows("f", f, count)
    if costs.shape[1] != 1:
        raise InputError(f"tell needs one f for each of the {count} points that ask gave, and g and h apart.")
    return Evaluation.of(costs[:, 0], _rows("g", g, count), _rows("h", h, count), maximize)


def _rows(name: str, given: Any, count: int) -> Floats:
    if given is None:
        return np.empty((count, 0))
    try:
        values = np.array(given, ndmin=1)
        if values.dtype.kind not in "fiuO":
            raise TypeError
        values = values.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"tell needs numbers for {name}, as many for each point. Give NaN where one failed."
        ) from None
    if not values.size:
        return np.empty((count, 0))
    if values.ndim > 2 or (len(values) != count and (count, values.ndim) != (1, 1)):
        raise InputError(
            f"tell got {name} of shape {values.shape}, but ask gave {count} points. Give a number or a row"
            " for each."
        )
    return values.reshape(count, -1)
