"""A model is a formulation that has been checked and parsed."""

import math
import operator
import re
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from chtcore.checks import shown
from chtcore.problems.typed.errors import ParseError, within
from chtcore.problems.typed.formulation import Formulation, Variable, one_line
from chtcore.problems.typed.lines import without_name
from chtcore.problems.typed.parser import Node, parse
from chtcore.problems.typed.program import Program
from chtcore.problems.typed.tokens import NAME, plain

SENSES = ("minimize", "maximize")
MAX_ENTRIES = {"variables": 100, "constraints": 200, "definitions": 200}
MAX_NAME = 40
MAX_TITLE = 200


@dataclass(frozen=True)
class Constraint:
    """A constraint is one link of a chain of comparisons. `tree`, which is in `slot`, must be ≤ 0, or = 0."""

    text: str
    tree: Node
    slot: int


class Model:
    """Parse a formulation, or raise ParseError at its first fault.

    Each of the `definitions` comes after those that it uses.
    """

    def __init__(self, formulation: Formulation) -> None:
        _check_outline(formulation)
        self._names = _declared_names(formulation)
        self.variables = self._names[: len(formulation.variables)]
        self.program = Program(self.variables)
        self.definitions: dict[str, Node] = {}
        self._define([definition.text for definition in formulation.definitions])
        with within("objective"):
            self.objective = parse(formulation.objective, self._names)
            if self.objective.kind == "compare" and re.search(r"(?<![<>=])=(?!=)", formulation.objective):
                raise ParseError("The objective is an equation. Give only the formula to improve.", 0)
            self.objective_slot = self.program.add(self.objective)
        self.chains: list[Node] = []
        self.chain_names: list[str] = []  # empty for a constraint that has none
        self.inequalities: list[Constraint] = []
        self.equalities: list[Constraint] = []
        for entry, text in enumerate(formulation.constraints):
            with within("constraints", entry):
                self._constrain(text)
        self._refuse_stray_comparisons()

    def _refuse_stray_comparisons(self) -> None:
        """Refuse a constraint that was typed among the definitions, where it would be ignored in silence."""
        trees = (self.objective, *self.chains, *self.definitions.values())
        used = {use.name for tree in trees for use in tree.names()}
        for entry, name in enumerate(self._names[len(self.variables) :]):
            if self.definitions[name].kind == "compare" and name not in used:
                reason = (
                    f"Nothing uses the comparison {name}, so it limits nothing. Move it to the constraints."
                )
                raise ParseError(reason, None, "definitions", entry)

    def _define(self, texts: list[str]) -> None:
        entries = {name: entry for entry, name in enumerate(self._names[len(self.variables) :])}
        trees = {}
        for name, entry in entries.items():
            with within("definitions", entry):
                trees[name] = parse(texts[entry], self._names)
        uses = {name: [use.name for use in trees[name].names() if use.name in trees] for name in trees}
        try:
            order = list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            offset = next(use.start for use in trees[cycle[0]].names() if use.name == cycle[1])
            reason = (
                f"{cycle[0]} is defined through itself: {shown(' → '.join(cycle), 200)}. Break the cycle."
            )
            raise ParseError(reason, offset, "definitions", entries[cycle[0]]) from None
        for name in order:
            with within("definitions", entries[name]):
                self.program.slots[name] = self.program.add(trees[name])
            self.definitions[name] = trees[name]

    def _constrain(self, text: str) -> None:
        name, text = without_name(text)
        chain = parse(text, self._names)
        if chain.kind != "compare":
            raise ParseError("A constraint needs a comparison. Add one, such as <= 0 or == 0.", chain.end)
        self.chains.append(chain)
        self.chain_names.append(name)
        slots = [self.program.add(side) for side in chain.parts]
        for i, (left, right) in enumerate(pairwise(chain.parts)):
            order = (i + 1, i) if chain.signs[i].startswith(">") else (i, i + 1)
            tree = Node(
                "sum", left.start, right.end, parts=tuple(chain.parts[j] for j in order), signs=("-",)
            )
            slot = self.program.step(tree, operator.sub, *(slots[j] for j in order))
            group = self.equalities if chain.signs[i] == "==" else self.inequalities
            link = one_line(text[left.start : right.end])
            group.append(Constraint(f"{name}: {link}" if name else link, tree, slot))
        if len(self.inequalities) + len(self.equalities) > (most := MAX_ENTRIES["constraints"]):
            raise ParseError(f"A problem can have {most} constraints, and each link of a chain counts.", 0)


def constant(text: str, offset: int = 0) -> float:
    """Return the value of a bound such as 2*pi, which stands at `offset` in its line."""
    program = Program([])
    try:
        return program.constant(program.add(parse(text, ()))) or 0.0
    except ParseError as error:
        raise ParseError(error.reason, offset + (error.offset or 0)) from None


def normalise_keyword(word: str) -> str:
    """Return `word` in small letters, with minimise and maximise spelt as in SENSES."""
    return re.sub(r"^(min|max)imise$", r"\1imize", word.lower())


def check_count(field: str, count: int) -> None:
    if count > (most := MAX_ENTRIES[field]):
        reason = f"A typed problem can have {most} {field}. For more, give Problem Python functions."
        raise ParseError(reason, None, field, most)


def _check_outline(formulation: Formulation) -> None:
    if formulation.sense not in SENSES:
        raise ParseError(f"Choose minimize or maximize, not {shown(formulation.sense)}.", None, "sense")
    if len(formulation.title) > MAX_TITLE:
        raise ParseError(f"The title can have {MAX_TITLE} characters. Shorten it.", None, "title")
    if not formulation.variables:
        raise ParseError("There are no variables. Add one, such as x = [0, 1].", None, "variables")
    for field in MAX_ENTRIES:
        check_count(field, len(getattr(formulation, field)))
    for entry, variable in enumerate(formulation.variables):
        with within("variables", entry):
            _check_bounds(variable)


def _check_bounds(variable: Variable) -> None:
    name, low, high, integer = variable
    where = f"The bounds of {shown(name)}, {low:g} and {high:g},"
    if not math.isfinite(high - low):
        raise ParseError(f"{where} are not a finite range. Give the widest range that makes sense.")
    if low > high:
        raise ParseError(f"{where} are reversed. Did you mean [{high:g}, {low:g}]?")
    if integer and math.ceil(low) > high:
        raise ParseError(f"{where} hold no whole number. Widen them.")


def _declared_names(formulation: Formulation) -> list[str]:
    names: list[str] = []
    for field in ("variables", "definitions"):
        for entry, (name, *_) in enumerate(getattr(formulation, field)):
            if len(name) > MAX_NAME or not re.fullmatch(NAME, name) or not plain(name).isidentifier():
                reason = (
                    f"{shown(name)} cannot be a name. Use up to {MAX_NAME} letters, digits and underscores, "
                    "starting with a letter, and without π."
                )
                raise ParseError(reason, None, field, entry)
            if plain(name) in names:
                raise ParseError(f"The name {name} is used twice. Rename one of them.", None, field, entry)
            names.append(plain(name))
    return names
