"""Evaluate a two-variable problem on a lattice, from which every map is drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Trace, packed
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Landscape:
    """A landscape holds a problem's values on a square lattice over the window from `low` to `high`."""

    problem: Problem
    low: Floats
    high: Floats
    side: int = 91

    @classmethod
    def whole(cls, problem: Problem, side: int = 91) -> "Landscape":
        low, high = problem.box.window()
        pinned = 0.5 * (low == high)  # a fixed variable still needs some width
        return cls(problem, low - pinned, high + pinned, side)

    @cached_property
    def points(self) -> Floats:
        across, up = np.meshgrid(*np.linspace(self.low, self.high, self.side).T)
        return np.column_stack([across.ravel(), up.ravel()])

    @cached_property
    def values(self) -> Evaluation:
        """A fixed variable keeps its value across the window, which is only there to give it some width."""
        return self.problem.evaluate(np.clip(self.points, self.problem.lower, self.problem.upper))

    @cached_property
    def scales(self) -> tuple[float, float]:
        """Δf and ϑ̄, measured on the lattice."""
        return measured_scales(self.values)

    def surface(self, kind: str, heights: np.ndarray) -> Trace:
        """Return a trace with one height for each lattice point."""
        (x0, y0), (dx, dy) = self.low.tolist(), ((self.high - self.low) / (self.side - 1)).tolist()
        place = {"x0": x0, "y0": y0, "dx": dx, "dy": dy, "z": packed(heights.reshape(self.side, self.side))}
        return {"type": kind, "showscale": False, "showlegend": False, "hoverinfo": "skip"} | place


def measured_scales(values: Evaluation) -> tuple[float, float]:
    """Return Δf and ϑ̄ among these points. They are bounded, so that slopes and areas stay finite."""
    defined = np.isfinite(values.violation)
    if not defined.any():
        return 1.0, 1.0
    cost = values.cost[defined]
    spreads = float(cost.max()) - float(cost.min()), float(values.violation[defined].max())
    f_range, v_max = (min(max(spread, 1e-100), 1e100) if spread else 1.0 for spread in spreads)
    return f_range, v_max
