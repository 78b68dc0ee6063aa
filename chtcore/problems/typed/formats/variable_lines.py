"""Read and write variables as one line of a form, such as `h in [75, 300] step 25`."""

import math
import re

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.tokens import NAME
from chtcore.problems.typed.formulation import Formulation, Variable, number_text
from chtcore.problems.typed.variables import add_variable, constant

MAX_LINE = 200  # without a list of values

_LISTED = re.compile(r"\{([^{}]*)\}")
_OPTION = re.compile(
    r"(?<=[\s,\])}])(?:(?P<flag>integer|int|whole|binary|free)|(?P<key>step|start)(?:\s*=|\s)(?P<value>[^,\]}<>=]+?))"
    r"[\s,]*$",
    re.IGNORECASE,
)
_IN, _BELOW, _ABOVE = r"(?:\sin|[=∈:])\s*", r"(?:<=|[<≤⩽])", r"(?:>=|[>≥⩾])"
_NAME, _END = rf"(?P<name>\s*{NAME}\s*(?:,\s*{NAME}\s*)*)", "[^<≤⩽>≥⩾=]+"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<name>[^=∈:\[]+?){_IN}\[(?P<low>[^,]+),(?P<high>[^,]+)\]",
        rf"(?P<name>[^=∈:\[]+?){_IN}\[(?P<low>[^,]+),(?P<high>\s*(?:inf|∞)\s*)\)",
        rf"(?P<name>[^=∈:\[]+?){_IN}\((?P<low>\s*[-−](?:inf|∞)\s*),(?P<high>[^,]+(?=\])|\s*(?:inf|∞)\s*)[])]",
        rf"(?P<low>[^<≤⩽]+)(?P<low_sign>{_BELOW})(?P<name>[^<≤⩽]+)(?P<high_sign>{_BELOW})(?P<high>[^<≤⩽]+)",
        rf"(?P<high>[^>≥⩾]+)(?P<high_sign>{_ABOVE})(?P<name>[^>≥⩾]+)(?P<low_sign>{_ABOVE})(?P<low>[^>≥⩾]+)",
        rf"{_NAME}(?P<low_sign>{_ABOVE})(?P<low>{_END})",
        rf"{_NAME}(?P<high_sign>{_BELOW})(?P<high>{_END})",
        rf"(?P<low>{_END})(?P<low_sign>{_BELOW}){_NAME}",
        rf"(?P<high>{_END})(?P<high_sign>{_ABOVE}){_NAME}",
    )
]
_ADVICE = (
    "Write one variable a line, with decimal points: r in [1, 10], 0.5 <= r <= 10, r >= 0, r free, r binary "
    "or r in {2, 5, 8}. Several can share a range, as in r, h >= 0. Add integer, step 0.5 or start 3 if you "
    "need them, and leave units out."
)


def read_variables(formulation: Formulation, line: str) -> int:
    """Add the variables that `line` describes, and return how many."""
    listed = _LISTED.search(line)
    if len(line) - (len(listed[1]) if listed else 0) > MAX_LINE:
        raise ParseError(f"A variable's line can have {MAX_LINE} characters. Put one on each line.")
    rest, flags, numbers = _without_options(line, listed.end() if listed else 0)
    is_whole = bool(flags & {"integer", "int", "whole", "binary"})
    if listed and not flags & {"binary", "free"}:
        name = re.fullmatch(rf"([^=∈:]+?){_IN}", rest[: listed.start()])
        if not name or rest[listed.end() :]:
            raise ParseError(_ADVICE)
        variable, values = Variable(name[1], 0, 0, is_whole), _values(listed)
    elif flags & {"binary", "free"}:
        if not re.fullmatch(_NAME, rest) or flags >= {"binary", "free"}:
            raise ParseError("A binary or free variable has no other bounds. Write b binary, or x free.")
        ends = (0.0, 1.0) if "binary" in flags else (-math.inf, math.inf)
        variable, values = Variable(rest, *ends, is_whole), None
    else:
        variable, values = _bounded(rest, is_whole, numbers.get("step")), None
    names = variable.name.split(",")
    for each in names:
        add_variable(formulation, variable._replace(name=each.strip()), values, **numbers)
    return len(names)


def variable_line(formulation: Formulation, variable: Variable) -> str:
    name, low, high, integer = variable
    domain = f"[{number_text(low)}, {number_text(high)}]"
    if name in formulation.values:
        domain = f"{{{', '.join(map(number_text, formulation.values[name]))}}}"
    tables = {"step": formulation.steps, "start": formulation.starts}
    options = "".join(f" {key} {number_text(table[name])}" for key, table in tables.items() if name in table)
    return f"{name} in {domain}{' integer' if integer else ''}{options}"


def _without_options(line: str, start: int) -> tuple[str, set[str], dict[str, float]]:
    flags: set[str] = set()
    numbers: dict[str, float] = {}
    while found := _last_option(line, start):
        if found["flag"]:
            flags.add(found["flag"].lower())
        elif (key := found["key"].lower()) in numbers:
            raise ParseError(f"{key} is given twice. Remove one.", found.start())
        else:
            numbers[key] = constant(found["value"], found.start("value"))
        line = re.sub(r"(?<=[\d\])},])\s+and\s+$", " ", line[: found.start()])  # x, y >= 0 and integer
    return line.rstrip().removesuffix(",").rstrip(), flags, numbers


def _last_option(line: str, start: int) -> re.Match[str] | None:
    found = (_OPTION.match(line, at) for at in range(len(line) - 1, start - 1, -1))
    # A variable may itself be called start or free, so something must be left that can be its name.
    after_a_term = r"[^<>=≤≥⩽⩾\s]\s*$"
    options = (each for each in found if each and re.search(after_a_term, line[: each.start()][-99:]))
    return next(options, None)


def _values(listed: re.Match[str]) -> list[float]:
    if re.search(r"\d,\d", listed[1]) and re.search(r",\s|;", listed[1]):
        reason = (
            "Is a comma here part of a number? Write 2.5 and 1000, with a comma and a space between values."
        )
        raise ParseError(reason, listed.start(1))
    pieces = re.finditer(r"[^,]*[^,\s][^,]*", listed[1])
    return [constant(piece[0], listed.start(1) + piece.start()) for piece in pieces]


def _bounded(text: str, is_whole: bool, step: float | None) -> Variable:
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None or ("," in match["name"] and not re.fullmatch(_NAME, match["name"])):
        raise ParseError(_ADVICE)
    found = match.groupdict()
    low = constant(found["low"], match.start("low")) if "low" in found else -math.inf
    high = constant(found["high"], match.start("high")) if "high" in found else math.inf
    for end, value in (("low", low), ("high", high)):
        if found.get(f"{end}_sign") in ("<", ">") and math.isfinite(value):
            if step is not None:
                raise ParseError(
                    "Steps count from a bound that is included. Write <= or >=.", match.start(end)
                )
            if is_whole:
                low, high = (math.floor(low) + 1.0, high) if end == "low" else (low, math.ceil(high) - 1.0)
    return Variable(found["name"], low, high, is_whole)
