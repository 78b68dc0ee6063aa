"""A method's name that spells out a technique, such as "alpha=3; beta=5; cuts=duels", in both directions.

A name is parsed, and never run as Python. It has a comma only inside a formula's brackets.
"""

from dataclasses import replace
from typing import Any

from chtcore.handlers import typed
from chtcore.handlers.base import Handler
from chtcore.handlers.criterion import RankCriterion
from chtcore.handlers.critical import CriticalPi
from chtcore.handlers.critical_penalty import CriticalPenalty
from chtcore.handlers.pi import Pi
from chtcore.handlers.ranks import RankSum
from chtcore.handlers.registry import TECHNIQUES
from chtcore.method.schedule import Schedule
from chtcore.support.checks import InputError, check_name, check_number, shown

OURS = {"ranks": RankSum, "critical": CriticalPi, "critical-penalty": CriticalPenalty}
MAX_LENGTH = 50_000
_GRID = ("alpha", "beta", "eta", "cuts", "y_cuts", "z_cuts", "wins")
_SCHEDULE = {"schedule": "kind", "xi": "xi_max", "xi_min": "xi_min", "p": "p"}  # and its field of a Schedule
_SCALES = ("f_range", "v_max", "samples")
_KEYS = (*_GRID, *_SCHEDULE, *_SCALES, "price", "slope", "score", "tier", "duel")
_CONSTANT = Schedule("constant")


def from_method(name: object) -> Handler | None:
    """Return the technique that a method's name spells out, or None if it is a plain name, such as "pi"."""
    if not isinstance(name, str) or "=" not in name:
        return None
    if len(name) > MAX_LENGTH:
        raise InputError(f"A method's name can have {MAX_LENGTH:,} characters, and this has {len(name):,}.")
    if formulas := typed.from_method(name):
        return formulas
    given = _settings(name)
    if given.keys() & {"price", "slope"}:
        if len(given) > 1:
            raise InputError("A price or a slope is π with nothing else to set. Leave out the rest.")
        ((key, value),) = given.items()
        size = check_number(key, value, 0, above=True)
        return Pi(_CONSTANT, size, 1.0) if key == "price" else Pi(_CONSTANT, 1.0, size)
    changes = {field: given.pop(key) for key, field in _SCHEDULE.items() if key in given}
    kind = RankCriterion if given.keys() & _GRID else Pi
    return kind(schedule=replace(Pi().schedule, **changes), **given)


def handler_named(name: str) -> Handler:
    """Return the technique of any method that is only a technique, with no optimiser of its own."""
    if handler := from_method(name):
        return handler
    name = check_name("technique", name, [*TECHNIQUES, *OURS])
    return OURS[name]() if name in OURS else TECHNIQUES[name].for_run()


def _settings(name: str) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for part in filter(str.strip, name.replace("−", "-").split(";")):
        written, _, text = part.partition("=")
        key = check_name("setting of a method", written, _KEYS)
        if key in ("score", "tier", "duel"):
            raise InputError(f"{key}= cannot be joined to these settings. Leave them out.")
        if key in given:
            raise InputError(f"{key} is set twice. Set it once.")
        if not text.strip() or "=" in text:
            raise InputError(f'{shown(part.strip())} is not one setting. Write them as "alpha=2; beta=3".')
        given[key] = _value(key, text.strip())
    return given


def _value(key: str, text: str) -> Any:
    if key in ("cuts", "schedule"):
        return text
    try:
        if key == "wins":
            return [(int(chi), int(lam)) for chi, lam in (cell.split(":") for cell in text.split())]
        return [float(word) for word in text.split()] if key.endswith("_cuts") else float(text)
    except ValueError:
        wanted = "numbers with spaces between, such as 0.2 0.5" if key.endswith("_cuts") else "a number"
        if key == "wins":
            wanted = "cells χ:λ with spaces between, such as -2:1 -1:1"
        raise InputError(f"{key} must be {wanted}, not {shown(text)}.") from None


def method_name(handler: Handler) -> str:
    """Return the shortest name that gives this technique again. It leaves out every default."""
    if type(handler) is typed.TypedHandler:
        return handler.method
    if type(handler) is RankSum:
        return "ranks"
    if type(handler) is not Pi and type(handler) is not RankCriterion:
        raise InputError(f"A {type(handler).__name__} has no name that spells it out.")
    if type(handler) is Pi and handler.schedule == _CONSTANT and 1 in (handler.f_range, handler.v_max):
        return f"price={_text(handler.f_range)}" if handler.v_max == 1 else f"slope={_text(handler.v_max)}"
    usual = _values(RankCriterion()) | {"alpha": None, "beta": None}  # a grid always says these two
    given = {key: value for key, value in _values(handler).items() if value not in (usual[key], ())}
    return "; ".join(f"{key}={_text(value)}" for key, value in given.items()) or "pi"


def _values(handler: Pi | RankCriterion) -> dict[str, Any]:
    values = vars(handler) | {key: getattr(handler.schedule, field) for key, field in _SCHEDULE.items()}
    return {key: values[key] for key in _KEYS if key in values and key != "slope"}


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return " ".join(f"{each[0]}:{each[1]}" if isinstance(each, tuple) else _text(each) for each in value)
    return repr(float(value)).removesuffix(".0").replace("e+", "e")  # in a link, a plus would become a space
