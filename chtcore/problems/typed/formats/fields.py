"""Convert between a formulation and the text fields of a form."""

import re
from collections.abc import Mapping
from dataclasses import replace

from chtcore.problems.objectives import MAX_OBJECTIVES
from chtcore.problems.typed.errors import ParseError, ProblemError, within
from chtcore.problems.typed.formats.variable_lines import read_variables, variable_line
from chtcore.problems.typed.formulation import Definition, Formulation, Objective, one_line
from chtcore.problems.typed.labels import Labels
from chtcore.problems.typed.model import MAX_ENTRIES, Model, check_count, normalise_keyword

MAX_SIZE = 100_000  # bytes of a file, or characters of a form
_LISTS = {
    "variables": "variable", "definitions": "definition", "constraints": "constraint",
    "more_objectives": "objective",
}  # fmt: skip


def from_fields(
    *,
    objective: str,
    variables: str,
    constraints: str = "",
    definitions: str = "",
    sense: str = "minimize",
    title: str = "",
    more_objectives: str = "",
) -> Formulation:
    """Read a problem from the fields of a form.

    Parameters
    ----------
    objective : str
        One expression, which may have a name, as in "Z = 3x + 5y".
    variables, constraints, definitions : str
        One entry a line, such as "r in [1, 10]", "r * h >= 4" and "lid = pi * r^2". A variable may also be
        "w in {38, 47}", "h in [75, 300] step 25", "n >= 0 integer", "b binary" or "x free start 3".
        "x, y >= 0" gives several at once.
    sense : {"minimize", "maximize"}, default "minimize"
        Whether a smaller or a larger objective is better.
    title : str, optional
        A name for the problem.
    more_objectives : str, optional
        A second and perhaps a third objective, one a line, such as "max room = 40 - wall".

    Returns
    -------
    Formulation
        It has been checked. A mistake raises ProblemError, with its line counted in its field.

    Examples
    --------
    >>> from_fields(objective="x^2", variables="x in [1, 3]").variables
    [Variable(name='x', low=1.0, high=3.0, integer=False)]
    """
    fields = {
        "title": title, "sense": sense, "objective": objective, "constraints": constraints,
        "variables": variables, "definitions": definitions, "more_objectives": more_objectives,
    }  # fmt: skip
    return read_fields(fields)[0]


def read_fields(given: Mapping[str, str]) -> tuple[Formulation, Model]:
    """Also return the model that checked the fields, which spares a caller from parsing them again."""
    fields, is_read = {"title": "", "sense": "minimize"} | dict.fromkeys(_LISTS, "") | dict(given), False
    objective, constraints = fields["objective"], fields["constraints"]
    try:
        if sum(map(len, fields.values())) > MAX_SIZE:
            longest = max(fields, key=lambda field: len(fields[field]))
            raise ParseError(f"A problem can have {MAX_SIZE:,} characters. Shorten it.", None, longest)
        formulation = Formulation(fields["title"].strip(), normalise_keyword(fields["sense"]), objective)
        labels = Labels(
            [objective, fields["more_objectives"]], [constraints], fields["variables"], fields["definitions"]
        )
        entry_lines = {field: _read(formulation, field, fields[field], labels) for field in _LISTS}
        is_read = True
        try:
            model = Model(formulation, labels)
        except ParseError as error:
            if entry_lines.get(error.field):
                error.entry = entry_lines[error.field][error.entry]
            raise
    except ParseError as error:
        raise _located(error, fields, is_in_formula=is_read) from None
    return on_one_line(replace(model.formulation, notes=model.notes)), model


def _read(formulation: Formulation, field: str, text: str, labels: Labels) -> list[int]:
    """Add a field's entries, and return the line of each. A line may list several, or be only a label."""
    lines, entry_lines = _lines(text), []
    if field in MAX_ENTRIES:
        check_count(field, len(lines))
    for number, line in enumerate(lines):
        with within(field, number):
            # The model drops a constraint's labels, once it knows every name.
            rest = line[0] if field == "constraints" else labels.removed(line[0], _LISTS[field])
            if not rest.strip() or len(formulation.more_objectives) == MAX_OBJECTIVES:
                continue
            count = read_variables(formulation, rest) if field == "variables" else 1
            entry_lines += [number] * count
            if field == "definitions":
                formulation.definitions.append(_definition(rest))
            elif field == "constraints":
                formulation.constraints.append(rest)
            elif field == "more_objectives":
                formulation.more_objectives.append(_objective(rest))
    labels.declare(formulation)
    return entry_lines


def to_fields(formulation: Formulation) -> dict[str, str]:
    """Write a problem as the fields of a form.

    Parameters
    ----------
    formulation : Formulation
        The problem.

    Returns
    -------
    dict
        The text of each field, by the keywords of `from_fields`. `more_objectives` is there only if needed.

    Examples
    --------
    >>> to_fields(from_fields(objective="x^2", variables="1 <= x <= 3"))["variables"]
    'x in [1, 3]'
    """
    variables = [variable_line(formulation, variable) for variable in formulation.variables]
    more = "\n".join(f"{sense} {one_line(text)}" for sense, text in formulation.more_objectives)
    return {
        "title": formulation.title,
        "sense": formulation.sense,
        "objective": formulation.objective,
        "constraints": "\n".join(map(one_line, formulation.constraints)),
        "variables": "\n".join(variables),
        "definitions": "\n".join(f"{name} = {one_line(text)}" for name, text in formulation.definitions),
    } | ({"more_objectives": more} if more else {})


def on_one_line(formulation: Formulation) -> Formulation:
    """Put each expression on one line. Do this after checking, since errors point into the original text."""
    formulation.objective = one_line(formulation.objective)
    # A file lists the objectives of one sense together, so that is their order everywhere.
    more = sorted(formulation.more_objectives, key=lambda each: each.sense != formulation.sense)
    formulation.more_objectives = [Objective(sense, one_line(text)) for sense, text in more]
    formulation.constraints = [one_line(text) for text in formulation.constraints]
    formulation.definitions = [Definition(name, one_line(text)) for name, text in formulation.definitions]
    return formulation


def checked_model(formulation: Formulation) -> Model:
    """Parse and check a formulation, which may have been edited since it was read."""
    try:
        return Model(formulation)
    except ParseError as error:
        if error.field == "definitions" and error.offset is not None:
            error.offset += 1  # the space after the = of `to_fields`
        elif error.field == "more_objectives" and error.offset is not None:
            error.offset += len("minimize ")
        raise _located(error, to_fields(formulation)) from None


def _lines(text: str) -> list[re.Match[str]]:
    return [line for line in re.finditer(r"[^\r\n]+", text) if line[0].strip()]


def _objective(line: str) -> Objective:
    """Blanks take the place of the goal's word, so that offsets hold."""
    if not (found := re.match(r"\s*(min|max)(imi[sz]e)?(:|\s)", line, re.IGNORECASE)):
        raise ParseError("Begin a further objective with min or max, as in max room = 40 - wall.")
    return Objective(f"{found[1].lower()}imize", " " * found.end() + line[found.end() :])


def _definition(line: str) -> Definition:
    name, equals, text = line.partition("=")
    if not equals:
        raise ParseError("Write a definition as a name, = and a formula, such as lid = pi*r^2.")
    return Definition(name.strip(), text)


def _located(error: ParseError, fields: dict[str, str], is_in_formula: bool = True) -> ProblemError:
    source, offset = fields[error.field], error.offset or 0
    lines = _lines(source)
    if error.field in (*MAX_ENTRIES, "more_objectives") and error.entry < len(lines):
        line = lines[error.entry]
        if error.offset is None:
            offset = len(line[0]) - len(line[0].lstrip())
        elif error.field == "definitions" and is_in_formula:
            offset += line[0].index("=") + 1
        offset += line.start()
    return error.located(source, offset, error.field.capitalize().replace("_", " "))
