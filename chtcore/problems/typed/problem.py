"""A formulation as a Problem."""

import os
from pathlib import Path

import numpy as np

from chtcore.arrays import Floats
from chtcore.paths import DATA_FOLDER
from chtcore.problems.box import Box
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.problems.typed.fields import MAX_SIZE, checked
from chtcore.problems.typed.files import from_toml
from chtcore.problems.typed.formulation import Formulation
from chtcore.text import read_file


class TypedProblem(Problem):
    def __init__(self, formulation: Formulation, name: str = "problem") -> None:
        model, variables = checked(formulation), formulation.variables
        self.name, self.title, self.notes = name, formulation.title, list(formulation.notes)
        self.maximize = formulation.sense == "maximize"
        self.box = Box.of([(v.low, v.high) for v in variables], [v.integer for v in variables])
        self._names = [variable.name for variable in variables]
        constraints = model.inequalities + model.equalities
        self._texts = [constraint.text for constraint in constraints]
        self._program = model.program
        self._outputs = [model.objective_slot, *(constraint.slot for constraint in constraints)]
        self._first_equality = 1 + len(model.inequalities)

    def _constraint_names(self) -> list[str]:
        return self._texts

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        rows, split = self._program.run(self.box.snap(points), self._outputs), self._first_equality
        return Evaluation.of(rows[0], rows[1:split].T, rows[split:].T, self.maximize)


def load_problem(path: str | os.PathLike[str], *, encoding: str | None = None) -> Problem:
    """The problem in a TOML file. `encoding` is needed only for a code page other than Windows-1252."""
    data = read_file(path, MAX_SIZE)
    return TypedProblem(from_toml(data, Path(path).name, encoding), Path(path).stem)


def example_files() -> dict[str, Path]:
    """The problem files that ship with the app, by name."""
    return {path.stem: path for path in sorted((DATA_FOLDER / "problems").glob("*.toml"))}
