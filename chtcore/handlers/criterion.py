"""`RankCriterion`: the paper's difference-rank criterion (section 4.1) as a technique, for any grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chtcore.handlers.live_grid import LiveGrid, are_both_infeasible, by_rules, cuts_at_shares, differences
from chtcore.handlers.on_plane import OnPlane, infeasible_spreads, usable_scales
from chtcore.handlers.pi import Pi
from chtcore.handlers.reasons import by_feasibility
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.method.grid import MAX_CUTS, Grid, checked_cuts
from chtcore.method.schedule import Schedule
from chtcore.support.arrays import Floats, unwrap
from chtcore.support.checks import InputError, check_name, check_whole, shown

MAX_OVERRULED = 100


@dataclass
class RankCriterion(OnPlane):
    """Rank a pair's difference in f and its difference in violation on a grid, and let the ranks' sum decide.

    This is a rule on pairs, and may have cycles. So it runs in DE's duels, and cannot sort.

    Parameters
    ----------
    alpha, beta : int, default 1 and 2
        The number of cuts on y and on z, up to 1,000. With β = α + 1, fixed cuts give the verdicts of `Pi`.
    eta : float, default 0.5
        η, where the inner fixed cuts lie, as in `Grid`.
    schedule, f_range, v_max, samples
        As for `Pi`. They set ξ, Δf and ϑ̄, by which fixed cuts are placed.
    cuts : {"fixed", "duels"}, default "fixed"
        "duels" is our extension. The cuts part each generation's duels between infeasible points into equal
        shares. Feasible comes first, and where φ = 0 the smaller violation wins. It takes no η, ξ or scale.
    y_cuts, z_cuts : sequence of float, optional
        The cuts, placed one by one. Fixed cuts are shares of Δf and of ξ·ϑ̄. Cuts that follow the duels are
        the shares of the duels that lie below them.
    wins : sequence of (int, int), optional
        Up to 100 cells (χ, λ) that x₁ wins whatever φ says. x₂ then wins each one's mirror image, (−χ, −λ).

    Attributes
    ----------
    cells : LiveGrid
        The grid that judged the latest duels, with its `y_cuts` and `z_cuts` in the problem's units.

    Examples
    --------
    x₁ costs 0.3 more than x₂ and violates 0.8 less. It wins, until that cell's mirror image is given to x₁.

    >>> settings = {"schedule": Schedule("constant"), "f_range": 1, "v_max": 1}
    >>> [RankCriterion(1, 2, **settings, wins=wins).compare(0.3, 0.1, 0, 0.9) for wins in ([], [(-1, 2)])]
    [-1, 1]
    """

    alpha: int | None = None
    beta: int | None = None
    eta: float = 0.5
    schedule: Schedule = field(default_factory=lambda: Pi().schedule)
    f_range: float | None = None
    v_max: float | None = None
    samples: int = 0
    cuts: str = "fixed"
    y_cuts: Sequence[float] | None = None
    z_cuts: Sequence[float] | None = None
    wins: Sequence[tuple[int, int]] = ()

    _judges_runs_together = True

    def __post_init__(self) -> None:
        self.cuts = check_name("kind of cuts", self.cuts, ("fixed", "duels"))
        pi = Pi(self.schedule, self.f_range, self.v_max, self.samples)
        self.samples, self._follows_duels = pi.samples, self.cuts == "duels"
        if self._follows_duels and (pi != Pi() or self.eta != RankCriterion.eta):
            raise InputError("Cuts that follow the duels use no eta, schedule or scales. Leave those out.")
        if self.y_cuts is not None:
            self.y_cuts = checked_cuts("y", self.y_cuts, 1)
        if self.z_cuts is not None:
            end = 1 if self._follows_duels else 2 / self.schedule.xi_max  # the plane ends at z = 2ϑ̄
            self.z_cuts = checked_cuts("z", self.z_cuts, end)
        self.alpha = _count("alpha", self.alpha, self.y_cuts, 1)
        self.beta = _count("beta", self.beta, self.z_cuts, 2)
        self.wins = _checked_cells(self.wins, self.alpha, self.beta)
        even = Grid(self.alpha, self.beta, self.eta)
        y_shares, z_shares = np.array(even.y_cuts), np.array(even.z_cuts)
        if self._follows_duels:
            y_shares, z_shares = (np.arange(1, count + 1) / (count + 1) for count in (self.alpha, self.beta))
        self._y_shares = np.array(self.y_cuts) if self.y_cuts else y_shares
        self._z_shares = np.array(self.z_cuts) if self.z_cuts else z_shares
        self._forget()

    def _forget(self) -> None:
        self._cells = None
        self._scales: tuple[Any, Any] = self.f_range or 1.0, self.v_max or 1.0
        if not self._follows_duels:
            self._fix_cuts(0.0)

    def calibrate(self, f: Floats, violation: Floats) -> None:
        defined = violation < np.inf
        f_range = f.max(axis=0, where=defined, initial=-np.inf) - f.min(axis=0, where=defined, initial=np.inf)
        self._scales = usable_scales(f_range, violation.max(axis=0, where=defined, initial=0), self._scales)
        self._fix_cuts(0.0)

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        if self._follows_duels:
            super().update(f, violation, progress)
            return
        if self.f_range is None and not self.samples:
            self._scales = infeasible_spreads(f, violation, self._scales)
        self._fix_cuts(progress)

    def _fix_cuts(self, progress: float) -> None:
        """Place the cuts as `Grid` does, which cannot take ξ = 0 or several runs."""
        (f_range, v_max), self.xi = self._scales, self.schedule.at(progress)
        y_cuts = np.multiply.outer(self._y_shares, f_range)
        z_cuts = np.multiply.outer(self._z_shares, self.xi * v_max)
        if len(y_cuts) > len(z_cuts):  # Eq. 26
            slope = 2 * v_max / y_cuts[-1]
        elif len(y_cuts) == len(z_cuts):
            slope = 2 * v_max / f_range
        else:
            slope = z_cuts[-1] / f_range
        self.slope = unwrap(np.asarray(slope))
        self._cells = LiveGrid(y_cuts, z_cuts, tuple(self.wins), slope=self.slope, f_range=f_range)

    def see_duels(self, f: Floats, violation: Floats) -> None:
        if self._follows_duels:
            y, z = differences(f, violation)
            is_outside = are_both_infeasible(violation)
            y_cuts = cuts_at_shares(y, is_outside, self._y_shares)
            z_cuts = cuts_at_shares(z, is_outside, self._z_shares)
            self._cells = LiveGrid(y_cuts, z_cuts, tuple(self.wins))

    def _verdicts(self, f: Floats, violation: Floats) -> Floats:
        y, z = differences(f, violation)
        if self._follows_duels:
            return np.where(are_both_infeasible(violation), self.cells.verdict(y, z), by_rules(y, z))
        is_defined = np.isfinite(z)
        return np.where(is_defined, self.cells.verdict(*self._on_plane(y, z, violation)), by_rules(y, z))

    def _on_plane(self, y: Any, z: Any, violation: Any) -> tuple[Floats, Floats]:
        """Give a feasible point θ = −ϑ̄ (Eq. 22), and keep its duel with an infeasible one on the plane."""
        f_range, v_max = self._scales
        is_mixed = (violation[0] == 0) != (violation[1] == 0)
        # A tiny violation must still lie beyond ϑ̄, though the sum rounds to ϑ̄ itself.
        far = np.maximum(np.abs(z) + v_max, np.nextafter(v_max, np.inf))
        near = np.minimum(np.abs(y), f_range)
        return np.where(is_mixed, np.copysign(near, y), y), np.where(is_mixed, np.copysign(far, z), z)


def _count(name: str, count: int | None, cuts: Sequence[float] | None, default: int) -> int:
    if count is None:
        count = default if cuts is None else len(cuts)
    count = check_whole(name, count, 0, MAX_CUTS)
    if cuts is not None and len(cuts) != count:
        raise InputError(f"{name} is {count}, but the list of cuts has {len(cuts)}. Leave {name} out.")
    return count


def _checked_cells(cells: Any, alpha: int, beta: int) -> tuple[tuple[int, int], ...]:
    try:
        pairs = [(chi, lam) for chi, lam in cells]
    except (TypeError, ValueError):
        raise InputError(f"wins must list cells (χ, λ), such as [(-2, 1)], not {shown(cells)}.") from None
    if len(pairs) > MAX_OVERRULED:
        raise InputError(f"At most {MAX_OVERRULED} cells can be overruled. Leave some out.")
    checked = set()
    for chi, lam in pairs:
        chi = check_whole("An overruled cell's χ", chi, -alpha - 1, alpha + 1)
        lam = check_whole("An overruled cell's λ", lam, -beta - 1, beta + 1)
        checked.add((chi, lam))
        if chi == 0 or lam == 0:
            raise InputError(f"({chi}, {lam}) lies on an axis, and is no cell. Ranks count from ±1.")
        if (-chi, -lam) in checked:
            raise InputError(f"Both points would win at ({chi}, {lam}) and its mirror image. Leave one out.")
    return tuple(sorted(checked))


def explain(handler: RankCriterion, duel: Duel) -> Reason:
    feasible = duel[1::2].count(0)
    is_off_grid = feasible == 2 or (feasible == 1 and handler.cuts == "duels")
    if is_off_grid and (reason := by_feasibility(duel)):
        return reason
    y, z = handler._on_plane(duel.f1 - duel.f2, duel.violation1 - duel.violation2, duel[1::2])
    opening = "Only one is feasible, and counts as θ = −ϑ̄" if feasible else "Neither is feasible"
    return Reason(f"{opening}. {handler.cells.explain(float(y), float(z))}")


TECHNIQUE = Technique("grid", "Grid", RankCriterion, explain=explain)
