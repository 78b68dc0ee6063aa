"""Write a formulation as LaTeX. Names hold only letters, digits and underscores, so none is a command."""

import math
import re
from collections.abc import Callable

from chtcore.problems.typed.expressions.parser import BINDING, Tree
from chtcore.problems.typed.formats.fields import checked_model
from chtcore.problems.typed.formulation import Formulation, Variable, number_text

MOST_LISTED = 8
_GREEK = {
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega", "Gamma", "Delta", "Theta", "Lambda",
    "Sigma", "Phi", "Psi", "Omega",
}  # fmt: skip
_SIGNS = {"<=": r"\le", ">=": r"\ge", "==": "="}
_FENCES = {
    "abs": (r"\left|", r"\right|"),
    "sqrt": (r"\sqrt{", "}"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}
_FUNCTIONS = {
    "log": r"\ln", "log10": r"\log_{10}", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan",
    "round": r"\mathrm{round}",
}  # fmt: skip


def to_latex(formulation: Formulation) -> str:
    """Write a problem as LaTeX.

    Parameters
    ----------
    formulation : Formulation
        The problem.

    Returns
    -------
    str
        One `aligned` block, with the objective, the constraints, the definitions and the bounds.

    Examples
    --------
    >>> from chtcore.problems.typed import from_fields
    >>> "{x}^{2}" in to_latex(from_fields(objective="x^2", variables="x in [1, 3]"))
    True
    """
    model = checked_model(formulation)
    variables = zip(model.variables, formulation.variables, strict=True)
    bounds = [_domain(_name(name), variable, formulation) for name, variable in variables]
    names, groups = [name for goal in model.goals for name in goal.names], dict[str, list[str]]()
    for goal in model.goals:
        line = " = ".join([*map(_name, goal.names), _typeset(goal.tree)])
        groups.setdefault(goal.sense.replace("ize", "ise"), []).append(line)
    groups["subject to"] = [_constraint(*chain) for chain in model.chains]
    definitions = {name: tree for name, tree in model.definitions.items() if name not in names}
    groups["where"] = [f"{_name(name)} = {_typeset(tree)}" for name, tree in definitions.items()]
    groups["within"] = bounds
    rows = [
        rf"&\text{{{'' if i else heading}}} && {line}"
        for heading, lines in groups.items()
        for i, line in enumerate(lines)
    ]
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _domain(symbol: str, variable: Variable, formulation: Formulation) -> str:
    name, low, high, integer = variable
    if name in formulation.values:
        values = [_number(value) for value in formulation.values[name]]
        listed = values if len(values) <= MOST_LISTED else [*values[: MOST_LISTED - 2], r"\dots", values[-1]]
        return rf"{symbol} \in \{{{', '.join(listed)}\}}"
    below = rf"{_number(low)} \le " if low > -math.inf else r"-\infty < "
    above = rf" \le {_number(high)}" if high < math.inf else r" < \infty"
    kind = r"\text{, whole}" if integer else ""
    if name in formulation.steps:
        kind = rf"\text{{, in steps of }} {_number(formulation.steps[name])}"
    return below + symbol + above + kind


def _constraint(tree: Tree, name: str, tolerance: float | None) -> str:
    text = _chain(tree, _typeset)
    if tolerance is not None:
        text += rf"\text{{ within }} {_number(tolerance)}"
    escaped = re.sub("[_%]", r"\\\g<0>", name)  # the only two of a name's characters that LaTeX obeys
    return rf"{text} \quad \text{{({escaped})}}" if name else text


def _typeset(node: Tree) -> str:
    match node.kind:
        case "number":
            return _number(node.value)
        case "constant":
            return r"\pi" if node.name == "pi" else r"\mathrm{e}"
        case "name":
            return _name(node.name)
        case "call":
            inner = ", ".join(map(_typeset, node.parts))
            if node.name in _FENCES:
                return inner.join(_FENCES[node.name])
            return _FUNCTIONS.get(node.name, "\\" + node.name) + _bracketed(inner)
        case "negate":
            return "-" + _operand(node.parts[0])
        case "power":
            base, exponent = node.parts
            digits = number_text(0 if base.name else base.value)
            bare = base.binding > BINDING["power"] and "e" not in digits
            return f"{{{_typeset(base) if bare else _bracketed(_typeset(base))}}}^{{{_typeset(exponent)}}}"
        case "product":
            return _product(node)
        case "sum":
            return _chain(node, _operand)
        case _:
            return rf"\left[{_chain(node, _typeset)}\right]"  # Iverson's bracket: 1 if true, else 0


def _chain(node: Tree, typeset: Callable[[Tree], str]) -> str:
    """Join a sum or a comparison. `typeset` is for each part after a sign."""
    rest = zip(node.signs, node.parts[1:], strict=True)
    return " ".join([_typeset(node.parts[0]), *(f"{_SIGNS.get(s, s)} {typeset(part)}" for s, part in rest)])


def _product(node: Tree) -> str:
    factors = list(zip(("*", *node.signs), node.parts, strict=True))
    above, below = ([part for sign, part in factors if sign == wanted] for wanted in "*/")

    def row(parts: list[Tree]) -> str:
        if len(parts) == 1:
            return _typeset(parts[0])
        first = _typeset(parts[0]) if parts[0].kind == "negate" else _operand(parts[0])
        return r" \cdot ".join([first, *(_operand(part) for part in parts[1:])])

    return rf"\frac{{{row(above)}}}{{{row(below)}}}" if below else row(above)


def _operand(node: Tree) -> str:
    """Typeset what follows a sign. A sum needs brackets, and so does anything that starts with a sign."""
    text = _typeset(node)
    return _bracketed(text) if node.kind == "sum" or text.startswith("-") else text


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _number(value: float) -> str:
    digits, _, exponent = number_text(value).partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def _name(name: str) -> str:
    match = re.fullmatch(r"([^\W\d_]+)(?:_([^\W_]+)|([0-9]+))", name)
    return f"{_word(match[1])}_{{{_word(match[2] or match[3])}}}" if match else _word(name)


def _word(word: str) -> str:
    if word in _GREEK:
        return f"{{\\{word}}}"
    if re.fullmatch("[A-Za-zα-ω]|[0-9]+", word):
        return word
    escaped = word.replace("_", r"\_")
    return rf"\mathit{{{escaped}}}" if word.isascii() else rf"\textit{{{escaped}}}"
