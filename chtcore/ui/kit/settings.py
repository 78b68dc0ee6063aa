"""A setting is a name in the link, a way to read its value, and the control that changes it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from chtcore.support.checks import InputError, check_name, check_number, check_whole
from chtcore.ui.kit.controls import Checkbox, Chips, Field, Segments, Select, Slider, Widget
from chtcore.ui.kit.typed_numbers import read_number, readings

Value = TypeVar("Value")


@dataclass(frozen=True)
class Setting(ABC, Generic[Value]):
    """`name` and `default` are part of every saved link, so they never change.

    Changing the setting returns those named in `clears` to their defaults.
    """

    name: str
    label: str
    default: Value
    _: KW_ONLY
    help: str = ""
    clears: tuple[str, ...] = ()

    @abstractmethod
    def parse(self, text: str) -> Value:
        """Return the value that `text` means, or raise InputError."""

    @abstractmethod
    def widget(self) -> Widget:
        """Return the kind of control that changes this setting."""

    def text(self, value: Value) -> str:
        return str(value)


@dataclass(frozen=True)
class Number(Setting[float]):
    """A number has a slider and a field, or with no `step` and no `log` only the field."""

    low: float = 0.0
    high: float = 1.0
    step: float = 0.0
    log: bool = False

    def parse(self, text: str) -> float:
        number = read_number(self.label, text, self.low, self.high)
        return check_number(self.label, number, self.low, self.high)

    def text(self, value: float) -> str:
        # Write 0.00005 and not 5e-05, which is harder to read and is not what a slider puts in the link.
        return f"{Decimal(f'{value:.10g}'):f}" if 1e-7 < abs(value) < 1e-4 else f"{value:.10g}"

    def widget(self) -> Widget:
        if not self.step and not self.log:
            return Field(numeric=True)
        return Slider(self.low, self.high, self.step, self.log)


@dataclass(frozen=True)
class Whole(Setting[int]):
    low: int = 0
    high: int = 10**9
    slider: bool = False

    def parse(self, text: str) -> int:
        number = read_number(self.label, text, self.low, self.high, is_whole=True)
        return check_whole(self.label, number, self.low, self.high)

    def widget(self) -> Widget:
        if self.slider:
            return Slider(self.low, self.high, 1)
        return Field(numeric=True)


@dataclass(frozen=True)
class Choice(Setting[str]):
    """`options` maps the names that links hold to labels, so a label can be reworded freely."""

    options: Mapping[str, str]
    buttons: bool = False

    def parse(self, text: str) -> str:
        listing = "the list" if len(self.options) > 12 else ", ".join(filter(None, self.options))
        return check_name(f"value for {self.label}:", text, self.options, listing)

    def widget(self) -> Widget:
        return (Segments if self.buttons else Select)(list(self.options.items()))


@dataclass(frozen=True)
class Choices(Setting[tuple[str, ...]]):
    options: Mapping[str, str]
    most: int

    def parse(self, text: str) -> tuple[str, ...]:
        names = text.split(",", self.most)
        if len(names) > self.most:
            raise InputError(f"{self.label}: choose at most {self.most}.")
        return tuple(dict.fromkeys(check_name(f"value for {self.label}:", n, self.options) for n in names))

    def text(self, value: tuple[str, ...]) -> str:
        return ",".join(value)

    def widget(self) -> Widget:
        return Chips(list(self.options.items()), self.most)


@dataclass(frozen=True)
class Toggle(Setting[bool]):
    def parse(self, text: str) -> bool:
        return check_name(f"value for {self.label}:", text, ("0", "1")) == "1"

    def text(self, value: bool) -> str:
        return str(int(value))

    def widget(self) -> Widget:
        return Checkbox()


@dataclass(frozen=True)
class Text(Setting[str]):
    rows: int = 1
    longest: int = 200
    placeholder: str = ""

    def parse(self, text: str) -> str:
        if len(text) > self.longest:
            raise InputError(f"{self.label} is {len(text):,} characters long. Cut it to {self.longest:,}.")
        return text

    def widget(self) -> Widget:
        return Field(rows=self.rows, placeholder=self.placeholder)


def as_number(text: str) -> float | str:
    """Return the number that `text` spells, or else the text. This is for numbers below a thousand."""
    return next(iter(readings(text)), text)
