"""`cht compile` compiles the kernels ahead of time, so that no first run has to wait."""

import argparse
from typing import Any


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("compile", help="compile the optimisers and the built-in problems now")
    parser.add_argument("problems", nargs="*", help="built-in problems, such as G06 (default: all)")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from tqdm import tqdm

    from chtcore.search.run.compile_all import BUILT_IN, compiling_runs

    names = arguments.problems or BUILT_IN
    for run in tqdm(compiling_runs(names), "Compiling", unit=" runs", disable=None):
        run()
    print(f"Compiled the optimisers, and {len(names)} of the built-in problems.")
    return 0
