"""`cht solve` makes one run on one problem."""

import argparse
import json
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chtcore.checks import InputError
from chtcore.text import printable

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
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--max-evals", type=float, default=500_000, help="the budget (default: %(default)s)")
    parser.add_argument("--target", type=float, help="stop at the first feasible point this good")
    parser.add_argument("--encoding", help="the file's code page, such as cp1250, if it is not Unicode")
    parser.add_argument("--json", action="store_true", help="print the result's fields as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = _find(arguments.problem, arguments.dim, arguments.encoding)
    for note in getattr(problem, "notes", ()):
        print(f"cht: {note}", file=sys.stderr)
    if sys.stderr.isatty():
        print(
            "Solving. A first run compiles for a few seconds. Ctrl-C gives the best so far.", file=sys.stderr
        )

    from chtcore.problems.report import report
    from chtcore.search import minimize

    result = minimize(problem, arguments.method, arguments.max_evals, arguments.seed, arguments.target)
    answer = report(problem, result)
    if arguments.json:
        run = {
            "name": problem.name,
            "title": problem.title,
            "method": arguments.method,
            "seed": arguments.seed,
        }
        print(json.dumps(run | result.to_dict() | asdict(answer)))
        return 0
    print(printable(f"{problem.name}: {problem.title}" if problem.title else problem.name))
    print(answer.text())
    return 0


def _find(name: str, dim: int | None, encoding: str | None) -> "Problem":
    from chtcore.problems import get_problem, load_problem
    from chtcore.problems.typed import example_files

    path, examples = Path(name), example_files()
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
