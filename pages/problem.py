"""Type a problem, see it typeset and drawn, and solve it."""

from dataclasses import replace

from chtcore.problems.typed import ProblemError, to_python, to_toml
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.page import file_stem
from chtcore.ui.kit.settings import Toggle, Whole
from chtcore.ui.pages.problem.answer import answer, solving
from chtcore.ui.pages.problem.drawings import drawings
from chtcore.ui.pages.problem.form import SOLVE, read_form
from chtcore.ui.pages.problem.front import finding_front, front_answer
from chtcore.ui.parts.choosing.drawing import drawn_fields
from chtcore.ui.parts.choosing.front_design import POINT
from chtcore.ui.parts.choosing.own_link import OWN, own_settings
from chtcore.ui.parts.runs.stepping import best_method
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.mistakes import mistake

HAS_SCIPY = best_method() == "auto"
WITHOUT_SCIPY = "The installed app, `cht`, solves hard problems faster than a browser can."
BUDGET = Whole(
    "budget",
    "Budget",
    500_000 if HAS_SCIPY else 20_000,
    100,
    2_000_000,
    help="At most this many evaluations, up to 2,000,000.",
)
FRONT_BUDGET = replace(BUDGET, default=30_000, clears=(POINT,))
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.", clears=(POINT,))
IS_SOLVING = Toggle(SOLVE, "Solve", False)
WATCHED_BUDGET = 50_000  # Run's plain DE needs more than its default to finish a problem with an equality

with open_page("problem", has_draft=True) as page:
    page.introduce(
        "Your problem",
        "Change a number and watch the [feasible region]{feasible} move, then press **Solve**. Nothing needs"
        " tuning.",
    )
    prepared, form = read_form(page)
    side: list[nodes.Node | None] = []
    # The form is added first, so that it stands even if the rest fails.
    page.add(nodes.box("problem-layout", form, nodes.Panel(side, "stack")))
    if isinstance(prepared, ProblemError):
        side.append(mistake(prepared))
    else:
        typed, problem = prepared.formulation, prepared.problem
        page.keep(OWN, typed)
        is_front = problem.objectives > 1
        budget_setting = FRONT_BUDGET if is_front else BUDGET
        source, budget, seed = to_toml(typed), page[budget_setting], page[SEED]
        outcome, solved = None, None
        key = source, budget, seed
        if page[IS_SOLVING] and is_front:
            search, outcome = page.live_job(key, lambda: finding_front(problem, budget, seed))
            outcome = outcome or front_answer(page, problem, search.items[0])
        elif page[IS_SOLVING]:
            job, outcome = page.live_job(key, lambda: solving(problem, budget, seed))
            for result, told in job.items:
                outcome, solved = answer(result, told), result if told.variables else None
        region, coordinates = drawings(page, prepared, solved)
        region = None if is_front and outcome else region  # a front comes with its own map

        if page.action == "toml":
            page.offer(f"{file_stem(typed.title)}.toml", source)
        elif page.action == "py":
            start = ", x0=x0" if typed.starts else ""
            solver = "pareto_front" if is_front else "minimize"
            run = f"result = {solver}(problem, max_evals={budget}, seed={seed}{start})"
            script = f"{to_python(typed)}\n{run}\nprint(result.message, result.x)\n"
            page.offer(f"{file_stem(typed.title)}.py", script)
        own = own_settings(typed)
        drawing = drawn_fields(typed)
        if page.params:
            page.carry("drawing", drawing)
            page.carry("front" if is_front else "problem", own)
        elsewhere = {"Watch it run": link("run", **own, budget=WATCHED_BUDGET, follow=0)}
        if is_front:
            elsewhere = {"Watch it run": link("front", **own)}
        if drawing:
            elsewhere = {"Drag it in the playground": link("playground", **drawing)} | elsewhere
        actions = nodes.box(
            "row",
            nodes.Button("Solve", {SOLVE: 1}, action="resume", style="primary"),
            *(nodes.anchor(address, text, "button") for text, address in elsewhere.items()),
            nodes.Button("Save file", action="toml"),
            nodes.Button("Export Python", action="py"),
        )
        settings = nodes.fold("Budget and seed", nodes.box("toolbar", *page.each(budget_setting, SEED)))
        remark = None if HAS_SCIPY or is_front else nodes.prose(WITHOUT_SCIPY, "small")
        side += [nodes.plain(note, "notice") for note in typed.notes]
        drawn = nodes.box("drawn", prepared.formulas, region)
        side += [actions, outcome, remark, drawn, coordinates, settings]
