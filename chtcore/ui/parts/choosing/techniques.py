"""Choose techniques, and turn them into settings and legends."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeGuard

from chtcore.figures.chart import curve
from chtcore.figures.palette import Style
from chtcore.handlers import TECHNIQUES, Handler, Pi, RankCriterion
from chtcore.handlers.names import OURS, from_method, handler_named, method_name
from chtcore.handlers.technique import Parameter, Scales
from chtcore.support.checks import InputError, check_name
from chtcore.ui.kit.charts import Legend
from chtcore.ui.kit.controls import Chips, Control
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choices, Number

LABELS = {name: technique.label for name, technique in TECHNIQUES.items()}
RANKS = {"ranks": "Ranks"}
NAMED = LABELS | {name: name for name in OURS} | RANKS  # the techniques that have no optimiser of their own
_BETWEEN_NAMES = re.compile(r",(?=\s*(?:\w+\s*=|[\w -]+(?:,|$)))")  # a formula may have commas too


@dataclass(frozen=True)
class Techniques(Choices):
    """Beside its options, this takes typed techniques. `groups` has options that stand behind a heading."""

    groups: Sequence[tuple[str, Sequence[str]]] = ()
    repeats: bool = False  # whether a technique may be there twice

    def parse(self, text: str) -> tuple[str, ...]:
        names = [""]
        for part in _BETWEEN_NAMES.split(text):
            if names[-1].count("(") > names[-1].count(")"):
                names[-1] += f",{part}"
            else:
                names.append(part)
        if len(names[1:]) > self.most:
            raise InputError(f"{self.label}: choose at most {self.most}.")
        checked = map(self._checked, names[1:])
        return tuple(checked if self.repeats else dict.fromkeys(checked))

    def _checked(self, name: str) -> str:
        typed = from_method(name)
        return method_name(typed) if typed else check_name(f"value for {self.label}:", name, self.options)

    def control(self, page: Page) -> Control:
        chosen = page[self]
        typed = {name: label for name, label in labels_of(chosen).items() if name not in self.options}
        options = [*self.options.items(), *typed.items()]
        return replace(page.control(self), widget=Chips(options, self.most, chosen, self.groups))


def labels_of(names: Sequence[str]) -> dict[str, str]:
    """No label holds a reader's text. Those that would be alike are numbered."""
    labels = [_label(name) for name in names]
    return {
        name: f"{label} {labels[: i + 1].count(label)}" if labels.count(label) > 1 else label
        for i, (name, label) in enumerate(zip(names, labels, strict=True))
    }


def _label(name: str) -> str:
    handler = from_method(name)
    if isinstance(handler, RankCriterion):
        kind = "Following grid" if handler.cuts == "duels" else "Grid"
        return f"{kind} ({handler.alpha}, {handler.beta})"
    if handler:
        return "Your π" if isinstance(handler, Pi) else "Yours"
    return (LABELS | RANKS).get(name, name)


def has_schedule(handler: Handler) -> TypeGuard[Pi | RankCriterion]:
    return type(handler) is Pi or (type(handler) is RankCriterion and handler.cuts == "fixed")


def scheduled_technique(page: Page) -> Pi | RankCriterion | None:
    """On a page that varies the tolerance, return the first technique in the link's `methods`, if any."""
    if "methods" not in page.params:
        return None
    name = page[Techniques("methods", "Techniques", ("pi",), NAMED, most=4)][0]
    if has_schedule(handler := handler_named(name)):
        return handler
    page.notice(
        f"This page varies the tolerance ξ, and the technique “{_label(name)}” has none. So it shows π."
    )
    return None


def take_grid(page: Page) -> None:
    """Turn a link's `alpha`, `beta` and `eta` into a technique, which joins those in `methods`."""
    given = {name: page.params[name] for name in ("alpha", "beta", "eta") if name in page.params}
    if given:
        grid = "; ".join(f"{name}={text}" for name, text in given.items())
        page.change(dict.fromkeys(given) | {"methods": f"{grid},{page.params.get('methods', 'pi')}"})


def carry_techniques(page: Page, names: Sequence[str]) -> None:
    """Take these techniques along to Run and to Compare, which name the setting differently."""
    for_pairs = [name for name in names if name in LABELS | RANKS or "=" in name]
    page.carry("methods", {"methods": ",".join(names[:4])} if names else {})
    page.carry("techniques", {"techniques": ",".join(for_pairs)} if for_pairs else {})


def setting_of(parameter: Parameter, scales: Scales | None = None) -> Number:
    """Return a technique's slider. With a map's `scales`, it has the range that suits that map."""
    if scales and parameter.on_map:
        parameter = replace(parameter, **parameter.on_map(scales))  # type: ignore[arg-type]
    name, ends = parameter.link_name or parameter.name, (parameter.low, parameter.high)
    return Number(
        name,
        parameter.label,
        parameter.default,
        *ends,
        parameter.step,
        not parameter.step,
        help=parameter.meaning,
    )


def legend(title: str, styles: Mapping[str, Style]) -> Legend:
    return Legend(title, [curve([], [], style, name) for name, style in styles.items()])
