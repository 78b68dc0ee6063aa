"""A run: `minimize`, its loop, and the result. Read loop.py, solve.py, then result.py."""

from chtcore.search.run.loop import Run as Run
from chtcore.search.run.solve import minimize as minimize
