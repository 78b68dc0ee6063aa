"""Watch up to four techniques solve one problem, from the same first population."""

from chtcore.figures.chart import Chart
from chtcore.figures.duels import duels_chart
from chtcore.figures.numbers import number
from chtcore.ui import nodes
from chtcore.ui.exports import history_csv, python_script
from chtcore.ui.film import Film, screen
from chtcore.ui.page import Page, file_stem
from chtcore.ui.problem_choice import choose_problem
from chtcore.ui.run_settings import BUDGET, METHODS, SEED, expert_folds, read_method
from chtcore.ui.settings import Choice, Toggle
from chtcore.ui.techniques import TECHNIQUES

FOLLOW = Toggle("follow", "Zoom in as the population gathers", True)

with Page("run") as page:
    page.introduce(
        "Watch it run",
        "Press **Start**. Each trial duels its parent, and [circles]{differs} mark where the feasibility"
        " rules would decide otherwise. Then try [an equality](run?problem=ring), where that matters.",
    )
    chosen = choose_problem(page, "G06", clears=("frame",))
    problem, budget, seed = chosen.problem, page[BUDGET], page[SEED]
    labels = {name: TECHNIQUES.get(name, name) for name in page[METHODS]}
    focus = Choice("focus", "Duels of", page[METHODS][0], labels)
    page.add(nodes.box("toolbar", *chosen.controls, *page.each(METHODS, SEED, BUDGET, focus)))

    methods = {name: read_method(page, name, problem) for name in labels}
    labelled = {labels[name]: method for name, method in methods.items()}
    film, player, job = screen(
        page, Film(problem, labelled, budget, seed, labels[page[focus]], page[FOLLOW], chosen.code)
    )
    theatre = nodes.box(
        "theatre",
        nodes.chart(Chart("Population", "The population is about to be drawn.", []), role="population"),
        nodes.chart(duels_chart(), role="duels"),
        nodes.box("curves", *(nodes.chart(curve, role="curve") for curve in film.curves(len(job.items)))),
    )
    lines = nodes.plain(
        "In the curves, a thick line is the best point so far: the least violating, until one is feasible. A"
        " thin line is the population's median, which may be much nearer the optimum, just outside.",
        "small",
    )
    page.add(
        player,
        theatre,
        nodes.box("standings"),
        lines,
        nodes.plain(chosen.note, "small") if chosen.note else None,
    )

    runs = dict(zip(labels, film.runs.values(), strict=True))
    results = {name: run.result() for name, run in runs.items() if job.done}
    answers = [
        [labels[name], result.message, ", ".join(number(value, 7) for value in result.x)]
        for name, result in results.items()
    ]
    if page.action == "csv" and len(results) == len(runs):
        page.offer(f"{file_stem(problem.name)}-history.csv", history_csv(results))
    elif page.action == "csv":
        page.ask_again("csv")  # the file holds whole runs, so finish them first
    keeping = nodes.fold(
        "Answers, history and Python",
        nodes.table("Final answers", ["Technique", "Result", "Best point"], answers) if answers else None,
        nodes.box("row", nodes.button("Download the history as CSV", action="csv")),
        nodes.code(python_script(chosen.code, methods, budget, seed), "Copy Python that repeats the run"),
    )
    page.add(
        page.control(FOLLOW) if problem.dim == 2 else None,
        nodes.box("stack folds", *expert_folds(page), keeping),
    )
