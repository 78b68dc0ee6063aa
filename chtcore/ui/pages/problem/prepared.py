"""Work out all that the page needs of a typed problem once, and not again at each request."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from chtcore.problems.typed import Formulation, TypedProblem, from_fields, to_latex
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.problem.typeset import typeset
from chtcore.ui.parts.map.slices import focused


@dataclass(frozen=True)
class Prepared:
    fields: Mapping[str, str]
    formulation: Formulation

    @cached_property
    def problem(self) -> TypedProblem:
        return focused(TypedProblem(self.formulation))

    @cached_property
    def formulas(self) -> Node:
        return typeset(to_latex(self.formulation))


def prepare(page: Page, fields: Mapping[str, str]) -> Prepared:
    """Parse the fields unless they are as last time. A mistake raises ProblemError."""
    last: Prepared | None = page.kept("prepared")
    if last is None or last.fields != fields:
        last = Prepared(fields, from_fields(**fields))
        page.keep("prepared", last)
    return last
