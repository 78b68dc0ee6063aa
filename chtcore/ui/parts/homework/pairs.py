"""Generate pairs to judge by hand, with the steps of each solution."""

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from chtcore.figures.numbers import number, operand, signed
from chtcore.method import Grid, theta
from chtcore.ui.parts.plane.pair import Pair, true_scales

GRID = Grid(xi=0.8, f_range=10, v_max=10)


@dataclass(frozen=True)
class Calculation:
    name: str
    label: str
    value: float
    hint: str
    working: str
    slips: Mapping[float, str] = field(default_factory=dict)  # likely wrong answers, and what to say to each

    def diagnosis(self, typed: float | str) -> str:
        if typed == -self.value:
            return "The size is right, but not the sign. It is negative where x₁ has the smaller number."
        return self.hint if isinstance(typed, str) else self.slips.get(typed, self.hint)


@dataclass(frozen=True)
class PracticePair:
    f1: int
    v1: int
    f2: int
    v2: int

    @property
    def pair(self) -> Pair:
        z = theta(self.v1, GRID.v_max) - theta(self.v2, GRID.v_max)
        return Pair.near(true_scales(GRID), self.f1 - self.f2, z)

    def mistake(self, chi: int, lam: int, verdict: int) -> str:
        """Name the first slip in an answer, or return nothing if it is right."""
        y, z = self.pair.y, self.pair.z
        for axis, given, right in (("y", chi, GRID.y_rank(y)), ("z", lam, GRID.z_rank(z))):
            if given == right:
                continue
            if axis == "z" and given == GRID.z_rank(self.v1 - self.v2):
                return "unshifted"
            if given == -right:
                return "sign"
            return "counted" if given == right - np.sign(right) else f"rank_{axis}"
        if verdict == self.pair.verdict:
            return ""
        return "line" if chi + lam == 0 else "sum"

    @property
    def steps(self) -> list[Calculation]:
        y, z = self.pair.y, self.pair.z
        chi, lam = GRID.y_rank(y), GRID.z_rank(z)
        first, second = theta([self.v1, self.v2], GRID.v_max)
        z_hint = "Subtract θ₂ from θ₁. A feasible solution has θ = −ϑ̄, not 0."
        z_working = f"z = θ₁ − θ₂ = {number(first)} − {operand(second)} = {number(z)}"
        unshifted = "That is the difference in ϑ. One solution is feasible, so its θ is −ϑ̄, not 0."
        phi_working = f"φ = {number(chi)} + {operand(lam)} = {signed(chi + lam)}"
        return [
            Calculation("y", "y", y, "Subtract f₂ from f₁.", f"y = {self.f1} − {self.f2} = {number(y)}"),
            Calculation("z", "z", z, z_hint, z_working, {self.v1 - self.v2: unshifted}),
            _rank_step("chi", "χ", "y", chi),
            _rank_step("lambda", "λ", "z", lam),
            Calculation("phi", "φ", chi + lam, "Add the two ranks.", phi_working),
        ]


# Every set has one of each, from easy to hard.
KINDS: list[Callable[[PracticePair, float, float], bool]] = [
    lambda pair, y, z: pair.v1 == pair.v2 == 0 and y != 0,
    lambda pair, y, z: min(pair.v1, pair.v2) > 0 and y * z > 0,
    lambda pair, y, z: min(pair.v1, pair.v2) == 0 and y * z < 0,
    lambda pair, y, z: min(pair.v1, pair.v2) > 0 and y * z < 0 and GRID.phi(y, z) != 0,
    lambda pair, y, z: y * z < 0 and GRID.phi(y, z) == 0 and y * GRID.verdict(y, z) > 0,
    lambda pair, y, z: y * z < 0 and GRID.phi(y, z) == 0 and y * GRID.verdict(y, z) < 0,
]


def exercise(seed: int, index: int) -> PracticePair:
    # Only `random()` is promised to stay the same across Python versions, and a class's link must too.
    draw = random.Random(seed * len(KINDS) + index).random
    while True:
        f1, f2 = (int(11 * draw()) for _ in range(2))
        v1, v2 = (0 if draw() < 0.25 else 1 + int(10 * draw()) for _ in range(2))
        candidate = PracticePair(f1, v1, f2, v2)
        if KINDS[index](candidate, candidate.pair.y, candidate.pair.z):
            return candidate


def _rank_step(name: str, symbol: str, axis: str, rank: int) -> Calculation:
    hint = "Count the cuts strictly below its size, add one, and keep its sign. Zero has rank 0."
    passed = ("is zero", "passes no cut", "passes one cut", "passes two cuts")[abs(rank)]
    working = f"{axis} {passed}, so {symbol} = {signed(rank)}"
    slips = {rank - np.sign(rank): "That is the number of cuts that it passes. The rank is one more."}
    return Calculation(name, f"{symbol}, the rank of {axis}", rank, hint, working, slips)
