"""Draw the schedules of ξ, and sweep ξ̄, p, the kind of schedule or a constant slope over many seeds."""

import math
from collections.abc import Mapping
from dataclasses import replace

from chtcore.figures.numbers import number
from chtcore.figures.palette import STYLES
from chtcore.figures.progress import objective_scale
from chtcore.figures.schedules import schedules_chart
from chtcore.handlers import Handler, Pi
from chtcore.method.schedule import SCHEDULE_FORMULAS
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.schedule import critical, opening, standings
from chtcore.ui.pages.schedule.figure import SweepRow, sweep_chart
from chtcore.ui.pages.schedule.settings import (
    BUDGET,
    DE,
    PROBLEM,
    SCALES,
    SEEDS,
    SWEEP,
    XI_MAX,
    take_technique,
)
from chtcore.ui.pages.schedule.sweep import EXAMPLES, SCHEDULE_IN_WORDS, TITLES, Sweep, swept_schedules
from chtcore.ui.parts.choosing.problems import choose_problem, problem_settings
from chtcore.ui.parts.choosing.run_settings import (
    KIND,
    POWER,
    XI_MIN,
    read_pi,
    read_schedule,
    scales_controls,
)
from chtcore.ui.parts.runs.known_optima import find_optimum
from chtcore.ui.parts.runs.repeated_runs import groups
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import PRICE

LEAD = (
    f"Each column is many runs. A smaller tolerance ξ is a higher {PRICE}: too low a price lingers outside,"
    f" and too high a one creeps. **Choose what to vary.**"
    f" [More in the lesson]({link('lesson', chapter='slope')})."
)

with open_page("schedule") as page:
    chosen = choose_problem(page, PROBLEM)
    figure: list[nodes.Node | None] = []
    said: list[nodes.Node | None] = []
    examples = nodes.box("row tight", *(page.example(*each) for each in EXAMPLES.items()))
    more: list[nodes.Node | None] = [nodes.fold("Other examples", examples)]
    # The screen is added first, so that its controls stand even if this problem cannot be run.
    screen = Screen(LEAD, figure, [*chosen.controls, page.control(SWEEP)], said, more=more)
    page.add(screen.node("Choosing the tolerance", "schedule"))
    more.append(page.fold("Seeds and budget", nodes.box("toolbar", *page.each(SEEDS, BUDGET))))
    problem, budget, seeds, swept = chosen.problem, page[BUDGET], page[SEEDS], page[SWEEP]
    own = take_technique(page)
    base, (optimum, status) = read_schedule(page, XI_MAX), find_optimum(page, problem, chosen.code)
    known = optimum and optimum.critical
    pi = Pi(base, own.f_range, own.v_max, own.samples) if own else read_pi(page, problem, base, SCALES)
    schedules = swept_schedules(base, swept)
    is_constant = swept == "cliff"  # each run then holds one share of the critical slope
    handlers: Mapping[str, Handler]
    if is_constant:
        handlers = critical.handlers_around(known) if known and math.isfinite(known.slope) else {}
    else:
        handlers = {label: replace(own or pi, schedule=schedule) for label, schedule in schedules.items()}

    sweep = Sweep(problem, chosen.code, handlers, page[DE], budget, seeds)
    runs = opening.RUNS.of(repr(sweep))
    is_done = runs is not None
    if optimum and not is_done:
        job, status = page.live_job(repr(sweep), sweep.outcomes, seeds * len(handlers), "runs")
        runs, is_done = job.items, job.done
    found = groups(runs or [], budget)
    critical_xi, remark = critical.critical_tolerance(optimum, pi)
    labels, lax = list(schedules), 0
    if is_constant:
        labels = list(map(number, critical.SHARES))
        lax = sum(share > 1 for share in critical.SHARES) if handlers else 0
    elif swept == "xi" and critical_xi:
        lax = sum(each.xi_max > critical_xi for each in schedules.values())
    verdict = ""
    if is_done and is_constant:
        verdict = critical.conclusion(found, known, problem.best_f is not None) if found and known else remark
    elif is_done:
        verdict = standings.conclusion(found, swept, problem)

    errors = [group.series("error", STYLES["pi"]) for group in found]
    violations = [group.series("violation", STYLES["pi"]) for group in found]
    rows = (
        SweepRow("objective f" if problem.best_f is None else "error in f", errors, objective_scale(errors)),
        SweepRow("violation", violations, "log"),
    )
    rates = {"feasible": [group.feasible for group in found]}
    if problem.best_f is not None:
        rates["optimal"] = [group.optimal for group in found]
    chart = sweep_chart(TITLES[swept], labels, rates, rows, budget, lax)
    figure.append(nodes.box("", ChartView(chart, "sweep")))
    said.append(status or nodes.prose(verdict, "conclusion"))
    said.append(nodes.plain(chosen.note, "small") if chosen.note else None)
    if own and not is_constant:
        whose = "π" if isinstance(own, Pi) else f"grid ({own.alpha}, {own.beta})"
        back = nodes.Button("Use the usual π", {"methods": None}, style="quiet")
        said.append(
            nodes.box("row", nodes.plain(f"These are runs of your {whose}, with its scales.", "small"), back)
        )
    if is_done and found:
        table = standings.table(found, SWEEP.options[swept], problem)
        more.insert(0, nodes.fold("The results as a table", table))
    surface = f"[See its surface]({link('landscape', **problem_settings(page, PROBLEM))})."
    if is_constant:
        message = nodes.plain(known.message) if known else None
        explanation = nodes.prose(f"{critical.EXPLANATION} {surface}")
        more.append(page.fold("The critical tolerance", explanation, message, page.control(DE)))
    else:
        # A control is left out where it would change none of the runs.
        unused = [{"xi": XI_MAX, "p": POWER, "kind": KIND}[swept]]
        if base.kind == "constant" and swept != "kind":
            unused += [XI_MIN, POWER]
        controls = [None if each in unused else page.control(each) for each in (KIND, XI_MAX, XI_MIN, POWER)]
        first = next(iter(schedules.values())) if swept == "xi" else base
        formula = SCHEDULE_FORMULAS[base.kind].replace(" ", "\u00a0")
        falling = page.fold(
            "How the tolerance falls",
            nodes.box("controls", *controls),
            ChartView(schedules_chart(first, critical_xi), "main"),
            nodes.plain(remark, "small") if remark else None,
            nodes.prose(SCHEDULE_IN_WORDS.format(formula), "small"),
        )
        scales = nodes.box("controls", *([] if own else scales_controls(page, SCALES)), page.control(DE))
        more += [falling, page.fold("Scales and optimiser", scales)]
