"""Run the grid that is on show: its duels, its tally of seeds, and the tallies of all the other grids."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import numpy as np

from chtcore.handlers import RankCriterion
from chtcore.handlers.names import handler_named, method_name
from chtcore.method import Grid, Schedule
from chtcore.problems import Problem
from chtcore.search.lockstep import tally
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Toggle
from chtcore.ui.pages.plane.settings import BY_HAND
from chtcore.ui.parts.choosing.problems import Chosen, choose_problem, problem_settings
from chtcore.ui.parts.choosing.techniques import carry_techniques
from chtcore.ui.parts.plane.duels import duels_chart
from chtcore.ui.parts.plane.pair import ALPHA, BETA
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.known_optima import find_optimum
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, SEEDS
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import tally_of
from chtcore.ui.parts.words.phrases import Words

KINDS = {"fixed": "Fixed cuts", "duels": "Cuts that follow the duels"}
KIND = Choice(
    "follow", "In a run, the cuts", "fixed", {"fixed": "Stay fixed", "duels": "Follow the duels"}, True
)
ALL_GRIDS = Toggle("all", "Run all 98 grids", False)
COUNTS = range(ALPHA.high + 1)
MOST_VARIABLES, SAMPLES, BATCH, MOST_TALLIES = 30, 1000, 5, 2000
METHOD = (
    "A run succeeds at a feasible point within {margin:g} of the optimum, in at most {generations}"
    " generations. With fixed cuts, ξ falls to 0 from the value on show, and Δf and ϑ̄ are measured on 1,000"
    " random points. Cuts that follow the duels are our extension: they part each generation's duels into"
    " equal shares, and use no ξ and no line."
)

Tallies = dict[str, Floats]  # for each method, the generation at which each seed succeeded


# A class tries the same few settings, so its readers share what has been worked out.
@lru_cache(16)
def _shared_tallies(code: str) -> Tallies:
    return {}


@lru_cache(100)
def _shared_frames(code: str, method: str) -> dict[int, Frame | str]:
    return {}


def method_of(grid: Grid, kind: str, is_placed: bool = False) -> str:
    if kind == "duels":
        return method_name(RankCriterion(grid.alpha, grid.beta, cuts="duels"))
    handler = RankCriterion(grid.alpha, grid.beta, grid.eta, Schedule(xi_max=grid.xi), samples=SAMPLES)
    if is_placed:
        y_cuts = [float(f"{cut / grid.f_range:.6g}") for cut in grid.y_cuts]
        z_cuts = [float(f"{cut / grid.xi / grid.v_max:.6g}") for cut in grid.z_cuts]
        handler = replace(handler, y_cuts=y_cuts, z_cuts=z_cuts)
    return method_name(handler)


def generations_for(problem: Problem) -> int:
    return 200 if problem.dim <= 2 else 600


def tallying(problem: Problem, target: float, methods: list[str]) -> Iterator[tuple[str, Floats] | None]:
    """A large problem's seeds go a few at a time, so that the page can answer in between."""
    size = len(SEEDS) if problem.dim <= 2 else BATCH
    for method in methods:
        found = []
        for first in range(0, len(SEEDS), size):
            found.append(tally(problem, method, target, generations_for(problem), SEEDS[first:][:size]))
            yield None
        yield method, np.concatenate(found)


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
        known, status = _tallies(page, chosen, [method, *others.values()])
    except InputError as error:
        known, status = {}, nodes.plain(str(error))
    if method in known:
        outcome, stale = _outcome(page, chosen, method, known[method])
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
        nodes.prose(f"{note} [Watch this grid beside π]({watch}).", "small"),
    )
    return nodes.box("stack grid-run", *beside), fold


def _tallies(page: Page, chosen: Chosen, methods: list[str]) -> tuple[Tallies, Node | None]:
    """Return the tallies that are known, and the status of the work on the others."""
    problem = chosen.problem
    if problem.dim > MOST_VARIABLES:
        raise InputError(f"This page runs up to {MOST_VARIABLES} variables. Choose fewer, or use Run.")
    if len(known := _shared_tallies(chosen.code)) > MOST_TALLIES:
        _shared_tallies.cache_clear()
    missing = [each for each in dict.fromkeys(methods) if each not in known]
    if not missing or not page.has_rested((chosen.code, methods)):
        return known, None
    best = problem.best_f
    if best is None:
        optimum, status = find_optimum(page, problem, chosen.code)
        if optimum is None:
            return known, status
        if (values := problem.evaluate(optimum.x)).violation[0] > 0:
            raise InputError(
                "A search found no feasible point, so no run can succeed. Choose another problem."
            )
        best = values.f.item()
    work = partial(
        tallying, problem, best + (-SUCCESS_MARGIN if problem.maximize else SUCCESS_MARGIN), missing
    )
    if problem.dim <= 2 and len(missing) == 1:  # this is over before a worker could have started
        known.update(filter(None, work()))
        return known, None
    job, status = page.live_job((chosen.code, methods), work)
    known.update(job.items)
    return known, status


def _outcome(page: Page, chosen: Chosen, method: str, firsts: Floats) -> tuple[Node, Node]:
    """Return the run, and a still of it. That stands in during a drag, which playing would slow."""
    problem, frames = chosen.problem, _shared_frames(chosen.code, method)
    solved, generations = firsts[firsts < np.inf], generations_for(problem)
    middle = int(np.argsort(firsts, kind="stable")[len(firsts) // 2])
    last = max(int(min(firsts[middle], generations)), 1)
    film = DuelFilm(problem, handler_named(method), SEEDS[middle], generations, last)
    shown = sorted({max(round(last * moment / ROUNDS), 1) for moment in MOMENTS})

    def frame(index: int) -> Frame | str:
        """JSON takes far less memory. The last frame stays an object, since it is also the poster."""
        if index not in frames:
            made = Frame(
                f"Generation {shown[index]}", {"duels": ChartState(film.plane(shown[index]).marks())}
            )
            frames[index] = (
                made if index == len(shown) - 1 else json.dumps(made.data(), separators=(",", ":"))
            )
        return frames[index]

    text = f"**{len(solved)} of {len(firsts)}** runs find the optimum"
    if len(solved):
        text += f", in {np.median(solved):.0f} generations at the median"
    plane = ChartView(
        duels_chart("This grid judging a search", problem.maximize), "live-duels", bare=True, role="duels"
    )
    identity, result = (method, problem.title, last), tally_of(len(solved), len(firsts), text + ".")
    player = brief_player(page, Words.common(), identity, frame, len(shown), is_dragged=not page.is_opening)
    still = replace(player, id="still", first=0, frames=[], poster=frame(len(shown) - 1), autoplay=False)
    return nodes.box("stack", plane, player, result), nodes.box("stack stale", plane, still, result)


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
