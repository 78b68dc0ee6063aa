"""Draw the schedules of ξ, and sweep ξ̄, p or a constant slope over many seeds."""

import math
from dataclasses import replace
from functools import partial

from chtcore.figures.numbers import number
from chtcore.figures.progress import objective_chart, series_chart
from chtcore.figures.schedules import rates_chart, schedules_chart
from chtcore.method.schedule import SCHEDULE_FORMULAS
from chtcore.search import DifferentialEvolution
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.schedule import cliff
from chtcore.ui.schedule.sweep import (
    EXAMPLES,
    RAMP,
    SCHEDULE_IN_WORDS,
    SWEEPS,
    SYMBOLS,
    conclusion,
    swept_schedules,
)
from chtcore.ui.views import run_settings
from chtcore.ui.views.optimum import find_optimum
from chtcore.ui.views.problem_picker import choose_problem
from chtcore.ui.views.repeated_runs import groups, outcomes
from chtcore.ui.views.run_settings import KIND, POWER, XI_MIN, read_pi, read_schedule, scales_controls
from chtcore.ui.views.site import open_page
from chtcore.ui.views.techniques import legend

SWEEP = Choice("sweep", "Sweep", "xi", SWEEPS, buttons=True)
SEEDS = Whole("seeds", "Seeds", 15, 1, 50, help="Runs for each value, up to 50.")
BUDGET = replace(run_settings.BUDGET, default=20_000, clears=())
XI_MAX = replace(run_settings.XI_MAX, default=1)
SCALES = replace(run_settings.SCALES, default="authors")
DE = Choice(
    "de", "Differential evolution", "2006", {"2006": "rand/1, 40 members", "2017": "randrl/1, 40 down to 4"}
)

with open_page("schedule") as page:
    page.introduce(
        "Choosing the tolerance",
        "Above a critical tolerance ξ\\*, a run lingers outside the feasible region. Far below it, the run"
        f" creeps. [The lesson explains]({link('lesson', chapter='slope')}).",
    )
    chosen = choose_problem(page, "G15")
    problem, budget, seeds, swept = chosen.problem, page[BUDGET], page[SEEDS], page[SWEEP]
    base, (optimum, status) = read_schedule(page, XI_MAX), find_optimum(page, problem, chosen.code)
    schedules, is_cliff = swept_schedules(base, swept), swept == "cliff"
    handlers = {label: read_pi(page, problem, schedule, SCALES) for label, schedule in schedules.items()}
    optimiser = (
        partial(DifferentialEvolution, mutation="randrl", final_population=4)
        if page[DE] == "2017"
        else DifferentialEvolution
    )

    known = optimum.critical if optimum else None
    used = handlers
    if is_cliff:
        used = cliff.handlers_around(known) if known and math.isfinite(known.slope) else {}
    builders = {label: partial(optimiser, each) for label, each in used.items()}
    found, is_done = [], False
    if optimum:
        key = chosen.code, swept, repr(handlers), page[DE], budget, seeds
        sweeping = partial(outcomes, problem, builders, budget, seeds)
        job, status = page.live_job(key, sweeping, seeds * len(handlers), "runs")
        found, is_done = groups(job.items, budget), job.done
    critical, remark = cliff.critical_tolerance(optimum, read_pi(page, problem, base, SCALES))
    labels = list(map(number, cliff.SHARES)) if is_cliff else list(handlers)
    edge = cliff.place_among(cliff.SHARES, 1) if is_cliff else None
    if swept == "xi" and critical:
        edge = cliff.place_among([each.xi_max for each in schedules.values()], critical)
    verdict = ""
    if is_done and is_cliff:
        verdict = cliff.conclusion(found, known, problem.best_f is not None) if found and known else remark
    elif is_done:
        verdict = conclusion(found, swept, problem.maximize)

    errors, violations = (
        [g.series(each, s) for g, s in zip(found, RAMP, strict=False)] for each in ("error", "violation")
    )
    rates = {"feasible": [group.feasible for group in found]}
    rates |= {} if problem.best_f is None else {"optimal": [group.optimal for group in found]}
    sweep = nodes.box(
        "stack",
        nodes.box("toolbar", *chosen.controls, *page.each(SWEEP, SEEDS, BUDGET)),
        nodes.box(
            "three-columns",
            ChartView(rates_chart("Runs that end", SYMBOLS[swept], labels, rates, edge)),
            ChartView(objective_chart(errors, problem.best_f, budget, named=False)),
            ChartView(series_chart("Violation ϑ", violations, budget, "log", named=False)),
        ),
        legend(
            "Curves: the median run's best point, in a band that holds half of the runs, for"
            f" {SYMBOLS[swept]} =",
            dict(zip(labels, RAMP, strict=True)),
        ),
        nodes.readout(
            status or nodes.prose(verdict), nodes.plain(chosen.note, "small") if chosen.note else None
        ),
        nodes.box(
            "row tight", nodes.plain("Examples", "small"), *(page.example(*each) for each in EXAMPLES.items())
        ),
    )
    same_problem = {name: text for name, text in page.params.items() if name in ("problem", "dim", "src")}
    surface = f"[See its surface]({link('landscape', **{'problem': 'G15'} | same_problem)})."
    if is_cliff:
        side = nodes.box(
            "stack",
            nodes.prose(f"{cliff.EXPLANATION} {surface}"),
            nodes.fold(
                "Critical slope and optimiser",
                nodes.plain(known.message) if known else None,
                page.control(DE),
            ),
            name=swept,
        )
    else:
        side = nodes.box(
            "stack",
            ChartView(schedules_chart(base, critical), "main"),
            nodes.plain(remark, "small") if remark else None,
            nodes.prose(
                SCHEDULE_IN_WORDS.format(SCHEDULE_FORMULAS[base.kind].replace(" ", "\u00a0")), "small"
            ),
            page.controls(KIND, XI_MAX, XI_MIN, POWER),
            nodes.fold(
                "Scales and optimiser",
                nodes.box("controls", *scales_controls(page, SCALES), page.control(DE)),
            ),
        )
    page.add(nodes.box("with-sidebar", sweep, side))
