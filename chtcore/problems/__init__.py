"""Problems: the user's own, the two CEC suites, and small ones for teaching."""

from chtcore.problems.catalogue import get_problem
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.problems.typed import load_problem

__all__ = ["Evaluation", "Problem", "get_problem", "load_problem"]
