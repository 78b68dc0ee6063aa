"""Write a formulation as a problem file, in the oldest format that can hold it."""

import json
import math
import re
from contextlib import suppress

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.formulation import Formulation, Variable, number_text
from chtcore.problems.typed.lines import tolerance_text, without_name, without_tolerance


def to_toml(formulation: Formulation) -> str:
    """Write a problem as a problem file.

    Parameters
    ----------
    formulation : Formulation
        The problem.

    Returns
    -------
    str
        Text that `from_toml` reads back as the same problem. It has the oldest format that can hold it.

    Examples
    --------
    >>> print(to_toml(Formulation(objective="x^2", variables=[Variable("x", 1, 3)])), end="")
    format = 1
    minimize = "x^2"
    <BLANKLINE>
    [variables]
    x = [1, 3]
    """
    constraints = [_parts(text) for text in formulation.constraints]
    lines = [f"format = {_least_format(formulation)}"]
    if formulation.title:
        lines.append(f"title = {_quoted(formulation.title)}")
    goals: dict[str, list[str]] = {}
    for sense, text in ((formulation.sense, formulation.objective), *formulation.more_objectives):
        goals.setdefault(sense, []).append(_quoted(text))
    for sense, texts in goals.items():
        lines.append(f"{sense} = " + (texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"))
    names = [name for name, _, _ in constraints]
    if names and all(names) and len(set(names)) == len(names):
        lines += ["", "[constraints]"]
        lines += [f"{_key(name)} = {_rule(rule, tol)}" for name, rule, tol in constraints]
    elif constraints:
        lines += ["constraints = [", *(f"    {_quoted(text)}," for text in formulation.constraints), "]"]
    lines += ["", "[variables]"]
    lines += [f"{_key(each.name)} = {_domain(formulation, each)}" for each in formulation.variables]
    if formulation.definitions:
        lines += ["", "[define]", *(f"{_key(name)} = {_quoted(t)}" for name, t in formulation.definitions)]
    return "\n".join(lines) + "\n"


def _parts(constraint: str) -> tuple[str, str, float | None]:
    """Return a constraint's name, rule and tolerance, or it whole if those would not give it back."""
    with suppress(ParseError):
        name, text = without_name(constraint)
        rule, tolerance = without_tolerance(text.strip())
        if name and f"{name}: {rule}{tolerance_text(tolerance)}" == constraint:
            return name, rule, tolerance
    return "", constraint, None


def _least_format(formulation: Formulation) -> int:
    if formulation.more_objectives:
        return 3
    is_open = any(math.isinf(variable.high - variable.low) for variable in formulation.variables)
    is_marked = any(re.search(r":|\swithin\s+[\d.]|±", text) for text in formulation.constraints)
    return 2 if is_open or is_marked or formulation.values or formulation.steps or formulation.starts else 1


def _rule(rule: str, tolerance: float | None) -> str:
    if tolerance is None:
        return _quoted(rule)
    return f"{{ rule = {_quoted(rule)}, tolerance = {number_text(tolerance)} }}"


def _domain(formulation: Formulation, variable: Variable) -> str:
    name, low, high, integer = variable
    keys = {"min": number_text(low), "max": number_text(high)}
    if name in formulation.values:
        keys = {"values": f"[{', '.join(map(number_text, formulation.values[name]))}]"}
    if integer:
        keys["integer"] = "true"
    for key, table in (("step", formulation.steps), ("start", formulation.starts)):
        if name in table:
            keys[key] = number_text(table[name])
    if list(keys) == ["min", "max"]:
        return f"[{keys['min']}, {keys['max']}]"
    return f"{{ {', '.join(f'{key} = {value}' for key, value in keys.items())} }}"


def _quoted(text: str) -> str:
    # JSON's escapes are TOML's too. But TOML forbids a bare DEL, and reading drops a byte order mark.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f").replace("\ufeff", r"\ufeff")


def _key(name: str) -> str:
    return name if re.fullmatch(r"\w+", name, re.ASCII) else _quoted(name)
