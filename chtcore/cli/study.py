"""`cht study`: many runs, and the paper's tables beside ours."""

import argparse
import shlex
import sys
from dataclasses import fields, replace
from typing import Any

from chtcore.checks import InputError, check_name


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("study", help="run problems × methods × seeds, and check the paper's tables")
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)
    _add_run(actions.add_parser("run", help="run a study, or resume it"))


def _add_run(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", nargs="?", help="a ready plan, which the other options then change")
    parser.add_argument("--out", metavar="FOLDER", help="where results go (default: studies/PLAN)")
    parser.add_argument("--problems", nargs="+", metavar="NAME_OR_FILE")
    parser.add_argument("--methods", nargs="+", metavar="NAME")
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
    from chtcore.study import Plan, run_study
    from chtcore.study.plan import READY_PLANS

    given = {f.name: value for f in fields(Plan) if (value := getattr(arguments, f.name)) is not None}
    name = arguments.plan and check_name("plan", arguments.plan, READY_PLANS)
    if not name and not (arguments.problems and arguments.methods):
        raise InputError("Name a plan from `cht study plans`, or give both --problems and --methods.")
    plan = replace(READY_PLANS[name][1], **given) if name else Plan(**given)
    folder = arguments.out or f"studies/{name or 'custom'}"
    try:
        study = run_study(
            plan, folder, workers=arguments.workers, scheduler=arguments.scheduler, progress=True,
            command=shlex.join(["cht", *arguments.words]),
        )  # fmt: skip
    except KeyboardInterrupt:
        print(f"Stopped. Finished runs are in {folder}: the same command resumes.", file=sys.stderr)
        raise
    print(f"{len(study.runs):,} runs are in {folder}.")
    return 0
