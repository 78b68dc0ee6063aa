"""`Box`: the bounds and kinds of the variables, which is all that an optimiser knows beforehand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from chtcore.problems.constraints import is_scipy
from chtcore.problems.values import SteppedValues, Values
from chtcore.support.arrays import Bools, Floats
from chtcore.support.checks import InputError, shown

MAX_VARIABLES = 1000
NO_BOUND = 1e20  # as in most solvers, a bound this large stands for none
FARTHEST = 1e30  # how far a search goes along an open side
WIDE = 1e3  # a range is wide if its ends differ by this factor, or if it holds zero and ten times this
MOST_DECADES = 9  # by which a sample on an open side strays from its usual size
PAIR_THEM = "If the bounds are (lows, highs), as curve_fit takes them, give list(zip(lows, highs))."


@dataclass(frozen=True, eq=False)
class Box:
    """`lower` and `upper` are always finite, and `given` holds them as stated, with infinity for none.

    `sets` has the Values of some variables, by index. `start` has NaN for a variable without one. Drawings
    of an open side reach a little beyond `focus`, which no search reads.
    """

    lower: Floats
    upper: Floats
    integer: Bools
    given: Floats
    start: Floats
    sets: Mapping[int, Values] = field(default_factory=dict)
    focus: Floats | None = None

    @classmethod
    def of(cls, bounds: Any, integer: Sequence[bool] | None = None) -> "Box":
        """Make a box from a (low, high) pair or Values for each variable, or from SciPy's Bounds."""
        pairs, sets = _read_bounds(bounds)
        whole = np.zeros(len(pairs), dtype=bool) if integer is None else np.array(integer, dtype=object)
        if whole.shape != (len(pairs),) or any(flag not in (0, 1) for flag in whole):
            raise InputError(f"integer must hold one True or False for each of the {len(pairs)} variables.")
        whole = whole.astype(bool)
        for i, values in sets.items():
            if whole[i] and (values._at(np.arange(min(values._index(pairs[i, 1:])[0] + 1, 1e5))) % 1).any():
                raise InputError(f"Variable {i + 1} is marked integer, but not all its Values are whole.")
            whole[i] = False
        given = np.where(whole, [np.ceil(pairs[:, 0]), np.floor(pairs[:, 1])], pairs.T)
        hint = f" {PAIR_THEM}" if len(pairs) == 2 and (pairs[0] <= pairs[1]).all() else ""
        for i, (low, high) in enumerate(pairs.tolist()):
            where = f"The bounds of variable {i + 1}, ({low:g}, {high:g}),"
            if math.isnan(high - low):
                raise InputError(f"{where} are not a range. For no bound, give None or np.inf.{hint}")
            if low > high:
                raise InputError(f"{where} are reversed. Put the smaller one first.{hint}")
            if given[0, i] > given[1, i]:
                raise InputError(f"{where} hold no whole number. Widen them.")
        with np.errstate(over="ignore"):
            farthest = np.minimum(np.maximum(FARTHEST, 1e10 * np.abs(given[::-1])), 1e308)
        farthest[np.abs(given[::-1]) >= NO_BOUND * 1e130] = FARTHEST
        is_far = (np.abs(given) > 1e150) & _open_sides(given)
        lower, upper = np.where(is_far, farthest * [[-1], [1]], given)
        return cls(lower, np.maximum(upper, lower), whole, given, np.full(len(pairs), np.nan), sets)

    def starting_at(self, start: Floats) -> "Box":
        return replace(self, start=start)

    def focused_on(self, x: Floats) -> "Box":
        return replace(self, focus=x)

    def part(self, indices: Sequence[int]) -> "Box":
        """Return the box of some of the variables."""
        kept = list(indices)
        sets = {new: self.sets[old] for new, old in enumerate(kept) if old in self.sets}
        ends = self.lower[kept], self.upper[kept]
        focus = None if self.focus is None else self.focus[kept]
        return Box(*ends, self.integer[kept], self.given[:, kept], self.start[kept], sets, focus)

    @property
    def dim(self) -> int:
        return len(self.lower)

    @cached_property
    def discrete(self) -> Bools:
        return self.integer | np.isin(np.arange(self.dim), list(self.sets))

    @cached_property
    def listed(self) -> Bools:
        """Which variables have values that are not equally spaced."""
        kinds = [self.sets.get(i) for i in range(self.dim)]
        return np.array([kind is not None and not isinstance(kind, SteppedValues) for kind in kinds])

    @cached_property
    def open_sides(self) -> Bools:
        """Two rows: which variables have no lower bound, and which no upper one."""
        return _open_sides(self.given) & ~self.listed

    @cached_property
    def is_open(self) -> Bools:
        return self.open_sides[0] | self.open_sides[1]

    @cached_property
    def is_wide(self) -> Bools:
        """Which variables range over several orders of magnitude, so that their range is not their size."""
        near = np.abs(np.clip(0.0, self.lower, self.upper))
        far = np.maximum(np.abs(self.lower), np.abs(self.upper))
        return self.is_open | (far / WIDE >= np.where(near > 0, near, 10.0))

    @cached_property
    def centre(self) -> Floats:
        """A typical point: the start where there is one, and else the middle or a modest value."""
        nearest = np.clip(0.0, self.lower, self.upper)
        inward = self.open_sides[1] * 1.0 - self.open_sides[0]
        modest = np.clip(nearest + inward * np.clip(np.abs(nearest), 1.0, 1e290), self.lower, self.upper)
        middle = np.where(self.is_open, modest, self.lower / 2 + self.upper / 2)
        return self.snap(np.where(np.isnan(self.start), middle, self.start))

    def ranges(self, x: Floats) -> Floats:
        """Return each variable's range, or its size at `x` where the range is open."""
        return np.where(self.is_open, self.sizes(x), self.upper - self.lower)

    def sizes(self, x: Floats) -> Floats:
        """Return the length against which a move of each variable from `x` counts as large."""
        width = self.upper - self.lower
        holds_zero = (self.lower <= 0) & (self.upper >= 0)
        return np.where(self.is_wide, np.minimum(np.maximum(np.abs(x), holds_zero), width), width)

    def window(self) -> tuple[Floats, Floats]:
        """Return finite ends for a drawing."""
        x = self.centre if self.focus is None else self.focus
        reach = np.where(np.abs(x) > 1 / FARTHEST, 2 * np.abs(x), 3.0)
        low, high = np.where(self.open_sides, [x - reach, x + reach], [self.lower, self.upper])
        return np.maximum(low, self.lower), np.minimum(high, self.upper)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """Draw random points, one a row: uniform, but over many orders of magnitude along an open side."""
        shares = rng.random((count, self.dim))
        points = np.minimum(self.lower + shares * (self.upper - self.lower), self.upper)
        for i in np.flatnonzero(self.listed).tolist():
            values = self.sets[i]
            points[:, i] = values._at(np.floor(shares[:, i] * (values._index(self.upper[i : i + 1]) + 1)))
        if self.is_open.any():
            points = np.where(self.is_open, self._around_centre(count, rng), points)
        return points

    def _around_centre(self, count: int, rng: np.random.Generator) -> Floats:
        """Most points are about as large as the centre.

        A few are far larger or smaller, wholly or in part.
        """
        centre, shape = self.centre, (count, self.dim)
        spread = 1 + (MOST_DECADES - 1) * rng.random((count, 1)) ** 4
        decades = spread * (rng.uniform(-0.4, 0.6, (count, 1)) + rng.uniform(-0.5, 0.5, shape))
        lengths = np.where(centre == 0, 1.0, np.minimum(np.abs(centre), 1e280)) * 10**decades
        below, above = self.open_sides
        # Half of the points are measured from the closed side, or from zero, and half from the centre.
        origin = np.where(rng.random((count, 1)) < 0.5, np.clip(0.0, self.lower, self.upper), centre)
        points = origin + rng.choice([-1.0, 1.0], shape) * lengths
        points = np.where(~below & (points < self.lower), self.lower + lengths, points)
        points = np.where(~above & (points > self.upper), self.upper - lengths, points)
        return np.clip(points, self.lower, self.upper)

    def snap(self, points: Floats) -> Floats:
        """Move each discrete variable to its nearest value."""
        if self.sets:
            return self.from_places(self.places(points))
        return np.where(self.integer, np.rint(points) + 0.0, points) if self.integer.any() else points

    def places(self, points: Floats) -> Floats:
        """Number each discrete variable's values, so that neighbours differ by one.

        Others stay as they are.
        """
        places = np.where(self.integer, np.rint(points), points)
        for i, values in self.sets.items():
            places[..., i] = values._index(points[..., i])
        return places

    def from_places(self, places: Floats) -> Floats:
        points = places + 0.0
        for i, values in self.sets.items():
            points[..., i] = values._at(places[..., i]) + 0.0
        return points


def _open_sides(given: Floats) -> Bools:
    """A huge bound is a real one where the other is of its order, as in a range from 1e22 to 1e24."""
    outward = given * [[-1], [1]]
    return (outward == np.inf) | ((outward >= NO_BOUND) & (outward[::-1] > -1e-10 * outward))


def _read_bounds(bounds: Any) -> tuple[Floats, dict[int, Values]]:
    if is_scipy(bounds, "Bounds"):
        bounds = np.column_stack([bounds.lb, bounds.ub])
    sets: dict[int, Values] = {}
    pairs = []
    may_be_lows_and_highs = isinstance(bounds, list | tuple | np.ndarray) and np.iterable(bounds)
    hint = f" {PAIR_THEM}" if may_be_lows_and_highs and len(bounds) == 2 else ""
    try:
        for i, entry in zip(range(MAX_VARIABLES + 1), bounds, strict=False):
            if isinstance(entry, Values):
                sets[i], entry = entry, (entry.low, entry.high)
            if isinstance(entry, set | frozenset) or len(entry) > 2:
                raise InputError(
                    f"The bounds of variable {i + 1}, {shown(entry)}, are not one (low, high) pair. For a "
                    f"choice among values, write Values([38, 47, 63]).{hint}"
                )
            if isinstance(entry, str):
                raise TypeError
            low, high = entry
            lower = -math.inf if low is None else float(low)
            pairs.append((lower, math.inf if high is None else float(high)))
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        pairs = []
    if not 1 <= len(pairs) <= MAX_VARIABLES:
        raise InputError(
            f"bounds must hold one (low, high) pair for each of 1 to {MAX_VARIABLES:,} variables, "
            f"such as [(0, 1), (-5, 5)].{hint}"
        )
    return np.array(pairs), sets
