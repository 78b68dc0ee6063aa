"""A formulation is a typed problem as plain data."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Variable(NamedTuple):
    """A variable lies from `low` to `high`, and with `integer` takes only whole numbers.

    Examples
    --------
    >>> Variable("teeth", 12, 60, integer=True).high
    60
    """

    name: str
    low: float
    high: float
    integer: bool = False


class Definition(NamedTuple):
    """A definition gives the expression `text` a `name`, which other expressions may use.

    Examples
    --------
    >>> Definition("lid", "pi * r^2").name
    'lid'
    """

    name: str
    text: str


@dataclass
class Formulation:
    """A formulation holds what a problem file or the app's form says.

    Parameters
    ----------
    title, objective : str
        The problem's name, and one expression.
    sense : {"minimize", "maximize"}, default "minimize"
        Whether a smaller or a larger objective is better.
    constraints : list of str
        Comparisons, such as "x + y <= 1".
    variables : list of Variable
        The unknowns, with their bounds.
    definitions : list of Definition
        Named expressions.
    notes : list of str
        What a reader of the file had to assume. Show them to the user.

    Examples
    --------
    >>> Formulation(objective="x^2", variables=[Variable("x", 1, 3)]).sense
    'minimize'
    """

    title: str = ""
    sense: str = "minimize"
    objective: str = ""
    constraints: list[str] = field(default_factory=list)
    variables: list[Variable] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    notes: list[str] = field(default_factory=list, compare=False)


def one_line(text: str) -> str:
    return " ".join(text.split())


def number_text(value: float) -> str:
    """Return the shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")
