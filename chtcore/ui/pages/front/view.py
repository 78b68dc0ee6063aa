"""Show two searches on the map and among the objectives, and once they end the design that is picked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Chart, Trace, dot
from chtcore.figures.palette import STYLES, colour
from chtcore.problems import Problem
from chtcore.support.arrays import Floats, Ints
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame, Legend, Player
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.front.coverage import are_dominated, hypervolume_shares
from chtcore.ui.pages.front.searches import MOMENTS, Search
from chtcore.ui.pages.front.settings import FRAME
from chtcore.ui.parts.choosing.front_design import POINT, design_table, middle_of, pick_point
from chtcore.ui.parts.map.cabin import cabin_card
from chtcore.ui.parts.map.front import objectives_chart, point_marks, ring_at, variables_chart, window_around
from chtcore.ui.parts.runs.player import player
from chtcore.ui.parts.words.screen import Screen

LOOKS = {"π": STYLES["pi"], "Feasibility rules": STYLES["rules"]}
_KEYS = {"best designs under π": STYLES["pi"], "best under the feasibility rules": STYLES["rules"]}
_FINDERS = "π", "the feasibility rules"
_FRONTS = [dot(None, colour(s.hue), s.symbol, 9, name) for name, s in _KEYS.items()]
KEY = Legend("", [*_FRONTS, dot(None, colour("muted", 0.35), size=6, name="all others, while it runs")])
COVERED = (
    "How much of the best trade-offs it covers, where both together cover 100%. The measure is the"
    " hypervolume."
)
CABIN_RULE = (
    "A feasible cabin loses exactly 600 W of heat: that is the green line. Thick walls take up its floor."
)
SO_FAR = (
    "These are partial results. Each search has spent {:,} evaluations so far. When they end, click a"
    " point to see its design."
)
MOVING = "The front of {} was still moving late in the run. A larger budget is likely to find better designs."
NO_DESIGN = "Neither search found a feasible design, so there is no front. Raise the budget, or add repair."


@dataclass(frozen=True)
class FrontView:
    """`columns` says which two columns of a moment's tables each chart shows, by the chart's role."""

    problem: Problem
    searches: list[Search]
    columns: dict[str, list[int]]

    @property
    def members(self) -> Floats:
        return np.vstack([each.moments[-1].members for each in self.searches])

    @property
    def fronts(self) -> list[Floats]:
        return [each.moments[-1].front for each in self.searches]

    @property
    def costs(self) -> list[Floats]:
        """Each front's objectives, all to be minimised."""
        values = (front[:, self.problem.dim :] for front in self.fronts)
        return [np.where(self.problem.maximize, -each, each) for each in values]

    @cached_property
    def offered(self) -> Ints:
        """The rows of both fronts that neither front dominates, by the first objective."""
        costs = np.vstack(self.costs)
        kept = np.flatnonzero(~are_dominated(costs))
        return kept[np.unique(costs[kept], axis=0, return_index=True)[1]]

    def frame(self, index: int, ringed: Floats | None = None) -> Frame:
        moments = [each.moments[index] for each in self.searches]
        numbers = np.zeros(sum(len(each.front) for each in moments), int)
        if index == MOMENTS - 1:
            numbers[self.offered] = 1 + np.arange(len(self.offered))
        charts = {}
        for role, columns in self.columns.items():
            faint, solid = list[Trace](), list[Trace]()
            parts = np.split(numbers, [len(moments[0].front)])
            for moment, look, own in zip(moments, LOOKS.values(), parts, strict=True):
                # Grey squares are larger and lie beneath, so that both fronts show where they coincide.
                size, front = 7 if look == STYLES["pi"] else 11, moment.front[:, columns]
                faint.append(point_marks(moment.members[:, columns], look, 6, 0.3))
                solid[:0] = [
                    point_marks(front[own == 0], look, size),
                    point_marks(front[own > 0], look, size, numbers=own[own > 0].tolist()),
                ]
            # A frame is painted over the chart's own marks, so the ring must be a part of it.
            ring = [] if ringed is None else [ring_at(ringed[columns])]
            charts[role] = ChartState(faint + solid + ring)
        budget = self.searches[0].moments[-1].evaluations
        return Frame(f"{moments[0].evaluations:,} of {budget:,} evaluations", charts)

    def figures(self, seen: Floats) -> dict[str, Chart]:
        """Return the charts by their roles, with room for the points that are `seen`."""
        problem, (across, up) = self.problem, self.columns["map"]
        first, second = (column - problem.dim for column in self.columns["objectives"])
        return {
            "map": variables_chart(problem, (across, up), seen[:, : problem.dim]),
            "objectives": objectives_chart(problem, (first, second), window_around(seen[:, problem.dim :])),
        }

    def player(self, page: Page, key: str, ringed: Floats | None) -> Player:
        identity = key, self.columns, None if ringed is None else ringed.tolist()
        return player(page, identity, lambda index: self.frame(index, ringed), MOMENTS, FRAME)


def shown_so_far(screen: Screen, scene: FrontView, status: Node) -> Screen:
    """Show the latest moment of searches that have not ended. `status` has their Stop or Resume button."""
    if not scene.searches:
        return replace(screen, figure=[nodes.readout(status, style="front-waiting")])
    latest, figures = scene.frame(-1).charts, scene.figures(np.vstack([scene.members, *scene.fronts]))
    charts = {
        role: ChartView(each, marks=latest[role].marks, painted=role == "map")
        for role, each in figures.items()
    }
    told = nodes.plain(SO_FAR.format(scene.searches[0].moments[-1].evaluations))
    said = [nodes.readout(told, status, style="searching"), _standings(scene, has_ended=False)]
    return _laid_out(screen, charts, None, said)


def shown(page: Page, screen: Screen, scene: FrontView, key: str, is_cabin: bool) -> Screen:
    problem, points = scene.problem, np.vstack(scene.fronts)
    figures = scene.figures(points if len(points) else scene.members)
    design: list[Node | None] = [nodes.plain(NO_DESIGN)]
    ringed = None
    if len(points):
        middle = middle_of(points[scene.offered, problem.dim])
        index, slider = pick_point(page, len(scene.offered), middle, clears=(FRAME.name,))
        ringed = points[row := scene.offered[index]]
        x, f = np.split(ringed, [problem.dim])
        finder = "[π]{pi}" if row < len(scene.fronts[0]) else "[the feasibility rules]{rules}"
        told = _cabin(x, f) if is_cabin else design_table(problem, x, f)
        design = [slider, nodes.prose(f"**The ringed design**, found by {finder}"), told]
    charts = {
        role: ChartView(each, role=role, picks=POINT, painted=role == "map") for role, each in figures.items()
    }
    said = [nodes.box("stack ringed", *design), _standings(scene, has_ended=True)]
    return _laid_out(screen, charts, scene.player(page, key, ringed), said, CABIN_RULE if is_cabin else "")


def _laid_out(
    screen: Screen, charts: dict[str, ChartView], film: Node | None, said: Sequence[Node], rule: str = ""
) -> Screen:
    remark = nodes.plain(rule, "small rule") if rule else None
    on_map = nodes.fold("The designs on the map", charts["map"], remark)
    figure = [nodes.box("", KEY, charts["objectives"]), film]
    return replace(screen, figure=figure, said=said, more=[on_map, *(screen.more or ())])


def _cabin(x: Floats, f: Floats) -> Node:
    told = (
        f"Walls **{x[0]:.1f} cm**, roof **{x[1]:.1f} cm**.\n\nIt costs **€{f[0]:.2f}**, and has"
        f" **{f[1]:.2f} m²** of floor."
    )
    label = f"A cabin with {x[0]:.1f} cm of insulation in its walls, and {x[1]:.1f} cm in its roof."
    return cabin_card(label, x[0], x[1], "pi", told)


def _standings(scene: FrontView, has_ended: bool) -> Node:
    covered = hypervolume_shares(scene.costs)
    bars = [
        nodes.box(
            "stack covered",
            nodes.box("row spread", nodes.plain(name, f"hue hue-{look.hue}"), nodes.plain(f"{share:.0%}")),
            nodes.Span(0, share, f"hue hue-{look.hue}"),
        )
        for (name, look), share in zip(LOOKS.items(), covered, strict=True)
    ]
    warnings = dict.fromkeys(each for search in scene.searches for each in search.warnings)
    moving = [name for name, search in zip(_FINDERS, scene.searches, strict=True) if search.still_moving]
    return nodes.box(
        "stack",
        nodes.heading("How much each search found" if has_ended else "How much each has found so far", 3),
        *bars,
        nodes.plain(COVERED, "small"),
        nodes.plain(MOVING.format(" and of ".join(moving)), "small") if moving and has_ended else None,
        *(nodes.plain(f"Warning: {each}", "notice") for each in warnings),
    )
