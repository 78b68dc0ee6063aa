"""The paper's section 4, in its order.

Read violations.py, grid.py, score.py, schedule.py, guessed.py, then objectives.py. regions.py and
cycles.py build on them. Equation numbers are the paper's.
"""

from chtcore.method.grid import Grid
from chtcore.method.guessed import GuessedScales
from chtcore.method.objectives import MultiGrid
from chtcore.method.schedule import Schedule
from chtcore.method.score import pi
from chtcore.method.violations import theta, violation

__all__ = ["Grid", "GuessedScales", "MultiGrid", "Schedule", "pi", "theta", "violation"]
