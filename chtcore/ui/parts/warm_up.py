"""Compile from the launch on, so that a reader's first run need not wait."""

import math
import sys
from collections.abc import Callable, Iterator
from importlib import import_module

from chtcore.problems import get_problem

BUDGET = 3000  # enough for DE's compiled loop to take over


def why_busy() -> str:
    jit = sys.modules.get("chtcore.support.jit")  # a page that runs nothing must not import Numba to find out
    is_compiling = bool(jit and hasattr(jit, "is_compiling") and jit.is_compiling())
    return "Compiling the optimiser. This takes a few seconds, and is done only once." if is_compiling else ""


def in_worker() -> Iterator[Callable[[], Iterator[None]] | None]:
    """Prepare what most runs need. If that had to be compiled, yield the work that prepares all others."""
    from chtcore.handlers import TECHNIQUES
    from chtcore.search import minimize
    from chtcore.support import jit

    import_module("chtcore.ui.pages.run.recorder")
    runs = [("ring", "pi"), ("ring", "rules"), *(("G06", method) for method in (*TECHNIQUES, "auto", "CHT1"))]
    for name, method in runs:
        minimize(get_problem(name), method, BUDGET if method == "CHT1" else 200)
        yield None
    if jit.last_compiled() > -math.inf:
        yield _everything


def in_server() -> None:
    """A page draws its problem's map itself."""
    for name in (
        "chtcore.ui.pages.run.panels",
        "chtcore.ui.pages.run.exports",
        "chtcore.ui.pages.run.opening",
    ):
        import_module(name)
    problem = get_problem("G06")
    problem.evaluate(problem.lower)


def _everything() -> Iterator[None]:
    from chtcore.search.run.compile_all import compiling_runs

    for run in compiling_runs():
        run()
        yield None
