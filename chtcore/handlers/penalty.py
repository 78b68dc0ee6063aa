"""A static penalty (the paper's section 3.1)."""

from dataclasses import dataclass

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import check_number
from chtcore.handlers.base import Handler


@dataclass
class StaticPenalty(Handler):
    """The smaller f + weight·ϑ wins, feasible or not."""

    weight: float = 1000.0

    def __post_init__(self) -> None:
        check_number("The penalty's weight", self.weight, 0, above=True)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        # An undefined solution has a tier of its own, because a defined one's score may overflow too.
        return np.isinf(violation).astype(float), f + self.weight * violation  # Eqs. 5, 6, with one r for all
