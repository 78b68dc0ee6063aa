"""The paper's section 4, in its order and with its equation numbers.

Read violations.py, grid.py, score.py, schedule.py, guessed.py, then objectives.py. regions.py and cycles.py
build on them. critical.py goes beyond the paper.
"""

from chtcore.method.critical import CriticalSlope, critical_slope
from chtcore.method.grid import Grid
from chtcore.method.guessed import GuessedScales
from chtcore.method.objectives import MultiGrid
from chtcore.method.schedule import Schedule
from chtcore.method.score import pi
from chtcore.method.violations import theta, violation

__all__ = [
    "CriticalSlope",
    "Grid",
    "GuessedScales",
    "MultiGrid",
    "Schedule",
    "critical_slope",
    "pi",
    "theta",
    "violation",
]
