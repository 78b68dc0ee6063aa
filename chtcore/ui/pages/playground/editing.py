"""Give a drawing its handles, and turn a drag of one into new formulas.

A drag is reported with the text that its shape had at the start, so rounding never builds up.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import Drag, Handle
from chtcore.ui.pages.playground.drawing import Drawing, read_drawing, rows_of
from chtcore.ui.pages.playground.shapes import COMPARISON, Sheet, comparison_of
from chtcore.ui.parts.words.phrases import Words

ARROW_FOOT, ARROW_LENGTH = np.array([0.5, 0.5]), 0.2
SMALLEST = 0.02  # a shape's size, as a share of the map
EDGE = 0.04  # handles keep this far inside the map


def handles(drawing: Drawing, words: Words) -> Iterator[Handle]:
    """The names are "move" or "size", and then 0 for the objective or a constraint's number."""
    for number, text in enumerate([drawing.fields["objective"], *rows_of(drawing.fields["constraints"])]):
        defined = [each.name for each in drawing.formulation.definitions]
        if set(re.findall(r"\w+", text)) & set(defined):  # a definition would stay behind
            continue
        kind, places = _of_constraint(drawing, text) if number else _of_objective(drawing, text)
        for job, place in zip(("move", "size"), places, strict=False):
            x, y = np.clip(place, EDGE, 1 - EDGE).round(4).tolist()
            base = json.dumps([text, places[0].tolist()])
            mark = (str(number) if number else "f") if job == "move" else ""
            label, hue = words(f"{job}_{kind}", number=number), "feasible" if number else "cost"
            yield Handle((f"{job} {number}",) * 2, (x, y), label, mark, hue, hint=words("drag"), base=base)


def downhill_tip(drawing: Drawing) -> Floats | None:
    """Return where the arrow of a linear objective ends."""
    slope = drawing.sheet.coefficients(drawing.fields["objective"])
    if slope is None or not slope[:2].any():
        return None
    way = slope[:2] * drawing.sheet.size * (1 if drawing.problem.maximize else -1)
    return ARROW_FOOT + ARROW_LENGTH * way / np.hypot(*way)


def _of_objective(drawing: Drawing, text: str) -> tuple[str, list[Floats]]:
    sheet, landscape = drawing.sheet, drawing.landscape
    if (tip := downhill_tip(drawing)) is not None:
        return "slope", [tip]
    if (centre := sheet.centre(text)) is not None:
        return "bowl", [(centre - sheet.low) / sheet.size]
    return "objective", [landscape.points[landscape.values.cost.argmin()]]


def _of_constraint(drawing: Drawing, text: str) -> tuple[str, list[Floats]]:
    sheet = drawing.sheet
    if (line := sheet.line(text)) is not None:
        normal, level = line[:2] * sheet.size, line[2] - line[:2] @ sheet.low
        nearest = 0.5 + normal * (level - normal.sum() / 2) / (normal @ normal)
        along = np.array([-normal[1], normal[0]]) / np.hypot(*normal)
        points = nearest + np.linspace(-0.7, 0.7, 57)[:, None] * along
        seen = points[(np.abs(points - 0.5) < 0.5 - EDGE).all(axis=1)]
        return "line", [seen[len(seen) // 2], seen[len(seen) * 5 // 6]] if len(seen) > 5 else [nearest]
    if circle := sheet.circle(text):
        centre, turns = (circle[0] - sheet.low) / sheet.size, np.arange(1, 16, 2) * np.pi / 8
        rim = centre + circle[1] / sheet.size * np.column_stack([np.cos(turns), np.sin(turns)])
        return "circle", [centre, rim[(np.abs(rim - 0.5) > 0.5 - EDGE).any(axis=1).argmin()]]
    return "formula", _on_curve(text, drawing.fields["variables"])


@lru_cache(32)
def _on_curve(text: str, variables: str) -> list[Floats]:
    """Return two places on a constraint's line, or the map's middle if no line is in view."""
    fields = {"objective": "0", "variables": variables, "constraints": text}
    landscape: Landscape = read_drawing(fields).landscape
    values, side = landscape.values, landscape.side
    is_above = (np.hstack([values.g, values.h]) > 0).reshape(side, side, -1)
    crosses = (is_above[1:, 1:] != is_above[:-1, 1:]) | (is_above[1:, 1:] != is_above[1:, :-1])
    points = (np.argwhere(crosses.any(axis=2))[:, ::-1] + 0.5) / (side - 1)
    points = points[(np.abs(points - 0.5) < 0.5 - EDGE).all(axis=1)]
    if not len(points):
        return [np.full(2, 0.5)]
    first = points[np.hypot(*(points - (0.8, 0.5)).T).argmin()]
    return [first, points[np.abs(np.hypot(*(points - first).T) - 0.45).argmin()]]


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
    sheet, slope = drawing.sheet, drawing.sheet.coefficients(text)
    if slope is None or not slope[:2].any():
        return sheet.moved(text, shift)
    if not way.any():
        return text
    steepness = np.hypot(*(slope[:2] * sheet.size)) * (1 if drawing.problem.maximize else -1)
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
    factor = float(max(np.hypot(*reach), least) / max(np.hypot(*(start - pivot)), least))
    return sheet.moved(text, (1 - factor) * pivot, factor)


def compared_by(text: str, comparison: str) -> str:
    return COMPARISON.sub(comparison, text)


def new_shapes(sheet: Sheet, count: int) -> dict[str, str]:
    """Return a constraint of each kind, placed so that it does not hide the `count` before it."""
    turn = 0.8 + 2.4 * count
    way, middle, (x, y) = np.array([np.cos(turn), np.sin(turn)]), sheet.low + sheet.size / 2, sheet.names
    width, height = sheet.size.tolist()
    wave = f"{y} <= {sheet.written(height / 8)}*sin(({x}/{sheet.written(width / 12)}))"
    return {
        "line": sheet.line_text(way * sheet.size.min() / sheet.size, middle + 0.12 * way * sheet.size, "<="),
        "circle": sheet.circle_text(middle - 0.08 * way * sheet.size, 0.27 * sheet.size.min(), "<="),
        "formula": sheet.moved(wave, middle + 0.1 * way * sheet.size),
    }
