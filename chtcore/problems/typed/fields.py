"""A formulation as the text fields of a form: variables, definitions and constraints one a line."""

import re

from chtcore.problems.typed.formulation import Definition, Formulation, Variable, number_text, one_line
from chtcore.problems.typed.mistakes import Mistake, ProblemError, within
from chtcore.problems.typed.model import MAX_ENTRIES, Model, check_count, constant, one_spelling

MAX_SIZE = 100_000  # bytes of a file, or characters of a form
_MAX_VARIABLE_LINE = 200

_WHOLE = re.compile(r"(?<=[\s,\])])(?:integer|int|whole)\s*$", re.IGNORECASE)
_BELOW, _ABOVE = r"(?:<=|[<≤⩽])", r"(?:>=|[>≥⩾])"
_VARIABLE_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<name>[^=∈:\[]+?)(?:\sin|[=∈:])\s*\[(?P<low>[^,]+),(?P<high>[^,]+)\]",
        rf"(?P<low>[^<≤⩽]+){_BELOW}(?P<name>[^<≤⩽]+){_BELOW}(?P<high>[^<≤⩽]+)",
        rf"(?P<high>[^>≥⩾]+){_ABOVE}(?P<name>[^>≥⩾]+){_ABOVE}(?P<low>[^>≥⩾]+)",
    )
]


def from_fields(
    *,
    objective: str,
    variables: str,
    constraints: str = "",
    definitions: str = "",
    sense: str = "minimize",
    title: str = "",
) -> Formulation:
    """The checked formulation. A mistake raises ProblemError, with its line counted in its field."""
    fields = {
        "title": title, "sense": sense, "objective": objective, "constraints": constraints,
        "variables": variables, "definitions": definitions,
    }  # fmt: skip
    try:
        if sum(map(len, fields.values())) > MAX_SIZE:
            longest = max(fields, key=lambda field: len(fields[field]))
            raise Mistake(f"A problem can have {MAX_SIZE:,} characters. Shorten it.", None, longest)
        formulation = Formulation(title.strip(), one_spelling(sense), objective)
        for field, read in (("variables", _variable), ("definitions", _definition), ("constraints", str)):
            lines = _lines(fields[field])
            check_count(field, len(lines))
            for entry, line in enumerate(lines):
                with within(field, entry):
                    getattr(formulation, field).append(read(line[0]))
        Model(formulation)
    except Mistake as mistake:
        raise _located(mistake, fields) from None
    return tidied(formulation)


def to_fields(formulation: Formulation) -> dict[str, str]:
    """The text of each field, by the keywords of `from_fields`."""
    variables = [
        f"{name} in [{number_text(low)}, {number_text(high)}]{' integer' * integer}"
        for name, low, high, integer in formulation.variables
    ]
    return {
        "title": formulation.title,
        "sense": formulation.sense,
        "objective": formulation.objective,
        "constraints": "\n".join(map(one_line, formulation.constraints)),
        "variables": "\n".join(variables),
        "definitions": "\n".join(f"{name} = {one_line(text)}" for name, text in formulation.definitions),
    }


def tidied(formulation: Formulation) -> Formulation:
    """The formulation with each expression on one line, once its mistakes need no more pointing at."""
    formulation.objective = one_line(formulation.objective)
    formulation.constraints = [one_line(text) for text in formulation.constraints]
    formulation.definitions = [Definition(name, one_line(text)) for name, text in formulation.definitions]
    return formulation


def checked(formulation: Formulation) -> Model:
    """The model of a formulation that may have been edited since it was read."""
    try:
        return Model(formulation)
    except Mistake as mistake:
        if mistake.field == "definitions" and mistake.offset is not None:
            mistake.offset += 1  # the space after the = of `to_fields`
        raise _located(mistake, to_fields(formulation)) from None


def _lines(text: str) -> list[re.Match[str]]:
    return [line for line in re.finditer(r"[^\r\n]+", text) if line[0].strip()]


def _variable(line: str) -> Variable:
    if len(line) > _MAX_VARIABLE_LINE:
        raise Mistake(f"A variable's line can have {_MAX_VARIABLE_LINE} characters. Put one on each line.")
    whole = _WHOLE.search(line)
    bounded = line[: whole.start() if whole else None].rstrip().removesuffix(",")
    for form in _VARIABLE_FORMS:
        if match := form.fullmatch(bounded):
            low, high = (constant(match[end], match.start(end)) for end in ("low", "high"))
            return Variable(match["name"].strip(), low, high, whole is not None)
    raise Mistake(
        "Write one variable a line, with both bounds and decimal points: r in [1, 10], or 0.5 <= r <= 10. "
        "Add the word integer for whole numbers."
    )


def _definition(line: str) -> Definition:
    name, equals, text = line.partition("=")
    if not equals:
        raise Mistake("Write a definition as a name, = and a formula, such as lid = pi*r^2.")
    return Definition(name.strip(), text)


def _located(mistake: Mistake, fields: dict[str, str]) -> ProblemError:
    source, offset = fields[mistake.field], mistake.offset or 0
    lines = _lines(source)
    if mistake.field in MAX_ENTRIES and mistake.entry < len(lines):
        line = lines[mistake.entry]
        if mistake.offset is None:
            offset = len(line[0]) - len(line[0].lstrip())
        elif mistake.field == "definitions":
            offset += line[0].index("=") + 1
        offset += line.start()
    return mistake.located(source, offset, mistake.field.capitalize())
