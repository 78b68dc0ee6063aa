"""Type a problem, see it typeset and drawn, and solve it."""

from chtcore.figures.chart import dots
from chtcore.figures.landscape import Landscape, landscape_chart
from chtcore.figures.palette import colour
from chtcore.problems.typed import ProblemError, TypedProblem, to_latex, to_python, to_toml
from chtcore.ui import nodes
from chtcore.ui.markup import link
from chtcore.ui.own.answer import answer, solving
from chtcore.ui.own.form import SOLVE, mistake, read_form
from chtcore.ui.page import Page, file_stem
from chtcore.ui.problem_choice import MAX_LINK, OWN, own_settings
from chtcore.ui.settings import Toggle, Whole

BUDGET = Whole(
    "budget", "Budget", 500_000, 100, 2_000_000, help="At most this many evaluations, up to 2,000,000."
)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.")
IS_SOLVING = Toggle(SOLVE, "Solve", False)

with Page("problem") as page:
    page.introduce(
        "Your problem",
        "Change a number and watch the [feasible region]{feasible} move, then press **Solve**. Nothing needs"
        " tuning.",
    )
    typed, form = read_form(page)
    side: list[nodes.Node | None] = []
    page.add(
        nodes.box("workshop", form, nodes.box("stack") | {"children": side})
    )  # the form stands even if the rest fails
    if isinstance(typed, ProblemError):
        side.append(mistake(typed))
    else:
        page.keep(OWN, typed)
        problem, source, budget, seed = TypedProblem(typed), to_toml(typed), page[BUDGET], page[SEED]
        outcome, marks = None, []
        if page[IS_SOLVING]:
            job, outcome = page.live_job((source, budget, seed), lambda: solving(problem, budget, seed))
            for result, told in job.items:
                outcome = answer(result, told)
                if problem.dim == 2 and told.variables:
                    marks = [dots(result.x[:1].tolist(), result.x[1:].tolist(), colour("ink"), "star", 16)]
        region = (
            nodes.chart(landscape_chart(Landscape.whole(problem)), marks=marks) if problem.dim == 2 else None
        )

        script = (
            f"{to_python(typed)}\nresult = minimize(problem, max_evals={budget},"
            f" seed={seed})\nprint(result.message, result.x)\n"
        )
        files = {"toml": source, "py": script}
        if page.action in files:
            page.offer(f"{file_stem(typed.title)}.{page.action}", files[page.action])
        fits = len(link("problem", **page.params)) <= MAX_LINK
        elsewhere = {"run": "Watch it run", "schedule": "Sweep ξ"} | (
            {"compare": "Compare"} if problem.dim == 2 else {}
        )
        actions = nodes.box(
            "row",
            nodes.button("Solve", {SOLVE: 1}, action="resume", style="primary"),
            *(
                nodes.anchor(link(name, **own_settings(typed)), "button", nodes.plain(text, tag="span"))
                for name, text in elsewhere.items()
            ),
            nodes.button("Save file", action="toml"),
            nodes.button("Export Python", action="py"),
            (
                nodes.button("Copy link", action="copy link")
                if fits
                else nodes.plain("Too long for a link: save the file.", "small")
            ),
        )
        settings = nodes.fold(
            "Budget and seed", nodes.box("toolbar", page.control(BUDGET), page.control(SEED))
        )
        side += [nodes.box("pair drawn", page.typeset(to_latex(typed)), region), actions, outcome, settings]
