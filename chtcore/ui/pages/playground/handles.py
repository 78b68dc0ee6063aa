"""Put handles on a drawing's shapes. All places are shares of the map."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import Handle
from chtcore.ui.pages.playground.drawing import Drawing, read_drawing
from chtcore.ui.parts.choosing.drawing import rows_of
from chtcore.ui.parts.runs.exercises import Place
from chtcore.ui.parts.words.phrases import Words

ARROW_FOOT, ARROW_LENGTHS = np.array([0.5, 0.5]), np.array([0.2, 0.14, 0.3, 0.4])
EDGE, APART = 0.04, 0.11  # the room that a handle keeps to the map's side, and to other marks
NOWHERE = np.empty((0, 2))


class _Shape(NamedTuple):
    """`moves` and `sizes` are where its two handles could stand, the best place first."""

    kind: str
    moves: Floats
    sizes: Floats = NOWHERE
    outline: Floats = NOWHERE
    centre: Floats | None = None


def handles_of(drawing: Drawing, marked: Floats, words: Words) -> Iterator[Handle]:
    """The names are "move" or "size", and then 0 for the objective or a constraint's number.

    A handle's base is its shape's text, and the point about which that turns or grows. Where it can, it keeps
    clear of the `marked` places.
    """
    defined, taken = {each.name for each in drawing.formulation.definitions}, list(marked)
    for number, text in enumerate([drawing.fields["objective"], *rows_of(drawing.fields["constraints"])]):
        if defined & set(re.findall(r"\w+", text)):  # a definition would stay behind
            continue
        shape = _of_constraint(drawing, text) if number else _of_objective(drawing, text)
        taken.append(place := _first_clear(shape.moves, taken))
        base = json.dumps([text, (place if shape.centre is None else shape.centre).round(4).tolist()])
        label, hue = words(f"move_{shape.kind}", number=number), "feasible" if number else "cost"
        move = Handle(
            (f"move {number}",) * 2, _at(place), label, str(number or "f"), hue, hint=words("drag"), base=base
        )
        yield replace(move, shape=shape.outline.round(2).tolist())
        if len(sizes := shape.sizes):
            if shape.kind == "formula":
                sizes = sizes[np.abs(np.hypot(*(sizes - place).T) - 0.4).argsort()]
            taken.append(place := _first_clear(sizes, taken))
            label = words(f"size_{shape.kind}", number=number)
            yield replace(move, names=(f"size {number}",) * 2, at=_at(place), label=label, text="")


def radii_of(handles: Sequence[Handle]) -> tuple[tuple[Place, Place], ...]:
    """Join each circle's centre to the handle on its rim."""
    return tuple(
        (move.at, size.at)
        for move, size in pairwise(handles)
        if size.names[0].startswith("size") and _is_off_its_line(move)
    )


def _is_off_its_line(move: Handle) -> bool:
    return bool(np.hypot(*np.subtract(move.shape, move.at).T).min() > EDGE / 2)


def _at(place: Floats) -> tuple[float, float]:
    x, y = place.round(4).tolist()
    return x, y


def _first_clear(places: Floats, taken: list[Floats]) -> Floats:
    places = np.clip(places, EDGE, 1 - EDGE)
    gaps = np.linalg.norm(places[:, None] - np.reshape(taken, (-1, 2)), axis=2).min(axis=1, initial=APART)
    return places[gaps.argmax()]


def _in_view(places: Floats) -> Floats:
    return places[(np.abs(places - 0.5) < 0.5 - EDGE).all(axis=1)]


def _nearest_first(places: Floats, place: Floats) -> Floats:
    return places[np.hypot(*(places - place).T).argsort(kind="stable")]


def _of_objective(drawing: Drawing, text: str) -> _Shape:
    sheet, landscape = drawing.sheet, drawing.landscape
    if (slope := sheet.slope(text)) is not None:
        way = slope * sheet.size * (1 if drawing.problem.maximize else -1)
        return _Shape("slope", ARROW_FOOT + ARROW_LENGTHS[:, None] * way / np.hypot(*way))
    if (centre := sheet.centre(text)) is not None:
        return _Shape("bowl", (centre[None] - sheet.low) / sheet.size)
    return _Shape("objective", landscape.points[None, landscape.values.cost.argmin()])


def _of_constraint(drawing: Drawing, text: str) -> _Shape:
    sheet = drawing.sheet
    if (line := sheet.line(text)) is not None:
        normal, level = line[:2] * sheet.size, line[2] - line[:2] @ sheet.low
        nearest = 0.5 + normal * (level - normal.sum() / 2) / (normal @ normal)
        along = np.array([-normal[1], normal[0]]) / np.hypot(*normal)
        seen = _in_view(nearest + np.linspace(-0.7, 0.7, 57)[:, None] * along)
        if (count := len(seen)) < 6:
            return _Shape("line", nearest[None])
        # The turning handle always lies further along, so a turn keeps the feasible side.
        first, last = np.split(seen, [count * 2 // 3])
        return _Shape(
            "line", _nearest_first(first, seen[count // 2]), _nearest_first(last, seen[count * 5 // 6]), seen
        )
    if circle := sheet.circle(text):
        centre, turns = (circle[0] - sheet.low) / sheet.size, np.linspace(0.4, 0.4 + 2 * np.pi, 80)
        rim = _in_view(centre + circle[1] / sheet.size * np.column_stack([np.cos(turns), np.sin(turns)]))
        return _Shape("circle", np.vstack([centre, rim[::-1]]), rim, rim, centre)
    curve = _curve(text, drawing.fields["variables"])
    if not len(curve):
        return _Shape("formula", np.full((1, 2), 0.5))
    return _Shape(
        "formula", _nearest_first(curve, curve.mean(axis=0)), curve, curve[:: len(curve) // 100 + 1]
    )


@lru_cache(32)
def _curve(text: str, variables: str) -> Floats:
    """Return the middles of the lattice's cells through which a constraint's line runs."""
    landscape = read_drawing({"objective": "0", "variables": variables, "constraints": text}).landscape
    values, side = landscape.values, landscape.side
    is_above = (np.hstack([values.g, values.h]) > 0).reshape(side, side, -1)
    crosses = (is_above[1:, 1:] != is_above[:-1, 1:]) | (is_above[1:, 1:] != is_above[1:, :-1])
    return _in_view((np.argwhere(crosses.any(axis=2))[:, ::-1] + 0.5) / (side - 1))
