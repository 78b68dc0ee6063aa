"""`cht solve` makes one run on one problem."""

import argparse
import json
import os
import sys
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chtcore.cli.progress import Progress
from chtcore.support.checks import InputError, shown
from chtcore.support.text import printable

if TYPE_CHECKING:
    from chtcore.problems import Problem


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("solve", help="solve one problem")
    parser.add_argument(
        "problem",
        metavar="NAME_OR_FILE",
        help="a problem file, a built-in problem such as G06, or an example such as spring",
    )
    parser.add_argument("--dim", type=int, help="the number of variables of a CEC 2017 problem")
    parser.add_argument("--method", default="auto", help="a preset's name (default: %(default)s)")
    parser.add_argument(
        "--seed", type=_seed, default=1, help="a whole number, or random (default: %(default)s)"
    )
    parser.add_argument(
        "--max-evals", type=float, help="the budget (default: 500000, or 30000 for several objectives)"
    )
    parser.add_argument("--target", type=float, help="stop at the first feasible point this good")
    parser.add_argument(
        "--x0",
        "--start",
        action="append",
        metavar="POINT",
        help="start here: 3,7.5 or r=3,h=7.5; may be repeated",
    )
    parser.add_argument("--max-time", type=float, metavar="SECONDS", help="stop after this long")
    parser.add_argument("--checkpoint", metavar="FILE", help="keep every evaluation here, and resume from it")
    parser.add_argument("--quiet", action="store_true", help="show no progress")
    parser.add_argument("--encoding", help="the file's code page, such as cp1250, if it is not Unicode")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the result's fields as JSON")
    output.add_argument(
        "--csv", action="store_true", help="with several objectives, print the whole front as CSV"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = _find(arguments.problem, arguments.dim, arguments.encoding)
    for note in getattr(problem, "notes", ()):
        print(f"cht: {note}", file=sys.stderr)
    starts = arguments.x0 and [_point(text, problem) for text in arguments.x0]
    if sys.stderr.isatty() and not arguments.quiet:
        notice = "Solving. A first run compiles for a few seconds. Ctrl-C gives the best so far."
        print(notice, file=sys.stderr)
    _print(problem, _solve(problem, arguments, starts), arguments)
    return 0


def _solve(problem: "Problem", arguments: argparse.Namespace, starts: list[list[float]] | None) -> Any:
    """Return a Result, or with several objectives a Front."""
    from chtcore.search.front.solve import pareto_front
    from chtcore.search.run.solve import Occasional, minimize

    is_front, options = problem.objectives > 1, {"x0": starts, "seed": arguments.seed}
    if arguments.csv and not is_front:
        raise InputError("--csv prints a front, and this problem has one objective. Give --json instead.")
    for name in ("max_evals", "max_time", "target", "checkpoint"):
        if (value := getattr(arguments, name)) is None:
            continue
        if is_front and name in ("target", "checkpoint"):
            raise InputError(
                f"--{name} is for one objective, and this problem has {problem.objectives}. Leave it out."
            )
        options[name] = value
    solver: Any = pareto_front if is_front else minimize
    with closing(Progress()) as progress:
        callback = None if arguments.quiet else Occasional(progress)
        return solver(problem, arguments.method, callback=callback, **options)


def _print(problem: "Problem", result: Any, arguments: argparse.Namespace) -> None:
    from chtcore.problems.front_report import front_columns, front_text
    from chtcore.problems.report import report

    is_front = problem.objectives > 1
    about: dict[str, Any] = {"name": problem.name, "title": problem.title, "method": arguments.method}
    if arguments.json and is_front:
        about |= {"objectives": problem.objective_names, "maximize": problem.maximize}
        print(json.dumps(about | {"variables": problem.variable_names} | result.to_dict()))
    elif arguments.json:
        about["notes"] = getattr(problem, "notes", [])
        print(json.dumps(about | result.to_dict() | asdict(report(problem, result))))
    elif arguments.csv:
        from chtcore.solutions import to_csv

        print(to_csv(front_columns(problem, result)), end="")
        print(f"cht: {printable(result.message)}", file=sys.stderr)
    else:
        print(printable(f"{problem.name}: {problem.title}" if problem.title else problem.name))
        print(front_text(problem, result) if is_front else report(problem, result).text())
        if arguments.seed is None:
            print(f"\nTo repeat this run, give --seed {result.seed}.")


def _seed(text: str) -> int | None:
    if text.lower() in ("random", "none"):
        return None
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a whole number or random, not {shown(text)}") from None


def _point(text: str, problem: "Problem") -> list[float]:
    """Read a value for every variable in order, or for some by name."""
    names = problem.variable_names
    pieces = [piece.rpartition("=") for piece in text.strip("[]() ").split(",")]
    given = [name.strip() for name, _, _ in pieces] if "=" in text else names
    for name in given:
        if name not in names or given.count(name) > 1:
            fault = "twice" if name in names else "but that is no variable"
            raise InputError(
                f"--x0 names {shown(name)} {fault}. The variables are {shown(', '.join(names), 200)}."
            )
    try:
        point = dict(zip(given, (float(value) for _, _, value in pieces), strict=True))
    except ValueError:
        raise InputError(
            f"--x0 needs {len(names)} numbers with commas between them, or some by name, as in "
            f"{names[0]}=1.5. It got {shown(text)}."
        ) from None
    return [point.get(name, usual) for name, usual in zip(names, problem.box.centre.tolist(), strict=True)]


def _find(name: str, dim: int | None, encoding: str | None) -> "Problem":
    from chtcore.problems import get_problem, load_problem
    from chtcore.problems.typed.problem import example_files, front_files

    path, examples = Path(name), example_files() | front_files()
    if name.lower() in examples:
        path = examples[name.lower()]
    elif not path.suffix and path.name == name:
        try:
            return get_problem(name, dim)
        except InputError as error:
            if not str(error).startswith("Unknown problem"):
                raise
            if not os.path.isfile(name):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
                raise InputError(
                    f"{error} Or give a problem file, or one of {', '.join(examples)}."
                ) from None
    problem = load_problem(path, encoding=encoding)
    if dim not in (None, problem.dim):
        raise InputError(f"{path.name} always has {problem.dim} variables. Leave out --dim.")
    return problem
