"""Work out all that the page needs of a typed problem once, and not again at each request."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from chtcore.problems.typed import Formulation, TypedProblem, from_fields, to_latex
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.map.slices import focused

MAX_TYPESET = 8000  # characters of LaTeX; a browser takes seconds over much more


@dataclass(frozen=True)
class Prepared:
    fields: Mapping[str, str]
    formulation: Formulation

    @cached_property
    def problem(self) -> TypedProblem:
        return focused(TypedProblem(self.formulation))

    @cached_property
    def latex(self) -> str | None:
        """None if the problem is too long to typeset."""
        latex = to_latex(self.formulation)
        return latex if len(latex) <= MAX_TYPESET else None


def prepare(page: Page, fields: Mapping[str, str]) -> Prepared:
    """Parse the fields unless they are as last time. A mistake raises ProblemError."""
    last: Prepared | None = page.kept("prepared")
    if last is None or last.fields != fields:
        last = Prepared(fields, from_fields(**fields))
        page.keep("prepared", last)
    return last
