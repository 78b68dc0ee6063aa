"""Format numbers as a reader wants to see them."""

import math
from collections.abc import Sequence

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: float, digits: int = 3) -> str:
    """Round to `digits` significant digits, or to a whole number, and write a true minus sign."""
    if not math.isfinite(value):
        return "undefined"
    if 10**digits <= abs(value) < 1e7:
        return f"{value:,.0f}".replace("-", "−")
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return (f"{mantissa}e{int(exponent)}" if exponent else mantissa).replace("-", "−")


def two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def signed(value: float, digits: int = 3) -> str:
    return ("+" if value > 0 else "") + number(value, digits)


def operand(value: float, digits: int = 3) -> str:
    """Format the right-hand side of an operator, in brackets when it is negative."""
    return f"({number(value, digits)})" if value < 0 else number(value, digits)


def percent(share: float, digits: int = 3) -> str:
    return number(100 * share, digits) + "%"


def subscript(index: int) -> str:
    return str(index).translate(SUBSCRIPTS)


def listed(names: Sequence[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def euros(value: float, has_sign: bool = False) -> str:
    """Format a whole number of euros, with the sign in front."""
    whole = round(value)
    sign = "+" if has_sign and whole > 0 else ""
    return f"−€{-whole:,}" if whole < 0 else f"{sign}€{whole:,}"
