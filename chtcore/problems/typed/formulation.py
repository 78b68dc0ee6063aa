"""A typed problem as plain data."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Variable(NamedTuple):
    name: str
    low: float
    high: float
    integer: bool = False


class Definition(NamedTuple):
    name: str
    text: str


@dataclass
class Formulation:
    """What a problem file or the form holds. `sense` is "minimize" or "maximize".

    `notes` says what a reader had to assume, for showing to the user.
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
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")
