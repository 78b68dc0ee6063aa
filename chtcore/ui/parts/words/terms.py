"""Every page uses the field's words. Touching one gives the everyday word that the tour began with."""

import math

from chtcore.figures.numbers import number

OBJECTIVE = "[objective]{cost|The cost: the number to make small.}"
VIOLATION = "[violation]{violation|The miss: how far a design breaks its constraints.}"
TECHNIQUE = "[technique]{ink:technique|The judge: the rule for which of two designs to keep.}"
PRICE = "[price]{pi|The fine for each unit of violation. In symbols it is 1/e.}"
CRITICAL_PRICE = "[critical price]{ink:critical|The cliff: below it, breaking a constraint pays.}"
GENERATION = "[generation]{ink:generation|A round, in which every design has one duel.}"
TRIAL = "[trial]{first|The new design in a duel.}"
PARENT = "[parent]{second|The old design in a duel.}"


def price_of(slope: float) -> str:
    """Write the price 1/e of this slope e."""
    return number(1 / slope) if slope > 0 and math.isfinite(1 / slope) else "infinite"


def tolerance_and_price(xi: float, slope: float) -> str:
    return f"At ξ = {number(xi, 2)} the {PRICE} is **{price_of(slope)}**. A smaller ξ is a higher price."
