"""A method's name that spells out a technique, such as "alpha=3; beta=5; cuts=duels", in both directions.

A name is parsed, and never run as Python. It has a comma only inside a formula's brackets.
"""

from typing import Any

from chtcore.handlers import typed
from chtcore.handlers.base import Handler
from chtcore.handlers.criterion import RankCriterion
from chtcore.handlers.pi import Pi
from chtcore.handlers.ranks import RankSum
from chtcore.method.schedule import Schedule
from chtcore.support.checks import InputError, check_name, check_number, shown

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
            raise InputError(
                "A price or a slope is π with nothing else to set. Leave out the other settings."
            )
        ((key, value),) = given.items()
        size = check_number(key, value, 1e-100, 1e100)
        return Pi(_CONSTANT, size, 1.0) if key == "price" else Pi(_CONSTANT, 1.0, size)
    schedule = vars(Pi().schedule) | {
        field: given.pop(key) for key, field in _SCHEDULE.items() if key in given
    }
    kind = RankCriterion if given.keys() & _GRID else Pi
    return kind(schedule=Schedule(**schedule), **given)


def _settings(name: str) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for part in filter(str.strip, name.replace("−", "-").split(";")):
        written, _, text = part.partition("=")
        key = check_name("setting of a method", written, _KEYS)
        if key in ("score", "tier", "duel"):
            raise InputError(
                f"{key}= begins a name of its own, and cannot join other settings. Leave those out."
            )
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
    settings: dict[str, Any] = {}
    if type(handler) is RankCriterion:
        settings = {"alpha": handler.alpha, "beta": handler.beta}
        settings |= {key: getattr(handler, key) for key in _GRID[2:] if _is_set(handler, key, RankCriterion)}
    elif type(handler) is not Pi:
        raise InputError(f"A {type(handler).__name__} has no name that spells it out.")
    elif handler.schedule == _CONSTANT and 1 in (handler.f_range, handler.v_max):
        settings = {"price": handler.f_range} if handler.v_max == 1 else {"slope": handler.v_max}
        return _joined(settings)
    schedule, usual = handler.schedule, Pi().schedule
    settings |= {
        key: getattr(schedule, field) for key, field in _SCHEDULE.items() if _is_set(schedule, field, usual)
    }
    settings |= {key: getattr(handler, key) for key in _SCALES if getattr(handler, key)}
    return _joined(settings) or "pi"


def _is_set(given: object, name: str, usual: object) -> bool:
    return getattr(given, name) not in (getattr(usual, name), ())


def _joined(settings: dict[str, Any]) -> str:
    return "; ".join(f"{key}={_text(value)}" for key, value in settings.items())


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return " ".join(f"{each[0]}:{each[1]}" if isinstance(each, tuple) else _text(each) for each in value)
    return repr(float(value)).removesuffix(".0").replace("e+", "e")  # in a link, a plus would become a space
