"""Word what a technique says of a pair, and why. Its handler decides, and it gives the reason."""

import math

from chtcore.figures.numbers import number, percent
from chtcore.handlers import Handler
from chtcore.handlers.registry import technique_of
from chtcore.handlers.technique import Duel
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.ui.parts.plane.pair import VERDICTS


def verdict(handler: Handler, duel: Duel) -> str:
    if not handler.is_random:
        return VERDICTS[handler.compare(*duel)]
    first, second = handler.win_chance(*duel), handler.win_chance(*duel[2:], *duel[:2])
    if first == second == 0:
        return VERDICTS[0]
    if first >= second:
        return f"[x₁ wins {percent(first)}]{{first}}"
    return f"[x₂ wins {percent(second)}]{{second}}"


def reason(handler: Handler, duel: Duel, maximize: bool = False) -> str:
    if math.isinf(duel.violation1) or math.isinf(duel.violation2):
        return "An undefined solution loses to any defined one."
    text, compared = technique_of(handler).explain(handler, duel)
    if compared is None:
        return f"{text}."
    first, second = compared
    digits = digits_to_tell_apart(compared, 3, 17)
    # Violations are the only other numbers that a technique compares.
    if maximize and compared != duel[1::2]:
        text += " (with f negated)"
    return f"{text}: [{number(first, digits)}]{{first}} against [{number(second, digits)}]{{second}}."
