"""The reader's five duels. Each choice halves, on a log scale, the range of prices that fits them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from chtcore.figures.numbers import two_digits
from chtcore.handlers.technique import one_digit
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.support.checks import InputError, shown
from chtcore.ui.kit.settings import Text

LOWEST, HIGHEST = 0.05, 500.0  # euros for a watt
SAVINGS = (10, 20, 14, 24, 7)  # euros between the two bills of each duel
CHEAPER = "ABBAB"  # so that one side is not always the cheap one
LARGEST_GAPS = (150, 16, 150, 150, 150)  # watts between two misses, so that all five suit one plane
BORROWED = "AAABB"  # for a reader who has chosen nothing
# A cabin with w and r centimetres costs 12·w + 8·r, and loses 5400/w + 3600/r. So bill × loss is at least:
LEAST_PRODUCT = 180_000


class Picks(Text):
    """The designs that the reader has kept so far, such as ABBA."""

    def parse(self, text: str) -> str:
        if len(text) > len(SAVINGS) or set(text.upper()) - {"A", "B"}:
            raise InputError(f"picks must be up to five of the letters A and B, not {shown(text)}.")
        return text.upper()


PICKS = Picks("picks", "Your choices", "")


class Design(NamedTuple):
    bill: int
    miss: float

    def thickness(self, has_thick_walls: bool) -> tuple[float, float]:
        """Return the walls and the roof of a cabin with this bill and miss. There are two such cabins."""
        loss = HEAT_LIMIT + self.miss
        # With s = 12·w, the loss is 64800/s + 28800/(bill − s), which is a quadratic in s.
        middle = (loss * self.bill + 36_000) / (2 * loss)
        spread = math.sqrt(middle**2 - 64_800 * self.bill / loss)
        on_walls = middle + spread * (1 if has_thick_walls else -1)
        return on_walls / 12, (self.bill - on_walls) / 8


@dataclass(frozen=True)
class CabinDuel:
    a: Design
    b: Design

    @property
    def y(self) -> int:
        return self.a.bill - self.b.bill

    @property
    def z(self) -> float:
        return round(self.a.miss - self.b.miss, 6)

    @property
    def price(self) -> float:
        """The price at which the two tie."""
        return two_digits(-self.y / self.z)

    def kept_at(self, price: float) -> str:
        return "A" if self.y + price * self.z < 0 else "B"


def share_range(picks: str) -> tuple[float, float]:
    """Return the prices that fit these choices, as shares of the log scale from LOWEST to HIGHEST."""
    low, high = 0.0, 1.0
    for pick, cheaper in zip(picks, CHEAPER, strict=False):
        low, high = (low, (low + high) / 2) if pick == cheaper else ((low + high) / 2, high)
    return low, high


def price_of(picks: str) -> float:
    """Return the middle of the prices that fit these choices."""
    return two_digits(LOWEST * (HIGHEST / LOWEST) ** (sum(share_range(picks)) / 2))


def next_duel(picks: str) -> CabinDuel:
    """Return two real cabins that tie at the middle price."""
    price = price_of(picks)
    saving = min(SAVINGS[len(picks)], round(LARGEST_GAPS[len(picks)] * price))
    gap = two_digits(saving / price)
    near = one_digit(0.6 * gap)
    far = round(near + gap, 6)
    least = (math.ceil(LEAST_PRODUCT / (HEAT_LIMIT + miss)) for miss in (near, far))
    bill = max(next(least), next(least) + saving) + 1
    cheap, dear = Design(bill - saving, far), Design(bill, near)
    return CabinDuel(cheap, dear) if CHEAPER[len(picks)] == "A" else CabinDuel(dear, cheap)


def duels_of(picks: str) -> list[CabinDuel]:
    return [next_duel(picks[:i]) for i in range(len(picks))]
