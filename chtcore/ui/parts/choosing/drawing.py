"""Say which typed problems the playground can draw."""

from chtcore.problems.typed import Formulation, TypedProblem, to_fields
from chtcore.support.checks import InputError

MOST_CONSTRAINTS, MOST_CHARACTERS = 6, 2000
FIELDS = ("objective", "sense", "variables", "constraints", "definitions")


class FieldError(InputError):
    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


def check_length(fields: dict[str, str]) -> None:
    if sum(map(len, fields.values())) > MOST_CHARACTERS:
        longest = max(fields, key=lambda name: len(fields[name]))
        raise FieldError(
            f"A drawing can have {MOST_CHARACTERS:,} characters. Shorten it, or use Your problem.", longest
        )
    if len(rows_of(fields["constraints"])) > MOST_CONSTRAINTS:
        advice = "Remove some, or use Your problem."
        raise FieldError(f"A drawing can have {MOST_CONSTRAINTS} constraints. {advice}", "constraints")


def check_variables(problem: TypedProblem) -> None:
    size = problem.upper - problem.lower
    if problem.dim != 2 or problem.box.discrete.any() or not ((size > 1e-6) & (size < 1e9)).all():
        advice = "Give two continuous variables, each with a range such as x in [0, 5], or use Your problem."
        raise FieldError(f"These variables cannot be drawn. {advice}", "variables")


def rows_of(constraints: str) -> list[str]:
    return [row for row in constraints.splitlines() if row.strip()]


def drawn_fields(formulation: Formulation) -> dict[str, str]:
    """Return the playground's settings for this problem, or none if it cannot be drawn."""
    if formulation.more_objectives or len(formulation.variables) != 2:
        return {}
    fields = {name: text for name, text in to_fields(formulation).items() if name in FIELDS}
    try:
        check_length(fields)
        check_variables(TypedProblem(formulation))
    except InputError:
        return {}
    return fields
