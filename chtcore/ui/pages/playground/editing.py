"""Turn a drag of a shape into its new formula, and write the formulas of new shapes.

A drag is reported with the text that its shape had at the start, so rounding never builds up.
"""

import json

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import Drag
from chtcore.ui.pages.playground.drawing import Drawing
from chtcore.ui.pages.playground.handles import ARROW_FOOT
from chtcore.ui.pages.playground.shapes import COMPARISON, Sheet, comparison_of
from chtcore.ui.parts.choosing.drawing import rows_of

SMALLEST = 0.02  # a shape's size, as a share of the map


def dragged(drawing: Drawing, drag: Drag) -> dict[str, str]:
    """Return the field that a drag changes."""
    sheet, (job, number), (text, pivot) = drawing.sheet, drag.name.split(), json.loads(drag.base)
    start, end, pivot = (sheet.low + sheet.size * np.array(each) for each in (drag.start, drag.end, pivot))
    if number == "0":
        return {"objective": _dragged_objective(drawing, text, end - start, np.array(drag.end) - ARROW_FOOT)}
    rows = rows_of(drawing.fields["constraints"])
    rows[int(number) - 1] = (
        _moved(sheet, text, pivot, end - start) if job == "move" else _sized(sheet, text, pivot, start, end)
    )
    return {"constraints": "\n".join(rows)}


def _dragged_objective(drawing: Drawing, text: str, shift: Floats, way: Floats) -> str:
    sheet, slope = drawing.sheet, drawing.sheet.slope(text)
    if slope is None:
        return sheet.moved(text, shift)
    if not way.any():
        return text
    steepness = np.hypot(*(slope * sheet.size)) * (1 if drawing.problem.maximize else -1)
    return sheet.linear_text(steepness * way / np.hypot(*way) / sheet.size)


def _moved(sheet: Sheet, text: str, pivot: Floats, shift: Floats) -> str:
    if (line := sheet.line(text)) is not None:
        return sheet.line_text(line[:2], pivot + shift, comparison_of(text))
    return sheet.moved(text, shift)


def _sized(sheet: Sheet, text: str, pivot: Floats, start: Floats, end: Floats) -> str:
    """Turn a line about its pivot, or enlarge any other shape about it."""
    reach, least = end - pivot, SMALLEST * sheet.size.min()
    if (line := sheet.line(text)) is not None:
        if np.hypot(*reach) < least:
            return text
        normal = np.hypot(*line[:2]) * np.array([reach[1], -reach[0]]) / np.hypot(*reach)
        return sheet.line_text(normal, pivot, comparison_of(text))
    if circle := sheet.circle(text):
        radius = circle[1] + np.hypot(*reach) - np.hypot(*(start - pivot))
        return sheet.circle_text(circle[0], max(radius, least), comparison_of(text))
    now, before = (max(np.hypot(*(each - pivot) / sheet.size), SMALLEST) for each in (end, start))
    factor = float(now / before)
    return sheet.moved(text, (1 - factor) * pivot, factor)


def compared_by(text: str, comparison: str) -> str:
    return COMPARISON.sub(comparison, text)


def new_shapes(sheet: Sheet, count: int) -> dict[str, str]:
    """Return a constraint of each kind, placed so that it does not hide the `count` before it."""
    turn = 0.8 + 2.4 * count
    way, middle, (x, y) = np.array([np.cos(turn), np.sin(turn)]), sheet.low + sheet.size / 2, sheet.names
    width, height = sheet.size.tolist()
    wave = f"{y} <= {sheet.written(height / 8)}*sin({12 / width:.3g}*{x})"
    bowl = sheet.round_text(middle - 0.08 * way * sheet.size)
    return {
        "line": sheet.line_text(way * sheet.size.min() / sheet.size, middle + 0.12 * way * sheet.size, "<="),
        "circle": f"{bowl} <= {sheet.written(0.27 * min(width, height))}^2",
        "formula": sheet.moved(wave, middle + 0.1 * way * sheet.size),
    }
