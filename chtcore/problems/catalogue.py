"""Built-in problems by name."""

from chtcore.checks import InputError, check_name
from chtcore.problems.cec2006 import CEC2006
from chtcore.problems.compiled import CompiledProblem
from chtcore.problems.problem import Problem
from chtcore.problems.teaching import TEACHING

PROBLEM_NAMES = (*TEACHING, *CEC2006)


def get_problem(name: str, dim: int | None = None) -> Problem:
    """A built-in problem, by its name in any letter case."""
    name = check_name("problem", name, PROBLEM_NAMES, listing=f"G01 to G24, {', '.join(TEACHING)}")
    problem = CompiledProblem(name, CEC2006[name]) if name in CEC2006 else TEACHING[name].problem(name)
    if dim is not None and dim != problem.dim:
        raise InputError(f"{name} always has {problem.dim} variables. Leave out dim.")
    return problem
