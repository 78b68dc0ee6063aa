"""A judge is a technique in a reader's own terms: a price, and whether legal comes first."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Batch, Handler
from chtcore.method.violations import EQUALITY_TOLERANCE, excess
from chtcore.support.arrays import Floats


@dataclass
class Judge(Handler):
    """Keep the design with the lower cost + price × violation, so the price is π's 1/e.

    The price goes from `first` to `last` by equal factors. With `legal_first` this is π, and without it a
    penalty. With an `inequality_price`, the inequalities start at that price, and rise by the same factors.
    """

    first: float
    last: float | None = None
    legal_first: bool = False
    inequality_price: float | None = None

    def __post_init__(self) -> None:
        self.price, self.weighs_constraints = self.first, self.inequality_price is not None

    def price_at(self, progress: float) -> float:
        return self.first * ((self.last or self.first) / self.first) ** progress

    def prices(self, equalities: int, inequalities: int) -> Floats:
        """Return each constraint's first price, the equalities' first."""
        return np.repeat([self.first, self.inequality_price or self.first], [equalities, inequalities])

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        self.price = self.price_at(progress)

    def parameters_ahead(self, progress: Floats) -> Floats:
        return np.array([self.price_at(each) for each in progress])

    def weigh(self, trials: Batch, members: Batch) -> tuple[Floats, Floats]:
        if self.inequality_price is None:
            return super().weigh(trials, members)
        weight = self.inequality_price / self.first
        parts = (excess(each.g, each.h, EQUALITY_TOLERANCE) for each in (trials, members))
        of_trials, of_members = (weight * g.sum(axis=1) + h.sum(axis=1) for g, h in parts)
        return of_trials, of_members

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return np.sign(violation) * self.legal_first, f + self.price * violation
