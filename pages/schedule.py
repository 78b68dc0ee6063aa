"""Draw the schedules of ξ, and sweep ξ̄ or p over many seeds."""

from dataclasses import replace
from functools import partial

from chtcore.figures.progress import objective_chart, series_chart
from chtcore.figures.schedules import rates_chart, schedules_chart
from chtcore.search import DifferentialEvolution
from chtcore.ui import nodes, run_settings
from chtcore.ui.ensemble import groups, outcomes
from chtcore.ui.page import Page
from chtcore.ui.problem_choice import choose_problem
from chtcore.ui.run_settings import KIND, POWER, XI_MIN, read_pi, read_schedule, scales_controls
from chtcore.ui.settings import Choice, Whole
from chtcore.ui.sweep import EXAMPLES, RAMP, SYMBOLS, conclusion, swept_schedules

SWEEP = Choice("sweep", "Sweep", "xi", SYMBOLS, buttons=True)
SEEDS = Whole("seeds", "Seeds", 15, 1, 50, help="Runs for each value, up to 50.")
BUDGET = replace(run_settings.BUDGET, default=20_000, clears=())
XI_MAX = replace(run_settings.XI_MAX, default=1)
SCALES = replace(run_settings.SCALES, default="authors")
DE = Choice(
    "de", "Differential evolution", "2006", {"2006": "rand/1, 40 members", "2017": "randrl/1, 40 down to 4"}
)

with Page("schedule") as page:
    page.introduce(
        "Choosing the tolerance",
        "Too lax, and the run lingers outside the feasible region. Too strict, and it is the feasibility "
        "rules again. The sweep shows what lies between.",
    )
    chosen = choose_problem(page, "G15")
    problem, budget, seeds, swept = chosen.problem, page[BUDGET], page[SEEDS], page[SWEEP]
    base = read_schedule(page, XI_MAX)
    shape = {"mutation": "randrl", "final_population": 4} if page[DE] == "2017" else {}
    builders = {
        label: partial(DifferentialEvolution, read_pi(page, problem, schedule, SCALES), **shape)  # type: ignore[arg-type]
        for label, schedule in swept_schedules(base, swept).items()
    }
    key = chosen.code, [repr(build()) for build in builders.values()], budget, seeds
    job, status = page.live_job(
        key, lambda: outcomes(problem, builders, budget, seeds), seeds * len(builders), "runs"
    )

    found = groups(job.items, budget)
    errors, violations = (
        [g.series(each, s) for g, s in zip(found, RAMP, strict=False)] for each in ("error", "violation")
    )
    rates = {"feasible": [group.feasible for group in found]}
    rates |= {} if problem.best_f is None else {"optimal": [group.optimal for group in found]}
    verdict = conclusion(found, swept, problem.maximize) if job.done else ""
    sweep = nodes.box(
        "stack",
        nodes.box("toolbar", *chosen.controls, *page.each(SWEEP, SEEDS, BUDGET)),
        nodes.box(
            "trio",
            nodes.chart(objective_chart(errors, problem.best_f, budget, named=False)),
            nodes.chart(series_chart("Violation ϑ", violations, budget, "log", named=False)),
            nodes.chart(rates_chart("Runs", SYMBOLS[swept], list(builders), rates)),
        ),
        nodes.key(
            f"Each run's best point: median and middle half, for {SYMBOLS[swept]} =",
            dict(zip(builders, RAMP, strict=True)),
        ),
        nodes.box(
            "readout",
            status or nodes.prose(verdict),
            nodes.plain(chosen.note, "small") if chosen.note else None,
        ),
        nodes.box(
            "row", nodes.plain("Examples", "small"), *(page.example(*each) for each in EXAMPLES.items())
        ),
    )
    side = nodes.box(
        "stack",
        nodes.chart(schedules_chart(base)),
        page.controls(KIND, XI_MAX, XI_MIN, POWER),
        nodes.fold(
            "Scales and optimiser", nodes.box("controls", *scales_controls(page, SCALES), page.control(DE))
        ),
    )
    page.add(nodes.box("beside", sweep, side))
