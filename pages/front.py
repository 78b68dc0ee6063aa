"""Watch π and the feasibility rules search for the trade-offs between several objectives."""

from chtcore.problems.teaching import TEACHING
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.front.opening import SEARCHES
from chtcore.ui.pages.front.searches import MOMENTS, joined, searching
from chtcore.ui.pages.front.settings import BUDGET, CABIN, METHODS, REPAIR, RESTARTS, SEED, examples
from chtcore.ui.pages.front.view import FrontView, shown, shown_so_far
from chtcore.ui.parts.choosing.front_design import PAIRS
from chtcore.ui.parts.choosing.problems import choose_front_problem
from chtcore.ui.parts.choosing.slices import AXES, choose_axes
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.screen import Screen

LEAD = "With several objectives, no one design is best. **Click a point** to see its design."
ABOUT = f"""
One design **dominates** another if it is no worse in any objective, and better in one. The feasible designs
that nothing dominates are the **front**: along it, every gain in one objective costs something in another.

Both searches start from the same designs, and differ only in how they judge infeasible ones. The feasibility
rules look at the violation alone, so on an equality they stay near the first places that they hit.
[π]{{pi}} adds a price for the violation to each objective, and then asks which design dominates. So its
designs can slide along the constraint to the front. With repair added, both techniques do about equally well.

The paper gives no π for several objectives, so **this extension is ours**.
[The lesson]({link("lesson", chapter="objectives")}) shows where the paper stops, and you can
[type a problem of your own]({link("problem")}).
"""

with open_page("front") as page:
    name, chosen = choose_front_problem(page, examples(), CABIN, clears=(*RESTARTS, *AXES, "pair"))
    problem, names = chosen.problem, chosen.problem.objective_names
    axes, axes_controls = choose_axes(page, problem)
    pairs = {f"{a + 1}-{b + 1}": f"{names[a]} and {names[b]}" for a, b in PAIRS[problem.objectives]}
    pair = Choice("pair", "Objectives shown", "1-2", pairs)
    others = page.each(SEED, BUDGET, REPAIR)
    if len(pairs) > 1:
        others.append(page.control(pair))
    more = [
        page.fold(
            "Problem, seed and budget", *chosen.controls, nodes.box("toolbar", *others, *axes_controls)
        ),
        nodes.fold("How the two searches work", nodes.prose(ABOUT, "about-fronts")),
    ]
    screen = Screen(LEAD, [], more=more)

    settings = METHODS[page[REPAIR]], page[BUDGET], page[SEED]
    key, status = repr((chosen.code, *settings)), None
    if (searches := SEARCHES.of(key)) is None:
        job, status = page.live_job(key, lambda: searching(problem, *settings), MOMENTS, "steps")
        searches = joined(job.items)
    if name == CABIN:  # a formula's names cannot hold spaces or units
        problem._names, problem.objective_names = TEACHING["cabin"].names, ["cost (€)", "floor space (m²)"]
    goals = [problem.dim + int(each) - 1 for each in page[pair].split("-")]
    columns = {"map": [min(each, problem.dim - 1) for each in axes], "objectives": goals}
    scene = FrontView(problem, searches, columns)
    screen = shown_so_far(screen, scene, status) if status else shown(page, screen, scene, key, name == CABIN)
    page.add(screen.node("Trade-offs", "front"))
