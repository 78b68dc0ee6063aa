"""A control is the node that shows a setting and changes it. browser/controls.js draws its widget."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from chtcore.ui.kit.nodes import Node

Options = Sequence[tuple[str, str]]  # each value, and its label


@dataclass(frozen=True)
class Widget:
    kind: ClassVar[str]


@dataclass(frozen=True)
class Slider(Widget):
    kind = "slider"
    low: float
    high: float
    step: float
    log: bool = False


@dataclass(frozen=True)
class Field(Widget):
    kind = "field"
    numeric: bool = False
    rows: int = 1
    placeholder: str = ""


@dataclass(frozen=True)
class Select(Widget):
    kind = "select"
    options: Options


@dataclass(frozen=True)
class Segments(Widget):
    kind = "segments"
    options: Options


@dataclass(frozen=True)
class Chips(Widget):
    kind = "chips"
    options: Options
    most: int
    chosen: Sequence[str] | None = None  # where commas alone do not part them
    groups: Sequence[tuple[str, Sequence[str]]] = ()  # headings, and the options beneath each


@dataclass(frozen=True)
class Checkbox(Widget):
    kind = "toggle"


@dataclass(frozen=True)
class Control(Node):
    """`name` is the setting's. `value` is in use, and `typed` differs from it only while that is `invalid`.

    A value equal to `default` is left out of the link, and with no default every value is written. A change
    also returns the settings in `clears` to their defaults, and writes those in `also`.
    """

    widget: Widget
    label: str
    help: str
    default: str | None
    value: str
    typed: str
    invalid: bool
    clears: Sequence[str] = ()
    also: Mapping[str, str] = field(default_factory=dict)
    focus: bool = False

    def data(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "widget"}
        return {"kind": self.widget.kind} | vars(self.widget) | own
