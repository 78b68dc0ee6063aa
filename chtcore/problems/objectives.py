"""Check how many objectives a problem has, and which of them it maximises."""

from typing import Any

import numpy as np

from chtcore.problems.evaluation import Senses
from chtcore.support.checks import InputError, check_whole, shown

MAX_OBJECTIVES = 3
TOO_MANY = (
    f"A problem can have at most {MAX_OBJECTIVES} objectives, since with more, hardly any point dominates"
    " another. Combine some into one, or turn some into constraints."
)


def check_objectives(count: Any) -> int:
    if callable(count) or isinstance(count, list | tuple | dict):
        raise InputError(
            "objectives is a count, such as 2. The objective function returns that many numbers."
        )
    if check_whole("objectives", count, 1, 10**9) > MAX_OBJECTIVES:
        raise InputError(TOO_MANY)
    return int(count)


def checked_senses(maximize: Any, objectives: int) -> Senses:
    if isinstance(maximize, bool | np.bool_):
        return bool(maximize) if objectives == 1 else (bool(maximize),) * objectives
    if objectives == 1:
        raise InputError(f"maximize must be True or False, not {shown(maximize)}.")
    entries = list(maximize) if isinstance(maximize, list | tuple) or np.ndim(maximize) == 1 else []
    if len(entries) != objectives or not all(isinstance(each, bool | np.bool_) for each in entries):
        raise InputError(
            f"maximize must be True or False, or one of those for each of the {objectives} objectives, not"
            f" {shown(maximize)}."
        )
    return tuple(map(bool, entries))


def has_several(problem: Any) -> bool:
    """An older subclass of Problem may keep something else in `objectives`, so check its type."""
    return type(count := getattr(problem, "objectives", 1)) is int and count > 1


def refuse_several(problem: Any, user: str) -> None:
    """`user` names what takes only one objective."""
    if has_several(problem):
        raise InputError(
            f"This problem has {problem.objectives} objectives, so it has no single best point, which {user}"
            " needs. Use pareto_front(problem) to find its trade-offs."
        )
