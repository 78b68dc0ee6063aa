"""Turn a formulation into a Problem."""

import os
from pathlib import Path

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.linear.program import LinearProgram
from chtcore.problems.problem import Problem
from chtcore.problems.typed.expressions.trees import number
from chtcore.problems.typed.formats.fields import MAX_SIZE, checked_model
from chtcore.problems.typed.formats.files import from_toml
from chtcore.problems.typed.formulation import Formulation
from chtcore.problems.typed.linear import linear_program
from chtcore.problems.typed.model import Model
from chtcore.support.arrays import Floats
from chtcore.support.overrides import is_overridden
from chtcore.support.paths import DATA_FOLDER
from chtcore.support.text import read_file


class TypedProblem(Problem):
    """A typed problem evaluates a formulation's expressions with NumPy.

    Parameters
    ----------
    formulation : Formulation
        What to solve. A mistake in it raises ProblemError.
    name : str, default "problem"
        What reports call it.

    Examples
    --------
    >>> from chtcore.problems.typed import from_fields
    >>> TypedProblem(from_fields(objective="x^2", variables="x in [1, 3]")).evaluate([2]).f.tolist()
    [4.0]
    """

    def __init__(self, formulation: Formulation, name: str = "problem") -> None:
        self._set_up(formulation, checked_model(formulation), name)

    @classmethod
    def _parsed(cls, formulation: Formulation, model: Model) -> "TypedProblem":
        (problem := cls.__new__(cls))._set_up(formulation, model, "problem")
        return problem

    def _set_up(self, formulation: Formulation, model: Model, name: str) -> None:
        self.name, self.title, self.notes = name, formulation.title, list(formulation.notes or model.notes)
        senses, self.objectives = tuple(goal.sense == "maximize" for goal in model.goals), len(model.goals)
        self.maximize = senses if self.objectives > 1 else senses[0]
        self.objective_names = [goal.label for goal in model.goals]
        self.box, self._model = model.box, model
        self._names = [variable.name for variable in formulation.variables]
        constraints = model.inequalities + model.equalities
        self._texts = [constraint.text for constraint in constraints]
        self._program = model.program
        self._outputs = [*(goal.slot for goal in model.goals), *(each.slot for each in constraints)]
        self._first_equality = self.objectives + len(model.inequalities)
        self._end = len(self._outputs)
        if any(equality.tolerance for equality in model.equalities):
            usual = number(EQUALITY_TOLERANCE)
            self._outputs += [model.program.add(equality.tolerance or usual) for equality in model.equalities]

    def _linear_program(self) -> LinearProgram | None:
        is_changed = is_overridden(self, TypedProblem, "evaluate")
        return None if is_changed else linear_program(self._model, self.maximize)

    def _constraint_names(self) -> list[str]:
        return self._texts

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        rows, split = self._program.run(self.box.snap(points), self._outputs), self._first_equality
        own = rows[self._end :]
        # A term that overflows can make a tolerance NaN. That term is large, so the widest tolerance applies.
        tolerance = np.nan_to_num(own.T, nan=EQUALITY_TOLERANCE) if len(own) else None
        f = rows[0] if self.objectives == 1 else rows[: self.objectives].T
        g, h = rows[self.objectives : split].T, rows[split : self._end].T
        return Evaluation.of(f, g, h, self.maximize, tolerance)


def load_problem(path: str | os.PathLike[str], *, encoding: str | None = None) -> Problem:
    """Read a problem file, which is a short TOML text.

    Parameters
    ----------
    path : str or path
        The file.
    encoding : str, optional
        Its code page, if it is neither Unicode nor Windows-1252.

    Returns
    -------
    Problem
        It is ready for `minimize`. A mistake in the file raises ProblemError, which points at it.

    Examples
    --------
    >>> load_problem(example_files()["spring"]).dim
    3
    """
    data = read_file(path, MAX_SIZE)
    return TypedProblem(from_toml(data, Path(path).name, encoding), Path(path).stem)


def example_files() -> dict[str, Path]:
    """List the problem files that come with the package.

    Returns
    -------
    dict
        Each file's path, by the example's name.

    Examples
    --------
    >>> "welded_beam" in example_files()
    True
    """
    return {path.stem: path for path in sorted((DATA_FOLDER / "problems").glob("*.toml"))}


def front_files() -> dict[str, Path]:
    """List the examples that have several objectives."""
    return {path.stem: path for path in sorted((DATA_FOLDER / "problems" / "fronts").glob("*.toml"))}
