"""Draw a generation's duels as points on the (y, z) plane, magnified to follow the population."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    dots,
    layout,
    lines,
    plain,
    polygons,
    rectangle,
    tagged,
    ticks,
    words,
)
from chtcore.figures.numbers import number, signed
from chtcore.figures.palette import colour
from chtcore.handlers import FeasibilityRules
from chtcore.support.arrays import Floats

if TYPE_CHECKING:
    from chtcore.search.population import Duels

# The window is drawn from −1 to 1. Pairs with one feasible solution lie far outside it, so they get strips.
STRIP_MIDDLE, STRIP_END, WIDTH = 1.12, 1.38, 1.04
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
    strips = [rectangle(-WIDTH, WIDTH, side, side * STRIP_END) for side in (1, -1)]
    captions = [
        (0, STRIP_END - 0.09, "only the parent is feasible"),
        (0, 0.09 - STRIP_END, "only the trial is feasible"),
    ]
    traces = [
        polygons(strips, colour("muted", 0.09)),
        lines([[(-WIDTH, z), (WIDTH, z)] for z in (1, -1)], colour("feasible"), 1.2, "dash"),
        lines([[(0, -1), (0, 1)], [(-WIDTH, 0), (WIDTH, 0)]], colour("ink", 0.3)),
        words(captions, colour("muted"), 12),
        *_outcomes(np.empty((2, 0)), np.empty(0, bool), np.empty(0, bool), named=True),
    ]
    frame = {"showgrid": False, "mirror": True} | ticks({0: "0"})
    order = "parent − trial" if maximize else "trial − parent"
    across = axis(f"objective difference y, {order}", (-WIDTH, WIDTH), **frame)
    upright = axis("violation difference z", (-STRIP_END, STRIP_END), **frame)
    upright["title"]["standoff"] = 22
    description = (
        "Each trial-against-parent duel of this generation, as a point on the (y, z) plane. Trials win below "
        "the line L. Circles mark duels that the feasibility rules would have decided the other way."
    )
    return Chart(title, description, traces, layout(across, upright, l=58))


def overruled(duels: "Duels") -> np.ndarray:
    """Return which duels the feasibility rules would have decided the other way."""
    trial, parent = (duels.trial_cost, duels.trial_violation), (duels.parent_cost, duels.parent_violation)
    return (FeasibilityRules().compare(*trial, *parent) <= 0) != duels.trial_won


def duel_places(duels: "Duels", window: Window) -> Floats:
    """Return where each duel is drawn, across and up. One that lies outside the window is at its edge."""
    y, z, sides = _differences(duels)
    stagger = 0.06 * np.cos(2.4 * np.arange(len(y)))  # keeps a strip's points from hiding each other
    with np.errstate(over="ignore"):
        up = np.where(sides == 0, np.clip(z / window.z, -0.97, 0.97), sides * STRIP_MIDDLE + stagger)
        return np.array([np.clip(y / window.y, -1, 1), up])


def duel_marks(duels: "Duels", window: Window, slope: float, xi: float) -> list[Trace]:
    """Draw the duels. `slope` is L's, or NaN for a technique that has no such line."""
    places = duel_places(duels, window)
    flipped = overruled(duels)
    note = f"ξ = {number(xi, 2)}, price {number(1 / slope)}" if math.isfinite(xi) and slope > 1e-300 else ""
    ends = [(side * 0.9, -STRIP_END - 0.03, _roughly(side * window.y)) for side in (1, -1)]
    return [
        *(_line(slope * window.y / window.z) if math.isfinite(slope) else ()),
        *_outcomes(places, duels.trial_won, flipped),
        words(ends, colour("muted"), 12, "bottom center"),
        words(
            [(-WIDTH - 0.02, side, _roughly(side * window.z)) for side in (1, -1)],
            colour("muted"),
            12,
            "middle left",
        ),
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


def _line(slope: float) -> list[Trace]:
    reach = round(min(WIDTH, 1 / slope) if slope else WIDTH, 4)
    rise = round(min(WIDTH * slope, 1), 4)
    below = [(-WIDTH, rise), (-reach, rise), (reach, -rise), (WIDTH, -rise), (WIDTH, -1), (-WIDTH, -1)]
    return [
        polygons([below], colour("first_fill", 0.13)),
        polygons([[(-y, -z) for y, z in below]], colour("second_fill", 0.13)),
        tagged(lines([below[1:3]], colour("ink"), 2), "line"),
        words([(0.04 - reach, min(rise + 0.07, 0.9), "L")], colour("ink"), 14, "middle right"),
    ]


def _outcomes(places: Floats, won: np.ndarray, flipped: np.ndarray, named: bool = False) -> list[Trace]:
    kinds = [
        (won, "first", "triangle-down", 10, "trial wins"),
        (~won, "second", "triangle-up", 10, "parent stays"),
        (flipped, "differs", "circle-open", 19, "feasibility rules would differ"),
    ]
    return [
        tagged(
            dots(
                plain(places[0, chosen], 3) or [None],
                plain(places[1, chosen], 3) or [None],
                colour(hue),
                symbol,
                size,
                name * named,
            ),
            hue,
        )
        | {"customdata": (np.flatnonzero(chosen) + 1).tolist()}
        for chosen, hue, symbol, size, name in kinds
    ]
