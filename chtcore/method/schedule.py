"""The schedule on which the tolerance ξ falls during a run (section 4.2.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.checks import check_name, check_number

SCHEDULE_FORMULAS = {
    "decay": "ξ̲ + (ξ̄ − ξ̲)(1 − t/T)ᵖ",
    "eq38": "ξ̄ − (ξ̄ − ξ̲)(t/T)ᵖ",
    "constant": "ξ̄",
}


@dataclass(frozen=True)
class Schedule:
    """A schedule gives ξ for each share t/T of the budget. At ξ = 0, π is the feasibility rules.

    Parameters
    ----------
    kind : {"decay", "eq38", "constant"}, default "decay"
        "decay" is what the authors' code uses, and falls sooner for a larger p. "eq38" is the paper's Eq. 38,
        and falls later for a larger p.
    xi_max, xi_min : float, default 1 and 0
        ξ at the start and at the end.
    p : float, default 5
        The power.

    Examples
    --------
    >>> Schedule("decay", p=2).at(0.5), Schedule("eq38", p=2).at(0.5)
    (0.25, 0.75)
    """

    kind: str = "decay"
    xi_max: float = 1.0
    xi_min: float = 0.0
    p: float = 5.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", check_name("schedule", self.kind, SCHEDULE_FORMULAS))
        check_number("xi_max", self.xi_max, 0, 1, above=True)
        check_number("xi_min", self.xi_min, 0, self.xi_max)
        check_number("p", self.p, 0, 100, above=True)

    def at(self, progress: float) -> float:
        """Return ξ when t/T is `progress`."""
        if not 0.0 <= progress <= 1.0:
            progress = min(max(check_number("progress", progress), 0.0), 1.0)
        return self._xi(progress, pow)

    def along(self, progress: Floats) -> Floats:
        """Return ξ for each of many shares from 0 to 1."""
        return self._xi(progress, np.float_power)  # which, unlike np.power, rounds exactly as pow does

    def _xi(self, progress: Any, power: Callable[[Any, float], Any]) -> Any:
        if self.kind == "decay":
            return self.xi_min + (self.xi_max - self.xi_min) * power(1.0 - progress, self.p)
        if self.kind == "eq38":
            return self.xi_max - (self.xi_max - self.xi_min) * power(progress, self.p)
        return self.xi_max + 0.0 * progress
