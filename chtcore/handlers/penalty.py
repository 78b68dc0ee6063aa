"""The static penalty: a fixed price for violation (the paper's section 3.1)."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Handler
from chtcore.handlers.technique import Duel, Parameter, Reason, Scales, Technique, one_digit
from chtcore.support.arrays import Floats
from chtcore.support.checks import check_number


@dataclass
class StaticPenalty(Handler):
    """Let the smaller f + weight·ϑ win, whether it is feasible or not.

    Parameters
    ----------
    weight : float, default 1000
        The price of one unit of violation, in units of f.

    Examples
    --------
    At a low price, breaking a constraint pays.

    >>> [StaticPenalty(weight).compare(1.0, 0.5, 5.0, 0.0) for weight in (1, 100)]
    [-1, 1]
    """

    weight: float = 1000.0

    def __post_init__(self) -> None:
        check_number("The penalty's weight", self.weight, 0, above=True)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        # An undefined solution has a tier of its own, because a defined one's score may overflow too.
        return np.isinf(violation).astype(float), f + self.weight * violation  # Eqs. 5, 6, with one r for all


def explain(handler: StaticPenalty, duel: Duel) -> Reason:
    f1, violation1, f2, violation2 = duel
    return Reason("f + r·ϑ decides", (f1 + handler.weight * violation1, f2 + handler.weight * violation2))


def _range_on_map(scales: Scales) -> dict[str, float]:
    weight = one_digit(0.1 * scales.f_range / scales.v_max)
    return {"default": weight, "low": weight / 1000, "high": weight * 1000}


WEIGHT = Parameter(
    "penalty",
    "Penalty weight r",
    "The price of one unit of violation, in units of f.",
    default=1000.0,
    low=1e-3,
    high=1e9,
    link_name="r",
    on_map=_range_on_map,
    among_solutions=lambda scales, violation: min(max(scales.f_range / scales.v_max, 1e-300), 1e300),
)
TECHNIQUE = Technique(
    "penalty",
    "Static penalty",
    StaticPenalty,
    WEIGHT,
    explain=explain,
    slope=lambda handler: 1 / handler.weight,
)
