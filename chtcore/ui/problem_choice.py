"""Choosing a problem: a built-in one, or the reader's own."""

from dataclasses import dataclass

from chtcore.problems import Problem, get_problem
from chtcore.problems.cec2006 import CEC2006
from chtcore.problems.teaching import TEACHING
from chtcore.ui.nodes import Node
from chtcore.ui.page import Page
from chtcore.ui.settings import Choice


@dataclass(frozen=True)
class Chosen:
    problem: Problem
    controls: list[Node]
    code: str  # Python that defines `problem`
    note: str = ""


def choose_problem(page: Page, default: str, clears: tuple[str, ...] = (), flat: bool = False) -> Chosen:
    """With `flat`, only problems of two variables are offered."""
    titles = {name: each.title for name, each in TEACHING.items()}
    titles |= {name: each.title for name, each in CEC2006.items() if not flat or len(each.bounds) == 2}
    choice = Choice("problem", "Problem", default, {n: f"{n}: {t}" for n, t in titles.items()}, clears=clears)
    name = page[choice]
    return Chosen(get_problem(name), [page.control(choice)], f"from chtcore import get_problem\n\nproblem = get_problem({name!r})")
