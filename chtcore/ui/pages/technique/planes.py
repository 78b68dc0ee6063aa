"""Draw how the reader's technique colours the plane, beside π, and word a pair on which they differ."""

from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Chart, Points, Trace, dot, words
from chtcore.figures.numbers import number, percent, signed
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Plane, disputed, fill, rectangles
from chtcore.handlers.technique import Duel
from chtcore.problems.teaching import TEACHING
from chtcore.support.arrays import Ints
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Legend
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.pages.technique.moment import MIXED, PAIRS, Ranges, Verdicts
from chtcore.ui.pages.technique.race import PROBLEMS
from chtcore.ui.parts.words import verdicts

MOMENT = Number(
    "t",
    "Moment of the run, t",
    0.2,
    0,
    1,
    0.01,
    help="Your technique is run once, and stopped here. Both planes are for the population of that moment.",
)
SEEN_ON = Choice("on", "Run on", "boundary", {name: PROBLEMS[name] for name in PROBLEMS if name in TEACHING})
READING = (
    "Each place is a duel. Further right, x₁ costs more, and further up it violates more. Past a dashed line"
    " only one is feasible, and the distance past it is the other's violation."
)
NAMES = {-1: "x₁ wins", 1: "x₂ wins", 0: "tie", MIXED: "depends on the pair"}
PLANE = Plane(1, 1, 0.5)  # its ticks give the true values


def planes(page: Page, moment: Verdicts) -> Node:
    figures, findings = _drawn(moment)
    return nodes.box("stack planes", *figures, nodes.box("toolbar", *page.each(MOMENT, SEEN_ON)), findings)


@lru_cache(32)  # a race draws the page again many times a second
def _drawn(moment: Verdicts) -> tuple[list[Node], Node]:
    (duel, share), twins, ranges = moment.disagreement, moment.twins, moment.ranges
    marks = _mark(ranges, duel, "A", "ink") if duel else []
    own = [*marks, *(_mark(ranges, twins[0], "B", "differs") if twins else ())]
    yours, pi = moment.planes
    charts = [
        ChartView(_chart("Who wins under yours", yours, ranges, has_z_axis=True), marks=own, bare=True),
        ChartView(_chart("Under π", pi, ranges, has_z_axis=False), marks=marks, bare=True),
    ]
    present = set(np.unique(moment.planes).tolist())
    key = Legend("", [_fill(verdict, [], name) for verdict, name in NAMES.items() if verdict in present])
    findings = nodes.readout(_difference(moment, duel, share), _twins(moment, twins, MIXED in yours))
    return [nodes.box("two-planes", *charts), key, nodes.plain(READING, "small")], findings


def _chart(title: str, cells: Ints, ranges: Ranges, has_z_axis: bool) -> Chart:
    fills = [_fill(verdict, rectangles(cells == verdict)) for verdict in NAMES if (cells == verdict).any()]
    traces = [*fills, PLANE.axes(), *PLANE.bands(("x₁", "x₂"))]
    across = "objective difference y", _labels(0.8, 0.8 * ranges.f_range)
    up = ("violation difference z", _labels(0.5, ranges.v_max)) if has_z_axis else ("", {})
    shares = ", ".join(f"{name} on {np.mean(cells == verdict):.0%}" for verdict, name in NAMES.items())
    frame = PLANE.layout(across, up, l=54 if has_z_axis else 6, r=6)
    return Chart(title, f"Every pair of points, as one plane: {shares}.", traces, frame)


def _fill(verdict: int, shapes: list[Points], name: str = "") -> Trace:
    return disputed(shapes, name) if verdict == MIXED else fill(verdict, shapes, name)


def _labels(at: float, size: float) -> dict[float, str]:
    return {-at: signed(-size, 2), 0: "0", at: signed(size, 2)}


def _mark(ranges: Ranges, duel: Duel, name: str, hue: str) -> list[Trace]:
    y, z = ranges.place(duel)
    return [dot((y, z), colour(hue), size=20), words([(y, z, name)], colour("paper"), 13)]


def pair_text(duel: Duel) -> str:
    first, second = (
        f"f = {number(f, 4)}, " + (f"v = {number(v, 4)}" if v else "feasible")
        for f, v in (duel[:2], duel[2:])
    )
    return f"[x₁]{{first}} ({first}) against [x₂]{{second}} ({second})"


def _difference(moment: Verdicts, duel: Duel | None, share: float) -> Node:
    opening = f"Yours and π differ on **{percent(share, 2)}** of random pairs."
    if duel is None and share:
        why = "since none that was checked could be confirmed in exact arithmetic."
        return nodes.prose(f"{opening} Rounding may be the cause, {why}")
    if duel is None:
        return nodes.prose(f"At this moment, yours and π **agree** on all of {PAIRS:,} random pairs.")
    said = [
        f"- **{name}:** {verdicts.verdict(handler, duel)}. {verdicts.reason(handler, duel)}"
        for name, handler in (("Yours", moment.yours), ("π", moment.pi))
    ]
    return nodes.prose("\n".join([f"{opening} **Pair A** is {pair_text(duel)}.", *said]))


def _twins(moment: Verdicts, twins: tuple[Duel, Duel] | None, is_mixed: bool) -> Node | None:
    if twins is None and not is_mixed:
        return None
    if twins is None:
        return nodes.prose(
            "In the hatched part, **pairs at one place get different verdicts**. Either your verdict depends"
            " on more than y and z, or rounding decides it."
        )
    opening = "**Your verdict depends on more than y and z**, so no one colouring can show it."
    said = (f"- {pair_text(each)}: {verdicts.verdict(moment.yours, each)}." for each in twins)
    return nodes.prose("\n".join([f"{opening} Both of these pairs lie at [B]{{differs}}:", *said]))
