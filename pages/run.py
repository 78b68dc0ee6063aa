"""Watch up to four techniques solve one problem, from the same first population."""

from dataclasses import replace

from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice, Toggle
from chtcore.ui.pages.run import panels
from chtcore.ui.pages.run.exports import exports_fold
from chtcore.ui.pages.run.opening import FIRST_SHOWN, PROBLEM, RUN
from chtcore.ui.pages.run.panels import DUEL, STAGE
from chtcore.ui.pages.run.playback import FRAME, contest_of, play
from chtcore.ui.pages.run.slope import slope_panels
from chtcore.ui.parts.choosing.problems import choose_problem
from chtcore.ui.parts.choosing.run_settings import (
    BUDGET,
    KIND,
    METHODS,
    OPTIMISER,
    RESTARTS,
    SEED,
    expert_folds,
    read_method,
)
from chtcore.ui.parts.choosing.slices import AXES, choose_axes
from chtcore.ui.parts.choosing.techniques import carry_techniques, labels_of, take_grid
from chtcore.ui.parts.map.population import coordinates_chart
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import TECHNIQUE

FOLLOW = Toggle("follow", "Zoom in as the population gathers", True)
OPENING = {"problem": PROBLEM, FOLLOW.name: "0", FRAME.name: str(FIRST_SHOWN)}

LEAD = f"Each {TECHNIQUE} searches from the same first designs. Press **Play**, and follow their dots."
FALLING = (
    "On the tour, the price was 1 ÷ ξ. To suit any units, π replaces that 1 by a scale, which it takes from"
    " its population. It lowers ξ as the run goes on."
)
CURVES = (
    "A thick curve is the best point's, and a thin one the population's median. The best point is judged by"
    " violation first, so its distance from the optimal f can rise. A distance below 10⁻⁸ is drawn at 10⁻⁸."
)
WEIGHTED = " Where the table says “weighted”, that median gives each constraint a weight."
NO_POPULATION = (
    "auto settled this problem exactly, with linear programming, so it has no population to show. Add π"
    " under Techniques, and choose its duels, to watch one."
)

with open_page("run") as page:
    page.open_on(OPENING)
    take_grid(page)
    chosen = choose_problem(page, "G06", clears=(*RESTARTS, *AXES), opening=PROBLEM)
    problem, budget, seed, labels = chosen.problem, page[BUDGET], page[SEED], labels_of(page[METHODS])
    carry_techniques(page, page[METHODS] if METHODS.name in page.params else ())
    focus_label = "Follow" if page[OPTIMISER] == "cma" else "Duels of"
    focus = Choice("focus", focus_label, page[METHODS][0], labels, clears=(DUEL, STAGE))
    axes, axes_controls = choose_axes(page, problem)
    dials = [replace(chosen.controls[0], default=None), *chosen.controls[1:], METHODS.control(page)]
    view = nodes.box(
        "toolbar",
        *page.each(SEED, BUDGET),
        *axes_controls,
        page.control(FOLLOW) if problem.dim == 2 else None,
    )
    figure: list[Node | None] = []
    said: list[Node | None] = []
    more: list[Node | None] = [page.fold("Seed, budget and view", view), *expert_folds(page)]
    # The screen is added first, so that its controls stand even if this problem cannot be run.
    page.add(Screen(LEAD, figure, dials, said, more=more).node("Watch it run", "run"))

    methods = {name: read_method(page, name, problem) for name in labels}
    labelled = {labels[name]: method for name, method in methods.items()}
    contest = contest_of(problem, labelled, budget, seed, labels[page[focus]], page[FOLLOW], axes)
    playback = play(page, contest, chosen.code, RUN, DUEL in page.params or page.action in ("walk", "csv"))
    player, shown = playback.player(page, clears=(DUEL, STAGE)), panels.map_view(page, playback)
    walk = panels.read_walk(page, playback, shown)
    objective, violation, tolerance, feasible_share = playback.curves()
    is_exact = (
        playback.results
        and playback.results[contest.focus].proven
        and not playback.moments[-1].has_population
    )
    figure += panels.main_figure(playback, shown, walk), player
    said += (
        nodes.plain(NO_POPULATION, "answer") if is_exact else None,
        panels.story(page, walk) if walk else nodes.Panel([], "standing", role="summary"),
        nodes.plain(FALLING, "small") if "pi" in labels and page[KIND] != "constant" and not walk else None,
        nodes.plain(chosen.note, "small") if chosen.note else None,
    )
    coordinates = coordinates_chart(problem, f"Every variable, one line for each member of {contest.focus}")
    is_weighted = any(each.is_weighted for each in playback.moments)
    more[:0] = (
        nodes.fold("The critical price, as it is estimated", *slope_panels(playback), opened=True)
        if contest.estimating
        else None,
        panels.duels_fold(playback, walk, page.control(focus)),
        nodes.fold(
            "Progress over the run",
            panels.progress_panel(objective, tolerance if playback.has_tolerance else None),
            *(ChartView(each, "curves", painted=True, role="curve") for each in (violation, feasible_share)),
            nodes.plain(CURVES + WEIGHTED if is_weighted else CURVES, "small"),
            nodes.Panel([], "standings", role="standings"),
        ),
        nodes.fold("Every variable", ChartView(coordinates, role="coordinates")) if problem.dim > 2 else None,
    )
    more.append(exports_fold(page, chosen, methods, playback))
