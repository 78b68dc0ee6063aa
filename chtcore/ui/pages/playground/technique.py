"""Give a technique its handles, cells and buttons. Each rewrites the technique's name in the link."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from chtcore.figures.numbers import number, signed, two_digits
from chtcore.handlers import Handler, Pi, RankCriterion
from chtcore.handlers.names import handler_named, method_name
from chtcore.method import Schedule
from chtcore.ui.kit.charts import Area, Drag, Handle
from chtcore.ui.parts.choosing.techniques import has_schedule
from chtcore.ui.parts.plane.duels import LivePlane
from chtcore.ui.parts.words.phrases import Words

PI = "schedule=constant; xi=0.3; samples=200"
LEAST_XI, MOST_CUTS = 1e-4, 6
AT_EDGE, GAP = -0.9, 0.02  # where handles stand on the plane, and the least room between two cuts


def kind_of(method: str) -> str:
    """Return which of the buttons stands for this technique."""
    handler = handler_named(method)
    if type(handler) in (Pi, RankCriterion):
        return "pi" if type(handler) is Pi else "grid"
    return method if method in ("ranks", "rules") else "more"


def switched(handler: Handler) -> dict[str, str]:
    """Return each button's technique. π and the grid hand each other their schedule and scales."""
    source = handler if has_schedule(handler) else handler_named(PI)
    shared = {name: getattr(source, name) for name in ("schedule", "f_range", "v_max", "samples")}
    grid = handler if type(handler) is RankCriterion else RankCriterion(1, 2, **shared)
    return {"pi": method_name(Pi(**shared)), "grid": method_name(grid), "ranks": "ranks", "rules": "rules"}


def regridded(grid: RankCriterion, alpha: int, beta: int, cuts: str) -> str:
    """Return a grid with these counts. Cuts that were placed by hand, and overruled cells, start afresh."""
    if cuts == "duels":
        return method_name(RankCriterion(alpha, beta, cuts="duels"))
    source = grid if grid.cuts == "fixed" else handler_named(switched(handler_named(PI))["grid"])
    assert isinstance(source, RankCriterion)
    return method_name(replace(source, alpha=alpha, beta=beta, y_cuts=None, z_cuts=None, wins=()))


def plane_handles(first: LivePlane, method: str, words: Words) -> Iterator[Handle]:
    """`first` is the plane of the first generation, so the handles are where the run starts."""
    handler, hint = first.handler, words("drag")
    if type(handler) is Pi:
        label, limits = words("line", xi=number(handler.schedule.xi_max, 2)), (GAP / 10, -AT_EDGE)
        place = AT_EDGE, -AT_EDGE * handler.schedule.xi_max
        name = "L" if handler.samples or handler.f_range else "L̂"
        line = [(-each / 25, each / 25 * handler.schedule.xi_max) for each in range(8, 26)]
        yield Handle(("", "line"), place, label, name, "ink", limits, hint=hint, base=method, shape=line)
    if type(handler) is not RankCriterion or max(map(len, first.cuts)) > MOST_CUTS:
        return
    for axis, cuts in zip("yz", _starting_cuts(handler), strict=True):
        for i, cut in enumerate(cuts):
            low, high = min([0, *cuts][i] + GAP, cut), max([*cuts, 1][i + 1] - GAP, cut)
            name, label = f"{axis} {i}", words(f"cut_{axis}", number=i + 1)
            along = 0.92 - 0.22 * (i % 3)  # apart, and in the quadrants where nothing is at stake
            if axis == "y":
                yield Handle(
                    (name, ""), (-cut, -along), label, "", "cost", (-high, -low), hint=hint, base=method
                )
            else:
                yield Handle(
                    ("", name), (along, cut), label, "", "violation", (low, high), hint=hint, base=method
                )


def _starting_cuts(grid: RankCriterion) -> tuple[list[float], list[float]]:
    return grid._y_shares.tolist(), (grid._z_shares * _z_unit(grid)).tolist()


def _z_unit(grid: RankCriterion) -> float:
    return grid.schedule.xi_max if grid.cuts == "fixed" else 1.0


def cell_areas(first: LivePlane, words: Words) -> Iterator[tuple[Area, str]]:
    """Yield each cell, with the technique that a press on it gives."""
    grid = first.handler
    if type(grid) is not RankCriterion or max(map(len, first.cuts)) > MOST_CUTS:
        return
    plain = _name_with(grid, wins=())  # building a grid for each cell would slow a drag
    for chi, lam, verdict, sides in first.cells:
        left, right = sorted([(chi, lam), (-chi, -lam)])  # the cell and its mirror image
        others = [cell for cell in grid.wins if cell not in (left, right)]
        is_overruled = len(others) < len(grid.wins)
        if not is_overruled:
            others.append(right if verdict * chi > 0 else left)
        elif (
            chi + lam == 0 and grid.cuts == "fixed" and left in grid.wins
        ):  # L parts it, so it can go either way
            others.append(right)
        area = Area(
            sides,
            words("cell", chi=signed(chi), lam=signed(lam)),
            {},
            is_overruled,
            "✎" if is_overruled else "",
        )
        yield area, f"{plain}; wins={' '.join(f'{a}:{b}' for a, b in others)}" if others else plain


def _name_with(handler: Pi | RankCriterion, **changes: Any) -> str:
    return method_name(replace(handler, **changes))


def dragged(drag: Drag) -> str:
    """Return the technique after a drag on the plane or on the schedule."""
    handler, (name, *index) = handler_named(drag.base), drag.name.split()
    assert isinstance(handler, Pi | RankCriterion)
    schedule = handler.schedule
    if name in ("y", "z"):
        assert isinstance(handler, RankCriterion)
        shares = (handler._y_shares if name == "y" else handler._z_shares).round(4).tolist()
        shares[int(index[0])] = round(-drag.end[0] if name == "y" else drag.end[1] / _z_unit(handler), 3)
        return _name_with(handler, **{f"{name}_cuts": shares}) if shares == sorted(set(shares)) else drag.base
    xi = two_digits(min(max(drag.end[1] / -AT_EDGE if name == "line" else 10 ** drag.end[1], LEAST_XI), 1))
    first = schedule.xi_max if name == "end" else xi
    last = xi if name == "end" or schedule.kind == "constant" else schedule.xi_min
    kind = "decay" if schedule.kind == "constant" else schedule.kind
    changed = Schedule("constant", first) if last >= first else Schedule(kind, first, last, schedule.p)
    z_cuts = getattr(handler, "z_cuts", None)
    return _name_with(handler, schedule=changed) if not z_cuts or z_cuts[-1] * first < 1 else drag.base
