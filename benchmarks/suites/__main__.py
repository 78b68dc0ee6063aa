"""Run the solvers on the suites, and add each run to a table. Runs that the table has are not repeated."""

import argparse
import csv
from multiprocessing import Pool
from pathlib import Path

import pandas as pd

from benchmarks.suites import cases
from benchmarks.suites.solvers import SOLVERS, run
from chtcore.study.evidence.suites import FILE, LEVELS, SIZES, levels_of, suite_summary

COLUMNS = ["suite", "problem", "solver", "budget", "evaluations", "error", *LEVELS]


def measure(task: tuple[str, int, str, int, bool]) -> list[object]:
    suite, number, solver, instance, is_timed = task
    dim = suite.removeprefix("coco-")
    case = cases.hs_case(number) if suite == "hs" else cases.coco_case(number, int(dim), instance)
    levels = tuple(error for error in LEVELS.values() if error >= LEVELS[levels_of(suite)[-1]])
    found = run(solver, case, levels, is_timed=is_timed)
    reached = [found.reached.get(level, "") for level in LEVELS.values()]
    return [suite, number, solver, case.budget, found.count, f"{found.error:.3g}", *reached]


def main(
    suites: list[str],
    solvers: list[str],
    problems: list[int] | None,
    instance: int,
    is_timed: bool,
    path: Path,
) -> None:
    if not path.exists():
        path.write_text(",".join(COLUMNS) + "\n", "utf-8")
    done = set(pd.read_csv(path)[COLUMNS[:3]].itertuples(index=False, name=None))
    tasks = [
        (suite, number, solver, instance, is_timed)
        for solver in solvers
        for suite in suites
        for number in (cases.hs_numbers() if suite == "hs" else cases.COCO_FUNCTIONS)
        if (suite, number, solver) not in done and (not problems or number in problems)
    ]
    with Pool() as pool, path.open("a", encoding="utf-8", newline="", buffering=1) as file:
        csv.writer(file, lineterminator="\n").writerows(pool.imap_unordered(measure, tasks))
    runs = pd.read_csv(path)
    for suite in suites:
        for level in levels_of(suite):
            table = suite_summary(runs[runs["suite"] == suite], level)
            print(
                f"\n{suite}, {SIZES[suite]} problems, within {LEVELS[level]:g}",
                table.to_string(index=False),
                sep="\n",
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.suites", description=__doc__)
    parser.add_argument("--suites", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--problems", nargs="+", type=int, help="their numbers; default: all")
    parser.add_argument("--no-time-limit", action="store_true", help="for COBYQA; needs --out")
    parser.add_argument("--instance", type=int, default=1, help="COCO's; any other than 1 needs --out")
    parser.add_argument(
        "--out", type=Path, default=FILE, help="default: the table that the Results page shows"
    )
    given = parser.parse_args()
    if given.instance != 1 and given.out == FILE:
        parser.error("The recorded table is of instance 1. Give --out a file for this one.")
    if given.no_time_limit and given.out == FILE:
        parser.error("The recorded table gives COBYQA a minute a problem. Give --out a file for these runs.")
    main(given.suites, given.solvers, given.problems, given.instance, not given.no_time_limit, given.out)
