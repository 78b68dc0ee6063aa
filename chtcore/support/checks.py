"""Check input, with messages that name the cause and the fix."""

import math
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from numbers import Real


class InputError(ValueError):
    """The input cannot be used. The message is written for whoever gave it.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> get_problem("G06", dim=3)
    Traceback (most recent call last):
    chtcore.support.checks.InputError: G06 always has 2 variables. Leave out dim.
    """


def with_flags(message: str, flags: str) -> str:
    """Add the command's options that mend a fault to its message. The app leaves them out again."""
    return f"{message} (With the command, use {flags}.)"


def without_flags(message: str) -> str:
    return re.sub(r" \(With the command, use .*\.\)", "", message)


def check_number(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    above: bool = False,
    below: bool = False,
) -> float:
    """Return `value` as a finite float from `low` to `high`. `above` and `below` exclude those ends."""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e308:  # type: ignore[operator]
        number = float(value)
        if (number > low if above else number >= low) and (number < high if below else number <= high):
            return number
    limits = []
    if low > -math.inf:
        limits.append(f" {'above' if above else 'at least'} {low:g}")
    if high < math.inf:
        limits.append(f" {'below' if below else 'at most'} {high:g}")
    raise InputError(f"{name} must be a finite number{' and'.join(limits)}, not {shown(value)}.")


def check_whole(name: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int from `low` to `high`. Whole floats such as 1e5 pass."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number: float = value  # type: ignore[assignment]
        if low <= number <= high and number == int(number):
            return int(number)
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {shown(value)}.")


def check_name(kind: str, name: object, known: Iterable[str], listing: str | None = None) -> str:
    """Return the entry of `known` that `name` means, in any letter case.

    `listing` abbreviates a long list.
    """
    by_lower = {entry.lower(): entry for entry in known}
    wanted = str(name).strip().lower()
    if wanted in by_lower:
        return by_lower[wanted]
    close = get_close_matches(wanted[:40], by_lower, n=1)
    guess = f" Did you mean {by_lower[close[0]]}?" if close else ""
    raise InputError(
        f"Unknown {kind} {shown(name)}.{guess} Choose from {listing or ', '.join(by_lower.values())}."
    )


def shown(value: object, limit: int = 40) -> str:
    """Return a value as a message quotes it, cut short when it is long."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= limit else text[: limit - 1] + "…"


def first_few(items: Sequence[object], most: int) -> str:
    """List up to `most` items for a message, and count the rest."""
    listed = ", ".join(map(str, items[:most]))
    return f"{listed} and {len(items) - most:,} more" if len(items) > most else listed


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
