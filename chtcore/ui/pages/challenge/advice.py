"""Tell a student which setting to move, and which way: always towards settings that earn three stars."""

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from chtcore.figures.numbers import two_digits
from chtcore.ui.parts.homework.levels import LEVELS, PRICES, Instance, exercises_of
from chtcore.ui.parts.homework.scoring import MOST_STARS, Score, runs_of
from chtcore.ui.parts.runs.outcome import MapRun, failure_or_typical
from chtcore.ui.parts.words.phrases import Words

MULTIPLES = (2.5, 3.5, 1.8, 5, 1.4, 7)  # of a multiplier, the likeliest to earn three stars first
RISE = 10  # a rising price must end this much higher, to pass the highest multiplier in time
LITTLE, MUCH = 2, 10  # factors, by which a price should change
TOO_LOW, TOO_HIGH = ("outside", "late"), ("stalled", "island")  # the endings that suggest a direction


class Advice(NamedTuple):
    """The `setting` should be multiplied by about this `factor`. For a switch, 0 means off."""

    setting: str
    factor: float


def diagnosis(
    words: Words, level: int, instance: Instance, settings: Mapping[str, float], score: Score
) -> str:
    """Name the failure that the map shows, and then say what to change. Neither reveals the multiplier."""
    shown = failure_or_typical(score.runs)
    advice = _advise(level, instance, settings, score.par, shown)
    kind, is_too_high = shown.kind, advice.setting != "legal" and advice.factor < 1
    if shown.is_won:
        kind = "behind_par" if is_too_high else "behind_par_low"
    elif kind == "island" and is_too_high:
        kind = "island_dear"
    names = {"price": "start" if "last" in settings else "line", "last": "end", "limit": "limit"}
    price = words(f"price_of_{names.get(advice.setting, 'line')}")
    return f"{words(kind, price=price)} {words(_phrase_of(advice), price=price)}"


def _phrase_of(advice: Advice) -> str:
    if advice.setting == "legal":
        return "switch_off"
    if advice.factor == 1:
        return "nudge"
    way, size = ("raise", advice.factor) if advice.factor > 1 else ("lower", 1 / advice.factor)
    return f"{way}_little" if size < LITTLE else f"{way}_much" if size > MUCH else way


def _advise(level: int, instance: Instance, settings: Mapping[str, float], par: int, shown: MapRun) -> Advice:
    """`shown` is the run on the map, which the advice should make sense of."""
    if settings.get("legal"):
        return Advice("legal", 0)
    aim = winning_settings(level, instance, par)
    moves = [Advice(name, aim[name] / value) for name, value in settings.items() if name != "legal"]
    if "limit" in settings and shown.kind in ("outside", "stalled"):
        return moves[shown.blamed]
    if "last" in settings and shown.kind == "outside":
        return moves[-1]
    fitting = [
        each
        for each in moves
        if (shown.kind in TOO_LOW and each.factor > 1.2) or (shown.kind in TOO_HIGH and each.factor < 0.8)
    ]
    return max(fitting or moves, key=lambda each: abs(math.log(each.factor)))


@lru_cache(64)
def winning_settings(level: int, instance: Instance, par: int) -> dict[str, float]:
    """Try settings a little above the multipliers until one earns three stars, or else return the best."""
    names, exercises = LEVELS[level - 1].settings, exercises_of(level, instance)
    bases = {
        "price": min(each.multipliers[0] for each in exercises),
        "last": RISE * max(each.multipliers[0] for each in exercises),
        "limit": exercises[0].multipliers[-1],
        "legal": 0,
    }
    tried: list[tuple[int, int, int, dict[str, float]]] = []
    for places in sorted(product(range(len(MULTIPLES)), repeat=len(names)), key=sum):
        settings = {
            name: min(two_digits(MULTIPLES[i] * bases[name]), PRICES[1])
            for name, i in zip(names, places, strict=True)
        }
        score = Score(runs_of(level, instance, tuple(settings.items())), par)
        if score.stars == MOST_STARS:
            return settings
        tried.append((-score.stars, score.rounds, len(tried), settings))
    return min(tried)[-1]
