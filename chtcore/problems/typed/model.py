"""`Model`: a formulation that has been checked and parsed."""

import operator
import re
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.objectives import MAX_OBJECTIVES, TOO_MANY
from chtcore.problems.typed.errors import ParseError, within
from chtcore.problems.typed.expressions.lists import comparisons
from chtcore.problems.typed.expressions.objective import (
    Name,
    declare,
    refuse_equation,
    refuse_several,
    without_heading,
)
from chtcore.problems.typed.expressions.operations import CONSTANTS
from chtcore.problems.typed.expressions.parser import Scope, Tree, parse
from chtcore.problems.typed.expressions.products import check_lookalikes
from chtcore.problems.typed.expressions.program import Program
from chtcore.problems.typed.expressions.roots import Roots
from chtcore.problems.typed.expressions.tokens import NAME, plain
from chtcore.problems.typed.expressions.trees import call, joined, needed_by, number
from chtcore.problems.typed.formulation import Definition, Formulation, Objective, one_line
from chtcore.problems.typed.labels import Labels
from chtcore.problems.typed.lines import without_name, without_tolerance
from chtcore.problems.typed.spacing import Spacing
from chtcore.problems.typed.tolerance import TermSizes
from chtcore.problems.typed.variables import checked_box
from chtcore.support.checks import shown

SENSES = ("minimize", "maximize")
MAX_ENTRIES = {"variables": 100, "constraints": 200, "definitions": 200}
MAX_NAME = 40
MAX_TITLE = 200


@dataclass(frozen=True)
class Constraint:
    """A constraint is one link of a chain of comparisons. `tree`, which is in `slot`, must be ≤ 0, or = 0.

    `difference` is just one side less the other. Between discrete values it is a multiple of 1/`denominator`,
    unless that is 0. An equality is met within `tolerance`, or with None within 0.0001.
    """

    text: str
    tree: Tree
    slot: int
    difference: Tree
    denominator: int
    is_strict: bool
    stated_tolerance: float | None
    tolerance: Tree | None = None

    @property
    def is_all_or_nothing(self) -> bool:
        """Whether the sides are either equal, or further apart than the widest tolerance."""
        return 0 < self.denominator < 1 / EQUALITY_TOLERANCE


class Chain(NamedTuple):
    """A chain is one constraint as it was typed. In its `tree`, only a strict link has < or >."""

    tree: Tree
    name: str
    tolerance: float | None


class Goal(NamedTuple):
    """A goal is one objective. Its `names` are the definitions that its heading made."""

    tree: Tree
    slot: int
    sense: str
    names: list[str]
    label: str
    headings: list[Name]
    place: tuple[str, int]  # its field and entry


class Model:
    """Parse a formulation, or raise ParseError at its first fault.

    Each of the `definitions` comes after those that it uses. The names of the `goals` are among them, so that
    constraints can use those. `notes` says what was assumed, and `formulation` is the one given, without its
    labels. A reader that has dropped some already passes its `labels` on.
    """

    def __init__(self, formulation: Formulation, labels: Labels | None = None) -> None:
        _check_outline(formulation)
        self._typed = formulation
        labels = labels or Labels(objective_texts(formulation), formulation.constraints)
        self.formulation = formulation = _without_labels(formulation, labels)
        self.box = checked_box(formulation)
        self._names = _declared_names(formulation)
        self.variables = self._names[: len(formulation.variables)]
        self.program = Program(self.variables)
        self.definitions: dict[str, Tree] = {}
        self._scope, self._roots = Scope(list(self._names)), Roots()
        self._texts: list[tuple[str, int, str]] = []  # each expression's field, entry and text
        self.goals = self._read_goals(formulation)
        self.objective = self.goals[0].tree
        self.spacing = Spacing(self.variables, self.box, self.definitions)
        self.chains: list[Chain] = []
        self.inequalities: list[Constraint] = []
        self.equalities: list[Constraint] = []
        self._read_constraints(formulation)
        self._refuse_stray_comparisons()
        for goal in self.goals:
            self._refuse_taken_names(goal)
        self.notes = check_lookalikes(self._texts, self._names, self._used_names(), self._scope.omits_signs)
        self.notes += labels.notes
        self.program.is_complete = True
        self.inequalities = [self._exact(constraint) for constraint in self.inequalities]
        self.helpers = self._set_tolerances()

    def _read_goals(self, formulation: Formulation) -> list[Goal]:
        """Parse the objectives, and with them the definitions, which may use their names."""
        given = {("objective", 0): (formulation.sense, formulation.objective)}
        given |= {("more_objectives", i): each for i, each in enumerate(formulation.more_objectives)}
        heads, named = {}, dict[str, tuple[str, str, int]]()
        for (place, (sense, text)), typed in zip(given.items(), objective_texts(self._typed), strict=True):
            with within(*place):
                headings, formula = without_heading(text, sense, self._names)
                refuse_several(typed, formula, sense)
                for twice in (each for each in headings if each.text in named):
                    raise ParseError(f"The name {twice.text} is used twice. Rename one of them.", twice.start)
                heads[place] = headings, formula, declare(headings, self.variables, self._scope)
            named |= dict.fromkeys(heads[place][2], (formula, *place))
        self._define([definition.text for definition in formulation.definitions], named)
        goals: list[Goal] = []
        for place, (headings, formula, names) in heads.items():
            with within(*place):
                tree = self.definitions[names[0]] if names else self._roots.real(self._parse(formula, *place))
                slot = self.program.slots[names[0]] if names else self.program.add(tree)
                refuse_equation(tree, formula, bool(headings))
            label = headings[0].text if headings else one_line(formula)
            label = label if len(label) <= MAX_NAME else f"f{len(goals) + 1}"
            goals.append(Goal(tree, slot, given[place][0], names, label, headings, place))
        return goals

    def _read_constraints(self, formulation: Formulation) -> None:
        for entry, text in enumerate(formulation.constraints):
            if text.strip() or not self._typed.constraints[entry].strip():  # a line may be all label
                with within("constraints", entry):
                    self._constrain(text, entry)
        formulation.constraints = [text for text in formulation.constraints if text.strip()]

    def used_definitions(self) -> dict[str, Tree]:
        """Return the definitions on which the objective or a constraint depends."""
        return needed_by(self._stated_trees(), self.definitions)

    def _stated_trees(self) -> list[Tree]:
        return [goal.tree for goal in self.goals] + [chain.tree for chain in self.chains]

    def _exact(self, constraint: Constraint) -> Constraint:
        """Make a strict inequality strict, and keep rounding from deciding one such as 3 * 0.1 <= 0.3."""
        tree, scale = constraint.difference, number(constraint.denominator)
        if constraint.denominator > 1:
            tree = call("round", joined(tree, "*", scale))
        if constraint.is_strict:
            left, right = constraint.difference.parts
            tree = joined(tree, "+", number(1) if constraint.denominator else joined(left, "==", right))
        if constraint.denominator > 1:
            tree = joined(tree, "/", scale)
        if constraint.stated_tolerance:
            tree = joined(tree, "-", number(constraint.stated_tolerance))
        if tree is constraint.difference:
            return constraint
        return replace(constraint, tree=tree, slot=self.program.add(tree))

    def _set_tolerances(self) -> dict[str, Tree]:
        """Give each equality its tolerance, and return the definitions that those need."""
        sizes = TermSizes(self.program, self.definitions, self.box)
        scaled = {}
        for i, each in enumerate(self.equalities):
            if each.stated_tolerance is not None:
                self.equalities[i] = replace(each, tolerance=number(each.stated_tolerance))
            elif not each.is_all_or_nothing:
                scaled[i] = each.difference
        for i, tolerance in zip(scaled, sizes.tolerances(list(scaled.values())), strict=True):
            self.equalities[i] = replace(self.equalities[i], tolerance=tolerance)
        return sizes.helpers

    def _trees(self) -> list[Tree]:
        return [*self._stated_trees(), *self.definitions.values()]

    def _used_names(self) -> set[str]:
        return {use.name for tree in self._trees() for use in tree.names()}

    def _varies(self, tree: Tree) -> bool:
        return any(self.program.constant(self.program.slots[use.name]) is None for use in tree.names())

    def _parse(self, text: str, field: str, entry: int = 0) -> Tree:
        self._texts.append((field, entry, text))
        return parse(text, self._scope)

    def _refuse_taken_names(self, goal: Goal) -> None:
        """Refuse a name for the objective that stands for something else too."""
        for name, start, _ in goal.headings:
            if name in self._names and self.program.slots[name] != goal.slot:
                reason = f"{name} is defined as something else. Rename one of the two, or give just {name}."
                raise ParseError(reason, start, *goal.place)
            if name in CONSTANTS and any(tree.has_constant(CONSTANTS[name]) for tree in self._trees()):
                reason = f"{name} is also used as a constant. Give the objective another name."
                raise ParseError(reason, start, *goal.place)

    def _refuse_stray_comparisons(self) -> None:
        """Refuse a constraint that was typed among the definitions, where it would be ignored in silence."""
        used = self._used_names()
        for entry, name in enumerate(self._names[len(self.variables) :]):
            if self.definitions[name].kind == "compare" and name not in used:
                reason = (
                    f"Nothing uses the comparison {name}, so it limits nothing. Move it to the constraints."
                )
                raise ParseError(reason, None, "definitions", entry)

    def _define(self, texts: list[str], objectives: dict[str, tuple[str, str, int]]) -> None:
        own = enumerate(zip(self._names[len(self.variables) :], texts, strict=True))
        sources = {name: (text, "definitions", entry) for entry, (name, text) in own}
        for name, (text, *_) in sources.items():
            if not set(map(plain, re.findall(NAME, text))).isdisjoint(self._scope.names):
                self._scope.formulas.setdefault(name, "")
        sources |= objectives
        trees = {}
        for name, source in sources.items():
            with within(*source[1:]):
                trees[name] = self._parse(*source)
        uses = {name: [use.name for use in trees[name].names() if use.name in trees] for name in trees}
        try:
            order = list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            offset = next(use.start for use in trees[cycle[0]].names() if use.name == cycle[1])
            circle = shown(" → ".join(cycle), 200)
            reason = f"{cycle[0]} is defined through itself: {circle}. Break the cycle."
            raise ParseError(reason, offset, *sources[cycle[0]][1:]) from None
        for name in order:
            self.definitions[name] = tree = self._roots.real(trees[name])
            self._roots.define(name, tree)
            with within(*sources[name][1:]):
                self.program.slots[name] = self.program.add(tree)

    def _constrain(self, text: str, entry: int) -> None:
        name, text = without_name(text)
        text, tolerance = without_tolerance(text)
        self._texts.append(("constraints", entry, text))
        known: set[tuple[int, int]] = set()
        for chain, links in comparisons(text, self._scope, self._varies):
            labels = [f"{name}: {link}" if name else link for link in links]
            tree = self._add_links(self._roots.real(chain), labels, tolerance, known)
            self.chains.append(Chain(tree, name, tolerance))
            if len(self.inequalities) + len(self.equalities) > (most := MAX_ENTRIES["constraints"]):
                raise ParseError(
                    f"A problem can have {most} constraints, and each link of a chain counts.", 0
                )

    def _add_links(
        self, chain: Tree, labels: list[str], tolerance: float | None, known: set[tuple[int, int]]
    ) -> Tree:
        """Add the links that are not yet `known`, as z <= 5 is after the x of `x, y <= z <= 5`."""
        signs = []
        slots = [self.program.add(side) for side in chain.parts]
        for i, (left, right) in enumerate(pairwise(chain.parts)):
            order = (i + 1, i) if chain.signs[i].startswith(">") else (i, i + 1)
            tree = replace(joined(chain.parts[order[0]], "-", chain.parts[order[1]]), start=left.start)
            denominator = self.spacing.denominator(tree)
            is_discrete = bool(denominator) or self.spacing.is_discrete(tree)
            is_strict = chain.signs[i] in "<>" and is_discrete
            signs.append(chain.signs[i] if is_strict else chain.signs[i][0] + "=")
            slot = self.program.step(tree, operator.sub, *(slots[j] for j in order))
            group = self.equalities if chain.signs[i] == "==" else self.inequalities
            if (left.start, right.start) not in known:
                known.add((left.start, right.start))
                group.append(Constraint(labels[i], tree, slot, tree, denominator, is_strict, tolerance))
        return replace(chain, signs=tuple(signs))


def objective_texts(formulation: Formulation) -> list[str]:
    return [formulation.objective, *(text for _, text in formulation.more_objectives)]


def _without_labels(formulation: Formulation, labels: Labels) -> Formulation:
    labels.declare(formulation)

    def removed(text: str, kind: str, field: str, entry: int = 0) -> str:
        with within(field, entry):
            return labels.removed(text, kind)

    return replace(
        formulation,
        objective=removed(formulation.objective, "objective", "objective"),
        more_objectives=[
            Objective(sense, removed(text, "objective", "more_objectives", entry))
            for entry, (sense, text) in enumerate(formulation.more_objectives)
        ],
        constraints=[
            removed(text, "constraint", "constraints", entry)
            for entry, text in enumerate(formulation.constraints)
        ],
        definitions=[
            Definition(name, removed(text, "formula", "definitions", entry))
            for entry, (name, text) in enumerate(formulation.definitions)
        ],
    )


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
    for entry, (sense, _) in enumerate(formulation.more_objectives):
        if entry + 1 == MAX_OBJECTIVES or sense not in SENSES:
            reason = TOO_MANY if sense in SENSES else f"Choose minimize or maximize, not {shown(sense)}."
            raise ParseError(reason, None, "more_objectives", entry)
    if len(formulation.title) > MAX_TITLE:
        raise ParseError(f"The title can have {MAX_TITLE} characters. Shorten it.", None, "title")
    if not formulation.variables:
        raise ParseError("There are no variables. Add one, such as x = [0, 1].", None, "variables")
    for field in MAX_ENTRIES:
        check_count(field, len(getattr(formulation, field)))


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
