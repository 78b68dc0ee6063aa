"""Choose a problem: a built-in one, an example design, or the reader's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from chtcore.problems import Problem, get_problem
from chtcore.problems.cec2006 import CEC2006
from chtcore.problems.cec2017 import CEC2017
from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.problems.teaching import TEACHING
from chtcore.problems.typed import Formulation, TypedProblem, example_files, from_toml, to_python
from chtcore.ui.kit.controls import Control
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.parts.choosing.own_link import OWN, SOURCE, own_problem, own_settings
from chtcore.ui.parts.map.slices import focused

GENERATED_NOTE = (
    "This is a generated instance, not the official one, so its results cannot be set beside the paper's. "
    "To get the official data, run: cht data install"
)


@dataclass(frozen=True)
class Chosen:
    problem: Problem
    controls: list[Control]
    code: str  # Python that defines `problem`

    @property
    def note(self) -> str:
        return GENERATED_NOTE if self.problem.note else ""


def choose_problem(
    page: Page, default: str, clears: tuple[str, ...] = (), flat: bool = False, opening: str = ""
) -> Chosen:
    """With `flat`, only problems of two variables are offered.

    The problem goes along to other pages, unless it is only the page's `default` or its `opening`.
    """
    own = own_problem(page)
    if own and own.more_objectives:
        _left_out(page, "has several objectives, so see it under Trade-offs", default)
        own = None
    typed = ({OWN: own} if own else {}) | examples()
    sizes = {name: (len(each.variables), each.title or "untitled") for name, each in typed.items()}
    sizes |= {name: (2, each.title) for name, each in TEACHING.items()}
    sizes |= {name: (len(each.bounds), each.title) for name, each in CEC2006.items()}
    sizes |= {name: (0, each.title) for name, each in CEC2017.items()}
    labels = {
        name: f"{'Yours' if name == OWN else name}: {title}"
        for name, (dim, title) in sizes.items()
        if dim == 2 or not flat
    }
    asked = page.params.get("problem", "")
    is_left_out = asked not in labels and (asked in sizes or asked == OWN)
    if is_left_out:
        lack = (
            "needs two variables to be drawn"
            if asked in sizes
            else "is not in this link. Enter it under Your problem"
        )
        page.notice(f"{'Your problem' if asked == OWN else asked} {lack}. Showing {default} for now.")
        page.change({"problem": None})
    choice = Choice("problem", "Problem", default, labels, clears=(*clears, "dim"))
    name, controls = page[choice], [page.control(choice)]
    if name == OWN and SOURCE not in page.params:
        page.change(dict(own_settings(typed[name])))
    if not is_left_out:
        names = ("problem", SOURCE) if name == OWN else ("problem", "dim") if name == asked != opening else ()
        page.carry("problem", {each: page.params[each] for each in names if each in page.params})
    if name in typed:
        return typed_in(typed[name], controls)
    if name not in CEC2017:
        return built_in(name, controls=controls)
    dim = Choice("dim", "Variables", "10", {str(each): str(each) for each in DIMENSIONS}, clears=clears)
    return built_in(name, int(page[dim]), [*controls, page.control(dim)])


def problem_settings(page: Page, default: str) -> dict[str, str]:
    """Return the settings that give another page this one's problem."""
    return {"problem": default} | {
        name: page.params[name] for name in ("problem", "dim", SOURCE) if name in page.params
    }


def choose_front_problem(
    page: Page, offered: Mapping[str, Formulation], default: str, clears: tuple[str, ...]
) -> tuple[str, Chosen]:
    """Choose among problems with several objectives. Return the name too."""
    own = own_problem(page)
    if not own or not own.more_objectives:
        lack = "has one objective. Add another" if own else "is not in this link. Enter it"
        _left_out(page, f"{lack} under Your problem", default)
        own = None
    typed = ({OWN: own} if own else {}) | dict(offered)
    labels = {name: each.title or "untitled" for name, each in typed.items()}
    if own:
        labels[OWN] = f"Yours: {labels[OWN]}"
    choice = Choice("problem", "Problem", default, labels, clears=clears)
    if (name := page[choice]) == OWN and SOURCE not in page.params:
        page.change(dict(own_settings(typed[name])))
    return name, typed_in(typed[name], [page.control(choice)])


def _left_out(page: Page, reason: str, default: str) -> None:
    """Say why the reader's problem cannot be shown, if they asked for it."""
    if page.params.get("problem") == OWN:
        page.notice(f"Your problem {reason}. Showing {default} for now.")
        page.change({"problem": None})


def built_in(name: str, dim: int | None = None, controls: Sequence[Control] = ()) -> Chosen:
    call = f"get_problem({name!r})" if dim is None else f"get_problem({name!r}, {dim})"
    code = f"from chtcore import get_problem, minimize\n\nproblem = {call}"
    return Chosen(get_problem(name, dim), list(controls), code)


def typed_in(formulation: Formulation, controls: Sequence[Control] = ()) -> Chosen:
    return Chosen(focused(TypedProblem(formulation)), list(controls), to_python(formulation))


@cache
def examples() -> dict[str, Formulation]:
    return {name: from_toml(path.read_bytes()) for name, path in example_files().items()}
