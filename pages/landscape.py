"""Show the surface that infeasible members feel, and the slope at which a false bottom opens in it."""

from dataclasses import replace

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.landscape.layout import layout
from chtcore.ui.pages.landscape.settings import MOTION, PROBLEM, RESTARTS, SEED, SHAPE, budget_setting
from chtcore.ui.parts.choosing.problems import choose_problem
from chtcore.ui.parts.choosing.slices import AXES, choose_axes
from chtcore.ui.parts.runs.known_optima import find_optimum
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import OBJECTIVE, PRICE, VIOLATION

LEAD = (
    f"Designs roll down to the lowest total: {OBJECTIVE} plus {PRICE} times {VIOLATION}. **Move the"
    f" tolerance**, and watch the bottom. [More in the lesson]({link('lesson', chapter='slope')})."
)

with open_page("landscape") as page:
    chosen = choose_problem(page, PROBLEM, clears=("xi", "budget", *RESTARTS, *AXES))
    axes, axes_controls = choose_axes(page, chosen.problem)
    settings = page.each(SHAPE, MOTION, SEED, budget_setting(chosen.problem))
    toolbar = nodes.box("toolbar", *settings, *axes_controls)
    screen = Screen(LEAD, [], more=[page.fold("Problem, view and run", *chosen.controls, toolbar)])
    try:
        optimum, status = find_optimum(page, chosen.problem, chosen.code)
        if optimum is None:
            waiting = nodes.plain("Looking for this problem's optimum, where the slope is measured.")
            screen = replace(screen, figure=[nodes.readout(waiting, status)])
        elif optimum.critical is None:
            fault = nodes.plain(f"{optimum.fault} Choose another problem.")
            screen = replace(screen, figure=[nodes.readout(fault)])
        else:
            screen = layout(page, screen, chosen, optimum, axes)
    finally:  # the controls must stand even if this problem cannot be drawn
        page.add(screen.node("The critical price", "landscape"))
