"""Build axes for quantities that span many powers of ten, or none."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.figures.chart import axis, ticks
from chtcore.figures.numbers import number, signed
from chtcore.support.arrays import Floats

LOWEST_POWER = -16
LINEAR_BUDGET, FIRST_POWER = 50_000, 1.6  # beyond this budget, evaluations are on a log axis from this power


@dataclass(frozen=True)
class LogScale:
    """This logarithmic axis has a place for zero, one tick below the smallest power."""

    low: int
    high: int
    step: int
    has_zero: bool

    @classmethod
    def around(cls, series: Iterable[ArrayLike]) -> "LogScale":
        values = np.concatenate([np.empty(0), *(np.ravel(each) for each in series)])
        powers = np.log10(values[np.isfinite(values) & (values > 0)])
        low = max(math.floor(powers.min()), LOWEST_POWER) if len(powers) else 0
        high = max(math.ceil(powers.max()), low + 1) if len(powers) else 1
        step = math.ceil((high - low) / 4)
        return cls(step * (low // step), high, step, bool((values == 0).any()))

    def place(self, values: ArrayLike) -> Floats:
        array: Floats = np.asarray(values, dtype=float)
        powers: Floats = np.log10(np.maximum(array, 10.0**self.low))
        return np.where(array == 0, self.low - self.step, powers.round(3))

    def axis(self, title: str = "") -> dict[str, Any]:
        powers = range(self.low, self.high + 1, self.step)
        labels: dict[float, str] = {n: f"10<sup>{number(n)}</sup>" if n else "1" for n in powers}
        labels |= {self.low - self.step: "0"} if self.has_zero else {}
        margin = 0.04 * (self.high - min(labels))
        return axis(title, (min(labels) - margin, self.high + margin), **ticks(labels))


def linear_span(series: Iterable[ArrayLike]) -> tuple[float, float]:
    """Return a range that holds these values, and zero too unless one is negative.

    Its ends are rounded outwards, so that the axis seldom moves while a run adds values.
    """
    values = np.concatenate([np.empty(0), *(np.ravel(each) for each in series)])
    values = np.clip(values[np.isfinite(values)], -1e300, 1e300)
    low, high = (min(float(values.min()), 0), float(values.max())) if len(values) else (0.0, 0.0)
    spread = max(high - low, 1e-12 * -low)
    if spread < 1e-300:
        return -0.04, 1.04
    step = 10.0 ** math.floor(math.log10(spread) - 0.7)
    low, high = step * math.floor(low / step), step * math.ceil(high / step)
    margin = 0.04 * max(high - low, step)
    return low - margin, high + margin


def with_short_ticks(frame: dict[str, Any], longest: int) -> dict[str, Any]:
    """Count an axis from a round value near its middle, if a tick would have over `longest` characters.

    A narrow range far from zero needs so many digits that its labels would be cut, or run into each other.
    """
    low, high = frame["range"]
    if not 0 < high - low < math.inf:
        return frame
    power = math.floor(math.log10((high - low) / 5))
    step = next(n * 10.0**power for n in (1, 2, 5, 10) if (high - low) / (n * 10.0**power) <= 5)
    counts = range(math.ceil(low / step), math.floor(high / step) + 1)
    digits = min(math.floor(math.log10(max(-low, high))) - power + 1, 17)
    if digits <= 3 or max(len(number(n * step, digits)) for n in counts) <= longest:
        return frame | ticks({n * step: number(n * step, max(digits, 3)) for n in counts})
    origin = min(counts, key=lambda n: len(number(n * step, digits)))
    title = frame["title"] | {"text": f"{frame['title']['text']}, from {number(origin * step, digits)}"}
    return frame | {"title": title} | ticks({n * step: _short((n - origin) * step) for n in counts})


def _short(offset: float) -> str:
    mantissa, _, exponent = f"{offset:+.1e}".partition("e")
    if offset and not -3 <= int(exponent) <= 3:
        return f"{mantissa.removesuffix('.0')}e{int(exponent)}".replace("-", "−")
    return signed(offset)


def evaluations_axis(budget: int, title: str = "evaluations") -> dict[str, Any]:
    """Make the axis logarithmic for a large budget, most of which is spent after the interesting part."""
    if budget <= LINEAR_BUDGET:
        return axis(title, (0, budget), tickformat=".3~s", dtick=budget / 2, showgrid=False)
    step = 1 if budget < 1_000_000 else 2
    span = FIRST_POWER, math.log10(budget)
    return axis(title, span, type="log", dtick=step, tickformat="~s", showgrid=False)


def evaluations_share(evaluations: Floats, budget: int) -> Floats:
    """Return how far along `evaluations_axis` these lie, from 0 to 1."""
    if budget <= LINEAR_BUDGET:
        return evaluations / budget
    return (np.log10(evaluations) - FIRST_POWER) / (math.log10(budget) - FIRST_POWER)


def share_axis(title: str = "") -> dict[str, Any]:
    return axis(title, (-0.04, 1.04), **ticks({0: "0%", 0.5: "50%", 1: "100%"}))
