"""Problems: the user's own, the two CEC suites, and small ones for teaching.

Read problem.py, box.py and evaluation.py first.
"""

from chtcore.problems.catalogue import get_problem
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.problems.typed import load_problem
from chtcore.problems.values import Values

__all__ = ["Evaluation", "Problem", "Values", "get_problem", "load_problem"]
