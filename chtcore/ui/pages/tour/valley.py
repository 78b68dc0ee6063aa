"""Draw the cabin's bill plus fine at one price: as a slice across the map, and as a valley on it."""

import numpy as np

from chtcore.figures.chart import Chart, Trace, layout, lines, plain, polygons, tagged, words
from chtcore.figures.palette import colour
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.parts.map.bare import bare_axis, designs, label, star
from chtcore.ui.parts.runs.exercises import CABIN, on_map
from chtcore.ui.parts.words.phrases import Words

EUROS = (120, 640)
DEPTHS = (3, 14, 45)  # euros above the lowest total, at the edges of the valley's shades
ALONG = np.unique([*np.linspace(0, 1, 61), on_map(CABIN, CABIN.optimum)[0]])
_SLICE = CABIN.evaluate(CABIN.low + ALONG[:, None] * CABIN.size)


def slice_view(say: Words, price: float) -> ChartView:
    bill, total = _SLICE.cost, _SLICE.cost + price * _SLICE.violation
    legal = int(_SLICE.violation.argmin())
    shown = np.minimum(total, 1e5)
    fine = [*zip(plain(ALONG, 4), plain(shown, 1), strict=True), (1, bill.item(-1)), (0, bill.item(0))]
    traces = [
        tagged(polygons([fine], colour("violation", 0.1)), "violation"),
        tagged(
            lines([[(ALONG.item(legal), EUROS[0]), (ALONG.item(legal), EUROS[1])]], colour("feasible"), 3),
            "feasible",
        ),
        words([(ALONG.item(legal), EUROS[0], say("legal"))], colour("feasible"), 14, "top right", 12, True),
        tagged(lines([[(0, bill.item(0)), (1, bill.item(-1))]], colour("cost"), 2, "dash"), "cost"),
        tagged(lines([fine[:-2]], colour("pi"), 3), "pi"),
    ]
    # The total is named where it comes into view, and the fine beneath that.
    i = min(max(int((total < 0.9 * EUROS[1]).argmax()), 4), legal)
    height, side = total.item(i) if i == 4 else 0.85 * EUROS[1], "top right" if i == 4 else "middle left"
    names = [
        ((ALONG[i], height), "total", "pi", side),
        ((0.02, (bill[2] + min(total[2], 400)) / 2), "fine", "violation", "middle right"),
        ((0.3, np.interp(0.3, ALONG, bill)), "bill", "cost", "bottom right"),
    ]
    traces += [label(place, say(name), hue, 12, side) for place, name, hue, side in names]
    euros = bare_axis("", EUROS, {amount: say.euros(amount) for amount in (200, 400, 600)})
    frame = layout(bare_axis(say("thickness"), (0, 1)), euros, l=40, b=22, r=1, t=1)
    return ChartView(Chart("", say("slice"), traces, frame), "slice main", bare=True, role="slice")


def slice_marks(places: Floats, price: float) -> list[Trace]:
    """Put each design at its own total, above the point of the slice that loses as much heat."""
    values = CABIN.evaluate(CABIN.low + places * CABIN.size)
    thickness = CABIN.optimum[0] * HEAT_LIMIT / (values.h[:, 0] + HEAT_LIMIT)
    across = (thickness - CABIN.low[0]) / CABIN.size[0]
    total = np.minimum(values.cost + price * values.violation, 2 * EUROS[1])
    legal = int(_SLICE.violation.argmin())
    return [designs(np.column_stack([across, total]), size=9), star((ALONG[legal], _SLICE.cost[legal]))]


def valley(price: float) -> list[Trace]:
    """Shade where the total is near its lowest. A lattice would miss a narrow trench, so this is exact.

    At s times a point, the bill is s·c and the loss k/s. So a total of T on either side of the law is a root
    of c·s² − (T ± price·limit)·s ± price·k.
    """
    lowest = float((_SLICE.cost + price * _SLICE.violation).min())
    angles = np.linspace(0.2, np.pi / 2 - 0.2, 161)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    at_one = CABIN.evaluate(rays)
    c, k = at_one.cost, at_one.h[:, 0] + HEAT_LIMIT
    shades = []
    for level in lowest + np.array(DEPTHS):
        with np.errstate(invalid="ignore"):
            b = level + price * HEAT_LIMIT
            near, far = ((b + sign * np.sqrt(b**2 - 4 * c * price * k)) / (2 * c) for sign in (-1, 1))
        b = level - price * HEAT_LIMIT
        far = np.minimum(far, (b + np.sqrt(b**2 + 4 * c * price * k)) / (2 * c))
        inside = near < far
        edge = np.vstack([(near[:, None] * rays)[inside], (far[:, None] * rays)[inside][::-1]])
        shades.append(tagged(polygons([on_map(CABIN, edge).round(3).tolist()], colour("pi", 0.13)), "pi"))
    return shades
