"""Type a problem, see it typeset and drawn, and solve it."""

from chtcore.figures.chart import dots
from chtcore.figures.palette import colour
from chtcore.problems.typed import ProblemError, to_python, to_toml
from chtcore.ui import nodes
from chtcore.ui.markup import link
from chtcore.ui.own.answer import answer, solving
from chtcore.ui.own.form import SOLVE, mistake, read_form
from chtcore.ui.page import Page, file_stem
from chtcore.ui.problem_choice import OWN, own_settings
from chtcore.ui.settings import Toggle, Whole

BUDGET = Whole(
    "budget", "Budget", 500_000, 100, 2_000_000, help="At most this many evaluations, up to 2,000,000."
)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.")
IS_SOLVING = Toggle(SOLVE, "Solve", False)
WATCHED_BUDGET = 50_000  # Run's plain DE needs more than its default to finish a problem with an equality

with Page("problem", has_draft=True) as page:
    page.introduce(
        "Your problem",
        "Change a number and watch the [feasible region]{feasible} move, then press **Solve**. Nothing needs"
        " tuning.",
    )
    prepared, form = read_form(page)
    side: list[nodes.Node | None] = []
    page.add(
        nodes.box("workshop", form, nodes.box("stack") | {"children": side})
    )  # the form stands even if the rest fails
    if isinstance(prepared, ProblemError):
        side.append(mistake(prepared))
    else:
        typed, problem = prepared.formulation, prepared.problem
        page.keep(OWN, typed)
        source, budget, seed = to_toml(typed), page[BUDGET], page[SEED]
        outcome, marks = None, []
        if page[IS_SOLVING]:
            job, outcome = page.live_job((source, budget, seed), lambda: solving(problem, budget, seed))
            for result, told in job.items:
                outcome = answer(result, told)
                if problem.dim == 2 and told.variables:
                    marks = [dots(result.x[:1].tolist(), result.x[1:].tolist(), colour("ink"), "star", 16)]
        region = nodes.chart(prepared.map, marks=marks) if prepared.map else None
        formulas = (
            page.typeset(prepared.latex)
            if prepared.latex
            else nodes.plain("The problem has no mistakes, but is too long to typeset.", "small")
        )

        if page.action == "toml":
            page.offer(f"{file_stem(typed.title)}.toml", source)
        elif page.action == "py":
            run = f"result = minimize(problem, max_evals={budget}, seed={seed})"
            script = f"{to_python(typed)}\n{run}\nprint(result.message, result.x)\n"
            page.offer(f"{file_stem(typed.title)}.py", script)
        own = own_settings(typed)
        elsewhere = {
            "Watch it run": link("run", **own, budget=WATCHED_BUDGET),
            "Sweep ξ": link("schedule", **own),
        } | ({"Compare": link("compare", **own)} if problem.dim == 2 else {})
        actions = nodes.box(
            "row",
            nodes.button("Solve", {SOLVE: 1}, action="resume", style="primary"),
            *(
                nodes.anchor(address, "button", nodes.plain(text, tag="span"))
                for text, address in elsewhere.items()
            ),
            nodes.button("Save file", action="toml"),
            nodes.button("Export Python", action="py"),
        )
        settings = nodes.fold(
            "Budget and seed", nodes.box("toolbar", page.control(BUDGET), page.control(SEED))
        )
        side += [nodes.box("pair drawn", formulas, region), actions, outcome, settings]
