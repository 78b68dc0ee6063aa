"""What each technique says of a pair, and why. The handlers decide; this only words it."""

import math

from chtcore.figures.numbers import number, percent
from chtcore.handlers import EpsilonLevel, Handler, Pi, StaticPenalty, StochasticRanking
from chtcore.ui.plane_view import VERDICTS

Duel = tuple[float, float, float, float]  # f₁, ϑ₁, f₂, ϑ₂


def verdict(handler: Handler, duel: Duel) -> str:
    if not isinstance(handler, StochasticRanking):
        return VERDICTS[handler.compare(*duel)]
    first, second = handler.win_chance(*duel), handler.win_chance(*duel[2:], *duel[:2])
    if first == second == 0:
        return VERDICTS[0]
    return (
        f"[x₁ wins {percent(first)}]{{first}}"
        if first >= second
        else f"[x₂ wins {percent(second)}]{{second}}"
    )


def reason(handler: Handler, duel: Duel) -> str:
    f1, v1, f2, v2 = duel
    if math.isinf(v1) or math.isinf(v2):
        return "An undefined solution loses to any defined one."
    if isinstance(handler, StaticPenalty):
        return f"f + r·ϑ decides: {_against(f1 + handler.weight * v1, f2 + handler.weight * v2)}."
    if v1 == v2:
        return f"Both are {'equally infeasible' if v1 else 'feasible'}, so f decides: {_against(f1, f2)}."
    if isinstance(handler, StochasticRanking):
        if (f1 < f2) == (v1 < v2):
            return "The cheaper one also violates less, so the coin makes no difference."
        return f"A coin picks f {percent(handler.probability)} of the time, and otherwise ϑ."
    if isinstance(handler, EpsilonLevel) and min(v1, v2) <= handler.epsilon:
        if max(v1, v2) <= handler.epsilon:
            return f"Both are within ε = {number(handler.epsilon)}, so f decides: {_against(f1, f2)}."
        return f"Only one is within ε = {number(handler.epsilon)}, so f is ignored."
    if min(v1, v2) == 0:
        return "Only one is feasible, so f is ignored."
    if isinstance(handler, Pi):
        scores = _against(f1 + v1 / handler.slope, f2 + v2 / handler.slope)
        return f"Neither is feasible, so f + ϑ/e decides: {scores}."
    neither = f"within ε = {number(handler.epsilon)}" if isinstance(handler, EpsilonLevel) else "feasible"
    return f"Neither is {neither}, so ϑ alone decides: {_against(v1, v2)}."


def _against(first: float, second: float) -> str:
    digits = next((n for n in range(3, 12) if number(first, n) != number(second, n)), 3)
    return f"[{number(first, digits)}]{{first}} against [{number(second, digits)}]{{second}}"
