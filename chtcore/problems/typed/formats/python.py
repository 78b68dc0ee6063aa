"""Write a formulation as a script of NumPy functions.

The code comes from the trees, and never from the text.
"""

import keyword
from collections.abc import Iterator

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.typed.expressions.code import Coder
from chtcore.problems.typed.expressions.operations import EVEN_POWER, ODD_POWER
from chtcore.problems.typed.expressions.parser import Tree
from chtcore.problems.typed.expressions.trees import needed_by, number
from chtcore.problems.typed.formats.fields import checked_model
from chtcore.problems.typed.formulation import Formulation, Variable, number_text, one_line
from chtcore.problems.typed.model import Model, objective_texts

_RESERVED = {*keyword.kwlist, "__debug__", "np", "points", "holds", "reduce", "len", ODD_POWER, EVEN_POWER}


def to_python(formulation: Formulation) -> str:
    """Write a problem as Python.

    Parameters
    ----------
    formulation : Formulation
        The problem.

    Returns
    -------
    str
        A script that builds `problem`, and imports `minimize` or `pareto_front`. You may append a run.

    Examples
    --------
    >>> from chtcore.problems.typed import from_fields
    >>> "return x ** 2.0" in to_python(from_fields(objective="x^2", variables="x in [1, 3]"))
    True
    """
    model = checked_model(formulation)
    writer = _Writer(model)
    functions, is_front = _objective_functions(writer, model), len(model.goals) > 1
    arguments = ["objective", f"bounds=[{', '.join(_bounds(formulation, v) for v in formulation.variables)}]"]
    for letter, group in (("g", "inequalities"), ("h", "equalities")):
        named = {f"{letter}{i}": constraint for i, constraint in enumerate(getattr(model, group), 1)}
        functions += [writer.function(name, c.text, c.tree, c.slot) for name, c in named.items()]
        if named:
            arguments.append(f"{group}=[{', '.join(named)}]")
    if any(equality.tolerance for equality in model.equalities):
        entries, more = _tolerances(writer, model)
        functions += more
        arguments.append(f"tolerance=[{', '.join(entries)}]")
    arguments += _options(formulation, model)
    solver = "pareto_front" if is_front else "minimize"
    imports = f"import numpy as np\n\nfrom chtcore import Problem, {solver}"
    if model.box.sets:
        imports = imports.replace("Problem, ", "Problem, Values, ")
    build = "problem = Problem(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")\n"
    if formulation.title:
        build += f"problem.title = {formulation.title!r}\n"
    if formulation.starts:
        build += f"x0 = {model.box.centre.tolist()}  # the start, for {solver}(problem, x0=x0)\n"
    return "\n\n\n".join([writer.coder.imports + imports, *writer.coder.sources, *functions, build])


def _tolerances(writer: "_Writer", model: Model) -> tuple[list[str], list[str]]:
    """Return each equality's entry in `tolerance=`, and the functions that those entries name."""
    entries, functions = [], []
    for i, equality in enumerate(model.equalities, 1):
        tree = equality.tolerance or number(EQUALITY_TOLERANCE)
        entries.append(repr(tree.value) if tree.kind == "number" else f"tolerance{i}")
        if tree.kind != "number":
            remark = f"That of h{i} shrinks with the size of its terms."
            functions.append(writer.function(entries[-1], remark, tree, model.program.add(tree)))
    return entries, functions


def _options(formulation: Formulation, model: Model) -> Iterator[str]:
    yield "vectorized=True"
    yield f"names={[variable.name for variable in formulation.variables]!r}"
    if len(model.goals) > 1:
        yield f"objectives={len(model.goals)}"
        yield f"maximize={[goal.sense == 'maximize' for goal in model.goals]}"
    elif formulation.sense == "maximize":
        yield "maximize=True"
    if any(variable.integer for variable in formulation.variables):
        yield f"integer={[bool(variable.integer) for variable in formulation.variables]}"


def _objective_functions(writer: "_Writer", model: Model) -> list[str]:
    texts = objective_texts(model.formulation)
    if len(model.goals) == 1:
        return [writer.function("objective", texts[0], model.goals[0].tree, model.goals[0].slot)]
    named = {f"objective{i}": each for i, each in enumerate(zip(texts, model.goals, strict=True), 1)}
    calls = ", ".join(f"{name}(points)" for name in named)
    functions = [writer.function(name, text, goal.tree, goal.slot) for name, (text, goal) in named.items()]
    return [*functions, f"def objective(points):\n    return np.column_stack([{calls}])"]


def _bounds(formulation: Formulation, variable: Variable) -> str:
    name = variable.name
    if name in formulation.values:
        return f"Values([{', '.join(map(number_text, formulation.values[name]))}])"
    pair = f"{number_text(variable.low)}, {number_text(variable.high)}".replace("inf", "np.inf")
    if name in formulation.steps:
        return f"Values.stepped({pair}, {number_text(formulation.steps[name])})"
    return f"({pair})"


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._definitions = model.definitions | model.helpers
        names = [*model.variables, *self._definitions]
        taken, self._identifiers = _RESERVED | set(names), {}
        for name in names:
            identifier = name
            while name in _RESERVED and identifier in taken:
                identifier += "_"
            taken.add(identifier)
            self._identifiers[name] = identifier
        self.coder = Coder(self._identifiers)

    def function(self, name: str, text: str, tree: Tree, slot: int) -> str:
        model, identifiers = self._model, self._identifiers
        definitions = needed_by([tree], self._definitions)
        needed = {use.name for each in (tree, *definitions.values()) for use in each.names()}
        lines = [f"def {name}(points):", f"# {one_line(text)}"]  # parsed text cannot break out of a comment
        lines += [f"{identifiers[v]} = points[:, {i}]" for i, v in enumerate(model.variables) if v in needed]
        lines += [f"{identifiers[d]} = {self.coder.code(t)}" for d, t in definitions.items()]
        code = self.coder.code(tree)
        varies = model.program.constant(slot) is None
        return "\n    ".join([*lines, f"return {code if varies else f'np.full(len(points), {code})'}"])
