"""Show the surface that infeasible members feel, and the slope at which a false bottom opens in it."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.landscape.layout import layout
from chtcore.ui.landscape.settings import MOTION, PROBLEM, RESTARTS, SEED, SHAPE, budget_setting
from chtcore.ui.views.known_optima import find_optimum
from chtcore.ui.views.problem_picker import choose_problem
from chtcore.ui.views.site import open_page
from chtcore.ui.views.slice_picker import AXES, choose_axes

with open_page("landscape") as page:
    page.introduce(
        "The critical slope",
        "An infeasible member rolls downhill on its total **f\u00a0+\u00a0ϑ/e**: its objective plus a charge"
        " for its violation. The tolerance ξ sets the slope e, and so the charge. **Move\u00a0ξ**, and watch"
        f" the lowest point. [The lesson explains]({link('lesson', chapter='slope')}).",
    )
    chosen = choose_problem(page, PROBLEM, clears=("xi", "budget", *RESTARTS, *AXES))
    axes, axes_controls = choose_axes(page, chosen.problem)
    settings = page.each(SHAPE, MOTION, SEED, budget_setting(chosen.problem))
    page.add(
        nodes.box("toolbar", *chosen.controls, nodes.box("toolbar after-figure", *settings, *axes_controls))
    )
    optimum, status = find_optimum(page, chosen.problem, chosen.code)
    if optimum is None:
        waiting = nodes.plain("Looking for this problem's optimum, where the slope is measured.")
        page.add(nodes.readout(waiting, status))
    elif optimum.critical is None:
        page.add(nodes.readout(nodes.plain(f"{optimum.fault} Choose another problem.")))
    else:
        page.add(layout(page, chosen, optimum, axes))
