"""The state of a cabin step is two designs and a few settings. Every number in its words comes from here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.numbers import euros, number, operand, signed
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, StaticPenalty
from chtcore.method import Grid, GuessedScales, critical_slope, pi, theta
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.ui.pages.lesson.scene import SIDES
from chtcore.ui.parts.map.cabin import BEST_COST, CABIN, MAP
from chtcore.ui.parts.map.cabin_designs import F_RANGE, V_MAX, WINNERS, Designs, watts

Place = tuple[float, float]  # the thickness of the walls, and of the roof
_SIZES = ("zero", "small", "large", "too large")


@dataclass(frozen=True)
class CabinState:
    """`cut` is where a large cost difference begins, `price` a penalty's weight and `level` the ε level.

    `fhat` and `vhat` are the guessed scales, as multiples of the true ones.
    """

    a: Place = (9, 8)
    b: Place = (18, 6)
    xi: float = 0.8
    cut: float = F_RANGE / 2
    price: float = 0.1
    level: float = 350
    fhat: float = 1
    vhat: float = 1

    @cached_property
    def designs(self) -> Designs:
        return Designs(CABIN, (*self.a, *self.b))

    @cached_property
    def grid(self) -> Grid:
        return Grid(xi=self.xi, f_range=F_RANGE, v_max=V_MAX, y_cuts=[self.cut])

    @property
    def guessed(self) -> GuessedScales:
        return GuessedScales(self.grid, self.fhat * F_RANGE, self.vhat * V_MAX)

    @property
    def point(self) -> tuple[float, float]:
        return self.designs.y, self.designs.z()

    @property
    def verdict(self) -> int:
        return self.grid.verdict(*self.point)

    def handler(self, name: str) -> Handler:
        return {
            "rules": FeasibilityRules(),
            "penalty": StaticPenalty(self.price),
            "epsilon": EpsilonLevel(self.level),
        }[name]

    def verdict_of(self, name: str) -> int:
        return self.handler(name).compare(*self.designs.duel)

    def best_index(self, name: str) -> int:
        """Return the index on the map's lattice of the design that a classic technique ranks first."""
        return int(self.handler(name).order(MAP.values.cost, MAP.values.violation)[0])

    def values(self) -> dict[str, str]:
        return _FIXED | self._of_designs() | self._of_plane() | self._of_techniques()

    def _of_designs(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for i, (name, place) in enumerate({"a": self.a, "b": self.b}.items()):
            cost, violation = self.designs.duel[2 * i : 2 * i + 2]
            total = cost + violation / self.grid.slope
            shifted = theta(violation, V_MAX)
            own = {
                "walls": number(place[0]),
                "roof": number(place[1]),
                "cost": euros(cost),
                "loss": watts(self.designs.heat_losses[i]),
                "violation": watts(violation),
                "theta": f"({watts(shifted)})" if shifted < 0 else watts(shifted),
                "total": euros(total),
                "penalised": euros(cost + self.price * violation),
                "surcharge": euros(F_RANGE if violation > 0 else 0),
                "pi": signed(round(pi(cost, violation, self.xi, F_RANGE, V_MAX)), 4),
            }
            found |= {f"{key}_{name}": text for key, text in own.items()}
        return found

    def _of_plane(self) -> dict[str, str]:
        grid, (y, z), plain_z = self.grid, self.point, self.designs.z(shifted=False)
        chi, lam = grid.y_rank(y), grid.z_rank(z)
        return {
            "y": euros(y, has_sign=True),
            "z": watts(z, has_sign=True),
            "plain_z": watts(plain_z, has_sign=True),
            "saving": euros(abs(y)),
            "extra": watts(abs(plain_z)),
            "excused": watts(abs(y) * grid.slope),
            "chi": signed(chi),
            "lambda": signed(lam),
            "lambda_term": operand(lam),
            "phi": signed(chi + lam),
            "cost_size": _SIZES[abs(chi)],
            "violation_size": _SIZES[abs(lam)],
            "by_ranks": WINNERS[1 if chi + lam > 0 else -1] if chi + lam else "[the ranks cancel]{tie}",
            "cut": euros(self.cut),
            "low_cut": watts(grid.z_cuts[0]),
            "high_cut": watts(grid.z_cuts[1]),
            "xi": number(self.xi),
            "slope": number(grid.slope),
            "verdict": WINNERS[self.verdict],
            "reason": self.designs.reason(grid),
            "charge": f"{1 / grid.slope:.2f}",
            "side": SIDES[self.verdict],
            "f_guess": euros(self.fhat * F_RANGE),
            "v_guess": watts(self.vhat * V_MAX),
            "guessed_slope": number(self.guessed.slope),
            "guessed_verdict": WINNERS[self.guessed_verdict],
        }

    @property
    def guessed_verdict(self) -> int:
        return -int(np.sign(self.guessed.pi_difference(*self.point)))

    def _of_techniques(self) -> dict[str, str]:
        verdicts = {f"by_{name}": WINNERS[self.verdict_of(name)] for name in ("rules", "penalty", "epsilon")}
        return verdicts | {"price": f"€{self.price:.2f}", "level": watts(self.level)}


CRITICAL = critical_slope(CABIN, CABIN.best_x)  # type: ignore[arg-type]
_FIXED = {
    "limit": watts(HEAT_LIMIT),
    "f_range": euros(F_RANGE),
    "v_max": watts(V_MAX),
    "best_cost": euros(BEST_COST),
    "least_cost": euros(MAP.values.cost.min()),
    "most_cost": euros(MAP.values.cost.max()),
    "most_loss": watts(V_MAX + HEAT_LIMIT),
    "gain": f"€{1 / CRITICAL.slope:.2f}",
    "critical_slope": number(CRITICAL.slope),
    "critical_xi": number(CRITICAL.tolerance(F_RANGE, V_MAX)),
}
