"""`cht solve`: one run on one problem."""

import argparse
import json
from typing import Any


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("solve", help="solve one problem")
    parser.add_argument("problem", metavar="NAME", help="a built-in problem, such as G06")
    parser.add_argument("--method", default="auto", help="a preset's name (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--max-evals", type=float, default=500_000, help="the budget (default: %(default)s)")
    parser.add_argument("--target", type=float, help="stop at the first feasible point this good")
    parser.add_argument("--json", action="store_true", help="print the result's fields as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from chtcore import get_problem, minimize

    problem = get_problem(arguments.problem)
    result = minimize(problem, arguments.method, arguments.max_evals, arguments.seed, arguments.target)
    if arguments.json:
        print(json.dumps(result.to_dict()))
        return 0
    print(result.message)
    for name, value in zip(problem.variable_names, result.x, strict=True):
        print(f"  {name} = {value:.10g}")
    return 0
