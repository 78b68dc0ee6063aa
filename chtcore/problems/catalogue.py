"""Find the built-in problems by name."""

from chtcore.problems.cec2006 import CEC2006
from chtcore.problems.cec2017 import CEC2017, Cec2017Problem, find_instance
from chtcore.problems.compiled import CompiledProblem
from chtcore.problems.problem import Problem
from chtcore.problems.teaching import TEACHING
from chtcore.support.checks import InputError, check_name

PROBLEM_NAMES = (*TEACHING, *CEC2006, *CEC2017)


def check_problem_name(name: object) -> str:
    return check_name("problem", name, PROBLEM_NAMES, f"G01 to G24, C01 to C28, {', '.join(TEACHING)}")


def get_problem(name: str, dim: int | None = None) -> Problem:
    """Return a built-in problem.

    Parameters
    ----------
    name : str
        "G01" to "G24" (CEC 2006), "C01" to "C28" (CEC 2017), or a teaching problem such as "ring", in any
        letter case.
    dim : {10, 30, 50, 100}, optional
        The number of variables of a CEC 2017 problem. The default is 10.

    Returns
    -------
    Problem
        Its `best_f` is the best known objective, or None. Without the official data, a CEC 2017 problem is a
        generated instance, and its `note` says so.

    Examples
    --------
    >>> problem = get_problem("G06")
    >>> problem.dim, round(problem.best_f, 2)
    (2, -6961.81)
    """
    name = check_problem_name(name)
    if name in CEC2017:
        return Cec2017Problem(name, find_instance(name, 10 if dim is None else dim))
    problem = CompiledProblem(name, CEC2006[name]) if name in CEC2006 else TEACHING[name].problem(name)
    if dim is not None and dim != problem.dim:
        raise InputError(f"{name} always has {problem.dim} variables. Leave out dim.")
    return problem
