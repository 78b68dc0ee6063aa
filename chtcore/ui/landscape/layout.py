"""Read the Landscape page's settings, and lay out its figures, its player and its side panel."""

import math
from functools import partial

from chtcore.checks import InputError
from chtcore.problems import Problem
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number, Whole
from chtcore.ui.landscape import view, wording
from chtcore.ui.views.optimum import Optimum
from chtcore.ui.views.problem_picker import Chosen
from chtcore.ui.views.surface_run import FRAME, SurfaceRun, recorded

RESTARTS = (FRAME.name,)
SHAPE = Choice("shape", "Surface", "contours", {"contours": "Contours", "solid": "3-D"}, buttons=True)
MOTION = Choice(
    "motion",
    "During the run, ξ",
    "holds",
    {"holds": "Holds still", "falls": "Falls"},
    buttons=True,
    clears=RESTARTS,
)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.", clears=RESTARTS)
TRIES = {"Too lax": 1.8, "Just below critical": 0.8, "Very strict": 0.01}  # shares of the critical tolerance
LAST_SHARE = 0.25  # a falling tolerance ends at this share of the critical one, or of its start


def budget_setting(problem: Problem) -> Whole:
    default = min(1200 * max(problem.dim, 2) ** 2, 200_000)
    return Whole(
        "budget", "Budget", default, 400, 500_000, help="Evaluations, up to 500,000.", clears=RESTARTS
    )


def layout(page: Page, chosen: Chosen, optimum: Optimum, axes: tuple[int, int]) -> Node:
    found, is_falling = optimum.critical, page[MOTION] == "falls"
    assert found is not None
    scenery = _scenery(page, optimum, axes)
    f_range, v_max = scenery.scales
    critical = found.tolerance(f_range, v_max) if math.isfinite(found.slope) else 0.5
    if not 1e-30 < critical < 1e30:
        raise InputError("This problem's values span too many powers of ten to draw. Narrow its bounds.")
    tries = {label: float(f"{share * critical:.2g}") for label, share in TRIES.items()}
    ends = float(f"{critical / 200:.1g}"), float(f"{5 * critical:.1g}")
    label = "Tolerance ξ" + " at the start" * is_falling
    tolerance = Number("xi", label, tries["Too lax"], *ends, log=True, clears=RESTARTS)
    xi = page[tolerance]
    slope = xi * v_max / f_range

    last_slope = LAST_SHARE * min(slope, found.slope) if is_falling else slope
    budget = page[budget_setting(chosen.problem)]
    (run,) = recorded(page, SurfaceRun(chosen.problem, chosen.code, slope, last_slope, budget, page[SEED]))
    player = run.player(page, f"{scenery.side}{axes}", partial(view.frame, scenery, run), autoplay=is_falling)

    headline, sentence = wording.prediction(found, slope, bool(chosen.problem.box.discrete.any()))
    buttons = [
        nodes.Button(
            text, {"xi": to, FRAME.name: None}, style="quiet", pressed=to == xi, glides=not is_falling
        )
        for text, to in tries.items()
    ]
    side = nodes.box(
        "stack landscape-side",
        page.control(tolerance),
        nodes.box("row tight", *buttons) if math.isfinite(found.slope) else None,
        nodes.readout(
            nodes.plain("At the start", "small") if is_falling else None,
            nodes.prose(headline, "verdict"),
            nodes.prose(sentence, "reason"),
        ),
        nodes.prose(wording.formulas(found, xi, scenery.scales)),
        nodes.prose(f"{wording.notes(found, critical, scenery.source_of_scales)} {chosen.note}", "small"),
    )
    return nodes.box(
        "landscape-layout",
        nodes.box("landscape-figures", *view.figures(scenery, slope)),
        nodes.box("stack landscape-player", player, nodes.Box([], "moment", is_live=True, role="moment")),
        side,
    )


def _scenery(page: Page, optimum: Optimum, axes: tuple[int, int]) -> view.Scenery:
    flat = view.MOVING_SIDE if page[MOTION] == "falls" else view.FLAT_SIDE
    side = view.SOLID_SIDE if page[SHAPE] == "solid" else flat
    kept: view.Scenery | None = page.kept("scenery")
    if kept is None or (kept.optimum, kept.axes, kept.side) != (optimum, axes, side):
        page.keep("scenery", kept := view.Scenery(optimum, axes, side))
    return kept
