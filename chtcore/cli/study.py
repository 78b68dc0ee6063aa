"""`cht study` makes many runs, and sets the paper's tables beside ours."""

import argparse
import sys
from dataclasses import fields, replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

from chtcore.support.checks import InputError, check_name
from chtcore.support.shell import command_line

if TYPE_CHECKING:
    from chtcore.study.plan import Plan
    from chtcore.study.store import Study


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("study", help="run problems × methods × seeds, and check the paper's tables")
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)
    actions.add_parser("plans", help="list the ready plans").set_defaults(run=_plans)
    _add_run(actions.add_parser("run", help="run a study, or resume it"))

    report = actions.add_parser("report", help="summarise a study's folder")
    report.add_argument("folder")
    report.add_argument(
        "--table",
        default="summary",
        help="overview, summary (default), intervals, counts, tests, friedman or run-lengths",
    )
    report.add_argument(
        "--first", metavar="METHOD", help="the method that comparisons set against the others"
    )
    report.add_argument("--figure", metavar="FILE.html", help="also draw the run lengths, to save as SVG")
    report.set_defaults(run=_report)

    table = actions.add_parser("table", help="print one of the paper's tables beside ours")
    table.add_argument("name", help="3 to 8, or S1 to S16")
    source = table.add_mutually_exclusive_group()
    source.add_argument(
        "--from",
        dest="folder",
        action="append",
        help="a study to set beside it; repeat it for several (default: ours)",
    )
    source.add_argument(
        "--fresh", action="store_true", help="run the table's plans into studies/, and use those"
    )
    table.set_defaults(run=_table)
    claims = actions.add_parser("claims", help="judge the paper's claims, and show what tuning buys")
    claims.set_defaults(run=_claims)
    slopes = actions.add_parser("slopes", help="find the critical slope of each CEC 2006 problem")
    slopes.set_defaults(run=_slopes)
    claims.add_argument("--format", default="text", choices=("text", "csv", "markdown", "latex"))
    for printing in (report, table, slopes):
        printing.add_argument(
            "--format",
            default="text",
            choices=("text", "csv", "excel", "markdown", "latex"),
            help="csv is for programs, and excel is CSV with readable headings",
        )


def _add_run(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", nargs="?", help="a ready plan, which the other options then change")
    parser.add_argument("--out", metavar="FOLDER", help="where results go (default: studies/PLAN)")
    parser.add_argument("--problems", nargs="+", metavar="NAME_OR_FILE")
    parser.add_argument(
        "--methods", nargs="+", metavar="NAME", help="names, or MODULE:CLASS for your Handler"
    )
    parser.add_argument("--labels", nargs="+", metavar="LABEL", help="what reports call each method")
    parser.add_argument("--runs", type=int, help="seeds for each problem and method (default: 25)")
    parser.add_argument("--first-seed", type=int, help="default: 1")
    parser.add_argument("--dim", type=int, help="the number of variables of CEC 2017 problems (default: 10)")
    parser.add_argument("--max-evals", type=float, help="the budget of a run (default: the paper's)")
    parser.add_argument(
        "--whole-budget",
        dest="stop_at_success",
        action="store_const",
        const=False,
        help="go on after success",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="processes on this machine (default: all cores)")
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://127.0.0.1:8786"
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from chtcore.study.export import export
    from chtcore.study.plan import READY_PLANS, Plan
    from chtcore.study.reports import report

    given = {f.name: value for f in fields(Plan) if (value := getattr(arguments, f.name)) is not None}
    name = arguments.plan and check_name("plan", arguments.plan, READY_PLANS)
    if not name and not (arguments.problems and arguments.methods):
        raise InputError("Name a plan from `cht study plans`, or give both --problems and --methods.")
    plan = replace(READY_PLANS[name][1], **given) if name else Plan(**given)
    folder = arguments.out or f"studies/{name or 'custom'}"
    study = _execute(plan, folder, arguments.words, workers=arguments.workers, scheduler=arguments.scheduler)
    print(export(report(study.labelled_runs, "overview"), "text"))
    more = command_line(["cht", "study", "report", folder])
    print(f"{len(study.runs):,} runs are in {folder}. For more: {more}")
    return 0


def _execute(plan: "Plan", folder: str, words: list[str], **where: Any) -> "Study":
    from chtcore.study import run_study

    try:
        return run_study(plan, folder, progress=True, command=command_line(["cht", *words]), **where)
    except KeyboardInterrupt:
        print(f"\nStopped. Finished runs are in {folder}: the same command resumes.", file=sys.stderr)
        raise


def _plans(_: argparse.Namespace) -> int:
    from chtcore.study.plan import READY_PLANS

    for name, (purpose, plan) in READY_PLANS.items():
        size = f"{len(plan.problems)} × {len(plan.methods)} × {plan.runs} runs"
        print(f"{name:<21} {size:<17} {purpose}")
    return 0


def _report(arguments: argparse.Namespace) -> int:
    from chtcore.study.export import export
    from chtcore.study.reports import report

    study = _load(arguments.folder)
    table = report(study.labelled_runs, arguments.table, study.labels.get(arguments.first, arguments.first))
    if arguments.figure:
        _draw_run_lengths(study, arguments.figure)
    print(export(table, arguments.format), end="")
    return 0


def _draw_run_lengths(study: "Study", path: str) -> None:
    from chtcore.figures.chart import label_text
    from chtcore.figures.palette import STYLES
    from chtcore.study.statistics import run_lengths
    from chtcore.ui.parts.runs.distributions import run_length_chart

    if not path.lower().endswith((".html", ".htm")):
        raise InputError("The figure is a web page, whose camera button saves SVG. End its name in .html.")
    runs = study.labelled_runs
    if (steps := run_lengths(runs)).empty:
        raise InputError(
            "No run reached a known optimum, so there is no run length to draw. Leave out --figure."
        )
    first, budget, curves = steps["evaluations"].min(), runs["max_evals"].max(), {}
    for method in runs["method"].unique():
        own = steps[steps["method"] == method]
        shares = [0.0, *own["solved"]]
        curves[label_text(method)] = [first, *own["evaluations"], budget], [*shares, shares[-1]]
    # There are six colours and five dashes, so thirty curves all differ.
    pairs = zip(curves, cycle(STYLES.values()), cycle(("solid", "dash", "dot", "dashdot", "longdash")))
    chart = run_length_chart("Run lengths", curves, [replace(style, dash=dash) for _, style, dash in pairs])
    figure = chart.figure().update_xaxes(dtick="D2")  # ticks at 1, 2 and 5, as runs may span under a decade
    try:
        figure.write_html(path, config={"toImageButtonOptions": {"format": "svg"}})
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def _table(arguments: argparse.Namespace) -> int:
    import pandas as pd

    from chtcore.study.evidence.paper_tables import PAPER_TABLES, check_table, compare_with_paper
    from chtcore.study.evidence.sources import recorded
    from chtcore.study.export import export
    from chtcore.study.plan import READY_PLANS
    from chtcore.study.reports import check_has_runs
    from chtcore.study.summary import summarise

    name = check_table(arguments.name)
    title, plans = PAPER_TABLES[name]
    if arguments.fresh:
        studies = [_execute(READY_PLANS[plan][1], f"studies/{plan}", arguments.words) for plan in plans]
    else:
        studies = list(map(_load, arguments.folder) if arguments.folder else map(recorded, plans))
    runs = pd.concat([check_has_runs(study.runs) for study in studies], ignore_index=True)
    if runs.duplicated(["problem", "dim", "instance", "method", "seed"]).any():
        raise InputError("Those studies share some runs, which would count twice. Give each run once.")
    table = compare_with_paper(name, summarise(runs))
    counts = " or ".join(sorted({str(study.settings["runs"]) for study in studies}))
    print(f"Table {name}: {title}. Ours: {counts} runs each.", file=sys.stderr)
    print(export(table, arguments.format), end="")
    return 0


def _claims(arguments: argparse.Namespace) -> int:
    from chtcore.study.evidence.claims import claims
    from chtcore.study.evidence.tuning import leads_table, matches, recount
    from chtcore.study.export import export

    for claim in claims():
        print(f"{claim.verdict}: {claim.statement}.\n{claim.finding} {claim.explanation}".rstrip() + "\n")
    tables = {
        "A1's medians on CEC 2017 against the paper's, on the problems that it solves": matches(),
        "A1's medians won minus lost, of 28": leads_table(),
        "Tables 5–8, counted again from the paper's own Tables S1–S16": recount(),
    }
    for title, table in tables.items():
        print(f"{title}\n\n{export(table, arguments.format)}")
    return 0


def _slopes(arguments: argparse.Namespace) -> int:
    from chtcore.study.evidence.slopes import measure_slopes, with_tolerances
    from chtcore.study.export import export

    print(export(with_tolerances(measure_slopes()), arguments.format), end="")
    return 0


def _load(folder: str) -> "Study":
    from chtcore.study import load_study
    from chtcore.study.summary import UNKNOWN_LENGTHS, spent

    study = load_study(folder)
    if study.missing:
        print(f"cht: This study is unfinished: {study.missing:,} runs are still to do.", file=sys.stderr)
    if spent(study.runs).isna().any():
        print(f"cht: {UNKNOWN_LENGTHS}", file=sys.stderr)
    return study
