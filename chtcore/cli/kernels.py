"""`cht compile` compiles the kernels ahead of time, so that no first run has to wait."""

import argparse
from typing import Any

BUDGET = 3000  # enough to get past the samples that some presets begin with


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("compile", help="compile the optimisers and the built-in problems now")
    parser.add_argument("problems", nargs="*", help="built-in problems, such as G06 (default: all)")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from tqdm import tqdm

    from chtcore.handlers import TECHNIQUES
    from chtcore.problems import get_problem
    from chtcore.problems.cec2006 import CEC2006
    from chtcore.problems.cec2017 import CEC2017
    from chtcore.search import ParticleSwarm, SimulatedAnnealing, minimize
    from chtcore.search.presets import PRESETS

    problems = [get_problem(name) for name in arguments.problems or (*CEC2006, *CEC2017)]
    others = [
        kind(each.for_run()) for kind in (ParticleSwarm, SimulatedAnnealing) for each in TECHNIQUES.values()
    ]
    # A problem in plain Python takes other kernels than a compiled one does.
    runs = [
        (problem, method) for problem in (get_problem("ring"), *problems) for method in (*PRESETS, *others)
    ]
    for problem, method in tqdm(runs, "Compiling", unit=" runs", disable=None):
        minimize(problem, method, BUDGET)
    print(f"Compiled the optimisers, and {len(problems)} of the built-in problems.")
    return 0
