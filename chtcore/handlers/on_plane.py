"""`OnPlane`: the base of techniques that judge a pair by its cell of a grid, and the scales of the plane."""

from typing import Any

import numpy as np

from chtcore.handlers.base import Handler
from chtcore.handlers.live_grid import LiveGrid, differences
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError


class OnPlane(Handler):
    """A subclass sets `_cells`, in `see_duels` if they follow the duels."""

    _cells: LiveGrid | None = None

    @property
    def cells(self) -> LiveGrid:
        if self._cells is None:
            raise InputError(
                "These cuts follow the duels, and there have been none. Call update(f, violation, progress)"
                " with a population first."
            )
        return self._cells

    def reset(self, rng: np.random.Generator) -> None:
        self._forget()

    def _forget(self) -> None:
        self._cells = None

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if self._cells is None:  # until a run brings duels, each member meets another
            order = np.random.default_rng(0).permutation(len(f))
            pairs = np.array([order, np.roll(order, 1)])
            self.see_duels(np.asarray(f)[pairs], np.asarray(violation)[pairs])

    def _verdicts(self, f: Floats, violation: Floats) -> Floats:
        return self.cells.verdict(*differences(f, violation))

    def _spans(self) -> tuple[float, float]:
        y_span, z_span = (
            2 * float(cuts.max(where=cuts < np.inf, initial=0))
            for cuts in (self.cells.y_cuts, self.cells.z_cuts)
        )
        return y_span or 1.0, z_span or 1.0


def infeasible_spreads(f: Floats, violation: Floats, last: tuple[Any, Any]) -> tuple[Any, Any]:
    """Return Δf and ϑ̄ as `Pi` takes them from a population: the spreads among its infeasible members."""
    is_infeasible = (violation > 0) & (violation < np.inf)
    values = np.where(is_infeasible, [f, violation], np.nan)
    f_range, v_max = np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1)
    return usable_scales(f_range, v_max, last)


def usable_scales(f_range: Any, v_max: Any, last: tuple[Any, Any]) -> tuple[Any, Any]:
    """Keep the `last` scales in each run where these give no slope."""
    with np.errstate(all="ignore"):
        is_usable = (f_range > 0) & (v_max / f_range > 0) & (v_max / f_range < np.inf)
    return np.where(is_usable, f_range, last[0])[()], np.where(is_usable, v_max, last[1])[()]
