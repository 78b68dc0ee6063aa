"""Show the surface that infeasible members feel, and the critical slope at which a false bottom
opens in it.
"""

import math
from functools import partial

from chtcore.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.settings import Choice, Number, Whole
from chtcore.ui.landscape import view, wording
from chtcore.ui.views.optimum import OptimumFinder
from chtcore.ui.views.problem_picker import choose_problem
from chtcore.ui.views.site import open_page
from chtcore.ui.views.slice_picker import AXES, choose_axes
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

with open_page("landscape") as page:
    page.introduce(
        "The critical slope",
        "An infeasible member is judged by its objective f plus a charge for its violation ϑ: the total"
        " **f + ϑ/e**. It"
        " rolls downhill on that surface. Move the tolerance ξ, which sets the slope e. [The lesson"
        f" explains]({link('lesson', chapter='slope')}).",
    )
    chosen = choose_problem(page, "cabin_exact", clears=("xi", "budget", *RESTARTS, *AXES))
    problem = chosen.problem
    axes, axes_controls = choose_axes(page, problem)
    budget = Whole(
        "budget",
        "Budget",
        min(1200 * max(problem.dim, 2) ** 2, 200_000),
        400,
        500_000,
        help="Evaluations, up to 500,000.",
        clears=RESTARTS,
    )
    page.add(nodes.box("toolbar", *chosen.controls, *page.each(SHAPE, MOTION, SEED, budget), *axes_controls))

    finder = OptimumFinder.of(page, problem, chosen.code)
    status = page.live_job(chosen.code, finder.locating)[1] if finder.found is None else None
    if (optimum := finder.found) is None:
        page.add(
            nodes.readout(
                nodes.plain("Looking for this problem's optimum, where the slope is measured."), status
            )
        )
    elif (found := optimum.critical) is None:
        page.add(nodes.readout(nodes.plain(f"{optimum.fault} Choose another problem.")))
    else:
        is_falling = page[MOTION] == "falls"
        side = (
            view.SOLID_SIDE if page[SHAPE] == "solid" else view.MOVING_SIDE if is_falling else view.FLAT_SIDE
        )
        scenery: view.Scenery | None = page.kept("scenery")
        if scenery is None or (scenery.optimum, scenery.axes, scenery.side) != (optimum, axes, side):
            page.keep("scenery", scenery := view.Scenery(optimum, axes, side))
        f_range, v_max = scenery.scales
        critical = found.tolerance(f_range, v_max) if math.isfinite(found.slope) else 0.5
        if not 1e-30 < critical < 1e30:
            raise InputError("This problem's values span too many powers of ten to draw. Narrow its bounds.")
        tries = {label: float(f"{share * critical:.2g}") for label, share in TRIES.items()}
        ends = float(f"{critical / 200:.1g}"), float(f"{5 * critical:.1g}")
        tolerance = Number(
            "xi",
            "Tolerance ξ" + " at the start" * is_falling,
            tries["Too lax"],
            *ends,
            log=True,
            clears=RESTARTS,
        )
        xi = page[tolerance]
        slope = xi * v_max / f_range
        last_slope = LAST_SHARE * min(slope, found.slope) if is_falling else slope
        run = recorded(page, SurfaceRun(problem, chosen.code, slope, last_slope, page[budget], page[SEED]))
        player = run.player(page, f"{side}{axes}", partial(view.frame, scenery, run), autoplay=is_falling)

        headline, sentence = wording.prediction(found, slope)
        buttons = [
            nodes.Button(
                label,
                {"xi": value, FRAME.name: None},
                style="quiet",
                pressed=value == xi,
                glides=not is_falling,
            )
            for label, value in tries.items()
        ]
        notes = [
            "The critical slope e\\* is 1 over the largest gain, which is a Lagrange multiplier. Δf and"
            " ϑ̄ are the range of f and the largest violation, measured over the box.",
            "The paper keeps ξ at or below 1, so here it would always be safe." * (critical > 1),
            "The multipliers are degenerate here, so e\\* is only a guide." * found.degenerate,
            chosen.note,
        ]
        page.add(
            nodes.box(
                "landscape-layout",
                nodes.box("landscape-figures", *view.figures(scenery, slope)),
                nodes.box(
                    "stack landscape-player", player, nodes.Box([], "moment", is_live=True, role="moment")
                ),
                nodes.box(
                    "stack landscape-side",
                    page.control(tolerance),
                    nodes.box("row tight", *buttons) if math.isfinite(found.slope) else None,
                    nodes.readout(
                        nodes.plain("At the start", "small") if is_falling else None,
                        nodes.prose(headline, "verdict"),
                        nodes.prose(sentence, "reason"),
                    ),
                    nodes.prose(wording.formulas(found, xi, scenery.scales)),
                    nodes.prose(" ".join(notes), "small"),
                ),
            )
        )
