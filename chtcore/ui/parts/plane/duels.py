"""Draw a generation's duels as points on the (y, z) plane, magnified to follow the population."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chtcore.figures import plane_layers
from chtcore.figures.chart import Chart, Trace, words
from chtcore.figures.numbers import number, signed
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Plane
from chtcore.handlers import FeasibilityRules
from chtcore.support.arrays import Floats

if TYPE_CHECKING:
    from chtcore.search.population import Duels

# The window is drawn from −1 to 1. Pairs with one feasible solution lie far outside it, in the bands.
WINDOW, PLANE, IN_BAND = Plane(1.04, 1), Plane(1.04, 1.38, 1), 1.12
KEY = "trial wins", "parent stays", "feasibility rules would differ"
MAX_STRETCH = 4.0


@dataclass(frozen=True)
class Window:
    """A window holds the y and z that the edges of the figure stand for."""

    y: float = 1.0
    z: float = 1.0

    def following(self, duels: "Duels", proportion: float) -> "Window":
        """Return a window that holds most of these duels.

        While it can keep the `proportion` ϑ̄/Δf between its axes, L's slope on the page is ξ itself.
        """
        y, z, sides = _differences(duels)
        traded = (sides == 0) & (z != 0)
        width = _eased(self.y, y[traded] if traded.sum() >= 3 else y)
        height = _eased(self.z, z[traded])
        if traded.any() and 0 < proportion < math.inf:
            natural = height / width
            kept = min(max(proportion, natural / MAX_STRETCH), natural * MAX_STRETCH)
            if 0 < kept < math.inf:
                height = max(height, width * kept)
                width = height / kept
        return Window(width, height)


def duels_chart(title: str = "Duels, one mark each", maximize: bool = False) -> Chart:
    empty = plane_layers.duel_marks(np.empty((2, 0)), np.empty(0, bool), np.empty(0, bool))
    key = [trace | {"name": name, "showlegend": True} for trace, name in zip(empty, KEY, strict=True)]
    traces = [*PLANE.bands(("the trial", "the parent")), PLANE.axes(), *key]
    across = f"objective difference y, {'parent − trial' if maximize else 'trial − parent'}"
    frame = PLANE.layout((across, {0: "0"}), ("violation difference z", {0: "0"}), l=58)
    frame["yaxis"]["title"]["standoff"] = 22
    description = (
        "Each trial-against-parent duel of this generation, as a point on the (y, z) plane. Trials win below "
        "the line L. Circles mark duels that the feasibility rules would have decided the other way."
    )
    return Chart(title, description, traces, frame)


def overruled(duels: "Duels") -> np.ndarray:
    """Return which duels the feasibility rules would have decided the other way."""
    trial, parent = (duels.trial_cost, duels.trial_violation), (duels.parent_cost, duels.parent_violation)
    return (FeasibilityRules().compare(*trial, *parent) <= 0) != duels.trial_won


def duel_places(duels: "Duels", window: Window) -> Floats:
    """Return where each duel is drawn, across and up. One that lies outside the window is at its edge."""
    y, z, sides = _differences(duels)
    stagger = 0.06 * np.cos(2.4 * np.arange(len(y)))  # keeps a band's points from hiding each other
    with np.errstate(over="ignore"):
        up = np.where(sides == 0, np.clip(z / window.z, -0.97, 0.97), sides * IN_BAND + stagger)
        return np.array([np.clip(y / window.y, -1, 1), up])


def duel_marks(duels: "Duels", window: Window, slope: float, xi: float) -> list[Trace]:
    """Draw the duels. `slope` is L's, or NaN for a technique that has no such line."""
    marks = plane_layers.duel_marks(duel_places(duels, window), duels.trial_won, overruled(duels))
    if math.isfinite(slope):
        drawn = slope * window.y / window.z
        marks = [*WINDOW.winners(drawn), *WINDOW.line(drawn), *marks]
    note = f"ξ = {number(xi, 2)}, price {number(1 / slope)}" if math.isfinite(xi) and slope > 1e-300 else ""
    y_ticks = [(side * 0.9, -PLANE.height - 0.03, _roughly(side * window.y)) for side in (1, -1)]
    z_ticks = [(-PLANE.width - 0.02, side, _roughly(side * window.z)) for side in (1, -1)]
    return [
        *marks,
        words(y_ticks, colour("muted"), 12, "bottom center"),
        words(z_ticks, colour("muted"), 12, "middle left"),
        words([(-0.94, -0.84, note)], colour("ink"), 13, "middle right"),
    ]


def _roughly(value: float) -> str:
    return signed(float(f"{value:.2g}"), 2)


def _differences(duels: "Duels") -> tuple[Floats, Floats, Floats]:
    """Return y, the difference in violation, and +1 or −1 where only the parent or the trial is feasible."""
    with np.errstate(invalid="ignore", over="ignore"):  # undefined points give NaN, and are not drawn
        y, z = duels.trial_cost - duels.parent_cost, duels.trial_violation - duels.parent_violation
    defined = np.isfinite(y) & np.isfinite(z)
    return (
        np.where(defined, y, np.nan),
        np.where(defined, z, 0),
        np.sign(duels.trial_violation) - np.sign(duels.parent_violation),
    )


def _eased(last: float, differences: Floats) -> float:
    """Move part of the way to a size that holds most differences, so that the view does not jitter."""
    sizes = np.sort(np.abs(differences[np.isfinite(differences) & (differences != 0)]))
    if not len(sizes):
        return last
    wanted = min(max(1.2 * float(sizes[int(0.85 * len(sizes))]), 1e-150), 1e150)
    return last**0.6 * wanted**0.4 if 0.1 < wanted / last < 10 else wanted
