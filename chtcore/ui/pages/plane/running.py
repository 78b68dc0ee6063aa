"""Lay out the run of the grid that is on show, and the table of how all the other grids do."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from chtcore.handlers import RankCriterion
from chtcore.handlers.names import method_name
from chtcore.method import Grid, Schedule
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Toggle
from chtcore.ui.pages.plane.playback import typical_run
from chtcore.ui.pages.plane.settings import BY_HAND
from chtcore.ui.pages.plane.tallies import Tallies, generations_for, tallies
from chtcore.ui.parts.choosing.problems import choose_problem, problem_settings
from chtcore.ui.parts.choosing.techniques import carry_techniques
from chtcore.ui.parts.plane.pair import ALPHA, BETA
from chtcore.ui.parts.runs.outcome import SEEDS

KINDS = {"fixed": "Fixed cuts", "duels": "Cuts that follow the duels"}
KIND = Choice(
    "follow", "In a run, the cuts", "fixed", {"fixed": "Stay fixed", "duels": "Follow the duels"}, True
)
ALL_GRIDS = Toggle("all", "Run all 98 grids", False)
COUNTS = range(ALPHA.high + 1)
SAMPLES = 1000
METHOD = (
    "A run succeeds at a feasible point within {margin:g} of the optimum, in at most {generations}"
    " generations. With fixed cuts, ξ falls to 0 from the value on show, and Δf and ϑ̄ are measured on 1,000"
    " random points. Cuts that follow the duels are our extension: they part each generation's duels into"
    " equal shares, and use no ξ and no line."
)


def method_of(grid: Grid, kind: str, is_placed: bool = False) -> str:
    if kind == "duels":
        return method_name(RankCriterion(grid.alpha, grid.beta, cuts="duels"))
    handler = RankCriterion(grid.alpha, grid.beta, grid.eta, Schedule(xi_max=grid.xi), samples=SAMPLES)
    if is_placed:
        y_cuts = [float(f"{cut / grid.f_range:.6g}") for cut in grid.y_cuts]
        z_cuts = [float(f"{cut / grid.xi / grid.v_max:.6g}") for cut in grid.z_cuts]
        handler = replace(handler, y_cuts=y_cuts, z_cuts=z_cuts)
    return method_name(handler)


def running(page: Page, grid: Grid) -> tuple[Node, Node]:
    """Return the panel beside the plane, and the fold with every grid's tally."""
    chosen = choose_problem(page, "cabin_exact")
    method = method_of(grid, page[KIND], page[BY_HAND])
    if page.params.keys() & {ALPHA.name, BETA.name, KIND.name}:
        carry_techniques(page, [method, "pi"])
    others = {
        (kind, alpha, beta): method_of(Grid(alpha, beta, grid.eta, grid.xi), kind)
        for kind, alpha, beta in (product(KINDS, COUNTS, COUNTS) if page[ALL_GRIDS] else ())
    }
    try:
        known, status = tallies(page, chosen, [method, *others.values()])
    except InputError as error:
        known, status = {}, nodes.plain(str(error))
    if method in known:
        outcome, stale = typical_run(page, chosen, method, known[method])
        page.keep("grid's run", stale)
    else:
        outcome = page.kept("grid's run") or nodes.box("stack stale")
    watch = link("run", **problem_settings(page, "cabin_exact"), methods=f"{method},pi", follow=0, frame=0)
    beside = [outcome, None if method in known else status, *chosen.controls, page.control(KIND)]
    tables = [_table(page, kind, others, known) for kind in KINDS if others]
    note = METHOD.format(margin=SUCCESS_MARGIN, generations=generations_for(chosen.problem))
    fold = page.fold(
        "Which grids work?",
        page.control(ALL_GRIDS),
        status if method in known else None,
        *tables,
        nodes.prose(note, "small"),
        nodes.box("row", nodes.anchor(watch, "Watch this grid beside π", "button quiet")),
    )
    return nodes.box("stack grid-run", *beside), fold


def _table(page: Page, kind: str, methods: Mapping[tuple[str, int, int], str], known: Tallies) -> Node:
    def cell(alpha: int, beta: int) -> nodes.Cell:
        if (firsts := known.get(methods[kind, alpha, beta])) is None:
            return "…"
        count = int((firsts < np.inf).sum())
        changes = {ALPHA.name: alpha, BETA.name: beta, KIND.name: kind, BY_HAND.name: None}
        is_chosen = (page[KIND], page[ALPHA], page[BETA]) == (kind, alpha, beta) and not page[BY_HAND]
        return nodes.Button(str(count), changes, style=f"share-{(count + 4) // 7}", pressed=is_chosen)

    rows = [[f"β = {beta}", *(cell(alpha, beta) for alpha in COUNTS)] for beta in reversed(COUNTS)]
    title = f"{KINDS[kind]}: runs of {len(SEEDS)} that succeed"
    table = nodes.table(title, ["α =", *map(str, COUNTS)], rows, "success")
    return nodes.box("", nodes.plain(title, "hue"), table)
