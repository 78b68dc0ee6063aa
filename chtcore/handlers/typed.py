"""`TypedHandler`: a technique that is typed as text. The text is parsed, and never run as Python."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from chtcore.handlers.base import Handler, no_order
from chtcore.handlers.faults import Fault, find_contradiction
from chtcore.handlers.live_grid import are_both_infeasible, by_rules, differences
from chtcore.handlers.on_plane import infeasible_spreads
from chtcore.handlers.reasons import by_feasibility
from chtcore.handlers.technique import Duel, Reason, Technique, explain_by_keys
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, shown

if TYPE_CHECKING:
    from chtcore.problems.typed.expressions.parser import Tree

MAX_LENGTH = 500
SYMBOLS = {
    "f": "the objective, which is negated if the problem maximises",
    "v": "the violation, which is 0 for a feasible point",
    "t": "the share of the budget that is spent, from 0 to 1",
    "f_mean": "the population's mean f",
    "f_spread": "its largest f minus its smallest",
    "v_mean": "its mean violation",
    "v_spread": "its largest violation minus its smallest",
    "v_max": "its largest violation",
    "feasible_share": "the share of it that is feasible",
}
STATISTICS = tuple(SYMBOLS)[3:]
DUEL_SYMBOLS = {
    "y": "x₁'s objective minus x₂'s, over the spread of f among the infeasible members",
    "z": "x₁'s violation minus x₂'s, over the spread of the violation among them",
    "t": SYMBOLS["t"],
}
_DUEL = re.compile(r"\s*duel\s*=([^;]*);?\s*")
_METHOD = re.compile(r"\s*score\s*=([^;]*)(?:;\s*tier\s*=(.*))?", re.S)


def statistics_of(f: Floats, v: Floats) -> list[Any]:
    """Return f_mean, f_spread, v_mean, v_spread, v_max and feasible_share, over the defined members."""
    share, defined = np.float64(np.count_nonzero(v == 0) / len(v)), v < np.inf
    f, v = (f[defined], v[defined]) if defined.any() else (np.full(1, np.nan), np.full(1, np.nan))
    with np.errstate(all="ignore"):
        return [f.sum() / len(f), f.max() - f.min(), v.sum() / len(v), v.max() - v.min(), v.max(), share]


def undefined_last(tier: Any, score: Any, v: Floats) -> tuple[Floats, Floats]:
    """Let a point with no tier or no score lose, except to one at which the problem itself is undefined."""
    is_lost = v == np.inf
    is_fine = np.isfinite(tier) & np.isfinite(score) & ~is_lost
    return np.where(is_fine, tier, np.inf), np.where(is_fine, score, is_lost)


@dataclass
class TypedHandler(Handler):
    """Let the lower tier win, and then the lower score, where both are formulas.

    They are written as in problem files, in up to 500 characters each. They can read `f`, the violation `v`,
    the share `t` of the budget that is spent, and the population's `f_mean`, `f_spread`, `v_mean`,
    `v_spread`, `v_max` and `feasible_share`. A spread is the largest value minus the smallest. A comparison
    counts as 1 or 0. A point whose tier or score is NaN or infinite loses.

    A `duel` is a rule on pairs instead. Feasible comes first, and it judges between two infeasible points. It
    reads `t`, y = f₁ − f₂ and z = ϑ₁ − ϑ₂. The units of y and z are the spreads of f and of ϑ among the
    population's infeasible members, and 1 until there are any. Where it is NaN, the smaller violation wins.

    Parameters
    ----------
    score : str
        Such as "f + 100 * t^2 * v".
    tier : str, optional
        Such as "v > 0". Without it, all points are in one tier.
    duel : str, optional
        Such as "z + 0.3 * y", in place of a score. Below zero x₁ wins, and above it x₂.

    Attributes
    ----------
    judged, undefined : int
        How many points this run has scored, and how many of them had no tier or no score. A `duel`
        counts pairs.

    Examples
    --------
    >>> TypedHandler(score="f + 2 * v", tier="v > 0").order(f=[5, 1, 0], violation=[0, 0.5, 2]).tolist()
    [0, 1, 2]
    """

    score: str = ""
    tier: str | None = None
    duel: str | None = None

    def __post_init__(self) -> None:
        from chtcore.problems.typed.expressions.standalone import compiled

        if isinstance(self.tier, str) and not self.tier.strip():
            self.tier = None
        texts = {"tier": "0" if self.tier is None else self.tier, "score": self.score}
        symbols, example = SYMBOLS, "f + 100 * v"
        if self.duel is not None:
            if self.score or self.tier:
                raise InputError("A duel takes the place of a score and a tier. Give one or the other.")
            texts, symbols, example = {"duel": self.duel}, DUEL_SYMBOLS, "z + 0.3 * y"
        for name, text in texts.items():
            if not isinstance(text, str) or not text.strip():
                raise InputError(f'The {name} must be a formula as text, such as "{example}".')
        self._judges_runs_together = self.duel is not None and type(self) is TypedHandler
        self._program, self._trees, self._slots = compiled(texts, list(symbols), MAX_LENGTH)
        self._reads = {use.name for tree in self._trees for use in tree.names()}
        self._needs_population = not self._reads.isdisjoint(STATISTICS)
        self._forget()

    def _forget(self) -> None:
        self.judged = self.undefined = 0
        self._t, self._statistics = np.float64(0), list[Any]()
        self._first_undefined = ""
        self.units: tuple[Any, Any] = 1.0, 1.0  # of a duel's y and z

    @property
    def is_pairwise(self) -> bool:
        return self.duel is not None or super().is_pairwise

    @property
    def method(self) -> str:
        """The name by which `minimize`, `cht solve` and studies run this technique on the paper's DE."""
        parts = {"score": self.score, "tier": self.tier, "duel": self.duel}
        return "; ".join(f"{name}={' '.join(text.split())}" for name, text in parts.items() if text)

    def reset(self, rng: np.random.Generator) -> None:
        self._forget()

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        self._t = np.float64(progress)
        if self._needs_population:
            self._statistics = statistics_of(f, violation)
        if self.duel:
            self.units = infeasible_spreads(f, violation, self.units)

    def _verdicts(self, f: Floats, violation: Floats) -> Floats:
        if not self.duel:
            return super()._verdicts(f, violation)
        y, z = differences(f, violation)
        is_outside = are_both_infeasible(violation)
        values = self._duel_values(y, z)
        is_undefined = is_outside & np.isnan(values)
        self.judged += int(np.count_nonzero(is_outside))
        self.undefined += int(np.count_nonzero(is_undefined))
        if self.undefined and not self._first_undefined:
            first_y, first_z = (
                np.asarray(each)[is_undefined][0] for each in (y / self.units[0], z / self.units[1])
            )
            self._first_undefined = f"y = {first_y:.4g}, z = {first_z:.4g}"
        return np.where(is_outside & ~is_undefined, np.sign(values), by_rules(y, z))

    def _duel_values(self, y: Any, z: Any) -> Any:
        return self._program.values([y / self.units[0], z / self.units[1], self._t], self._slots)[0]

    def _spans(self) -> tuple[float, float]:
        return self.units if self.duel else super()._spans()

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        if self.duel:
            raise no_order(self, "Sorting")
        if self._needs_population and not self._statistics:
            raise InputError(
                f"This technique reads {min(self._reads.intersection(STATISTICS))}, so it needs a population."
                " Call update(f, violation, progress) first."
            )
        tier, score = keys_under(self, f, violation, self._t, self._statistics)
        lost = np.count_nonzero(violation == np.inf)
        self.judged += tier.size - int(lost)
        self.undefined += int(np.count_nonzero(tier == np.inf) - lost)
        if self.undefined and not self._first_undefined:
            self._first_undefined = self._where(f, violation, tier)
        return tier, score

    def _where(self, f: Floats, v: Floats, tier: Floats) -> str:
        """Return what the formulas read at the first point that has no tier or no score."""
        i = np.flatnonzero((tier == np.inf) & (v < np.inf))[0]
        values = zip(SYMBOLS, [f.flat[i], v.flat[i], self._t, *self._statistics], strict=False)
        return ", ".join(f"{name} = {value:.4g}" for name, value in values if name in self._reads)


def undefined_warnings(handler: Handler) -> list[str]:
    """Say so if a typed technique has a fault that spoils a run at any budget."""
    if not isinstance(handler, TypedHandler):
        return []
    if handler.duel:
        return _duel_warnings(handler, handler.duel)
    if not handler.undefined:
        return []
    return [
        f"The technique's {'score or tier' if handler.tier else 'score'} was undefined (NaN or infinite) for "
        f"{handler.undefined:,} of {handler.judged:,} points judged, first at {handler._first_undefined}. "
        "Such a point loses, even if it is feasible. Mend the formula, for example with log(1 + v) in place "
        "of log(v), or a small number added to a divisor."
    ]


def _duel_warnings(handler: TypedHandler, duel: str) -> list[str]:
    found = []
    if handler.undefined:
        found.append(
            f"The duel was undefined (NaN) for {handler.undefined:,} of {handler.judged:,} pairs judged,"
            f" first at {handler._first_undefined}. The smaller violation won those. y and z can be negative"
            " or 0, so mend the formula, for example with sqrt(abs(y)) in place of sqrt(y)."
        )
    if fault := _contradiction_in(duel):
        found.append(
            f"The duel contradicts itself. {fault.text} Write a formula that changes its sign when y and z"
            " both do, such as z + 0.3 * y."
        )
    return found


@lru_cache(32)
def _contradiction_in(duel: str) -> Fault | None:
    """Try a rule at the start, the middle and the end of a run, with units of 1."""
    handler = TypedHandler(duel=duel)
    for t in (0, 0.5, 1) if "t" in handler._reads else (0,):
        handler._t = np.float64(t)
        if fault := find_contradiction(handler):
            return fault._replace(text=f"Take spreads of 1 and t = {t}. {fault.text}")
    return None


def keys_under(
    handler: TypedHandler, f: Floats, v: Floats, t: Any, statistics: list[Any]
) -> tuple[Floats, Floats]:
    """Return the keys at any moment and in any population. Each pair may have its own."""
    tier, score = handler._program.values([f, v, t, *statistics], handler._slots)
    return undefined_last(tier, score, v)


def names_in(handler: TypedHandler) -> set[str]:
    return handler._reads


def trees_of(handler: TypedHandler) -> "list[Tree]":
    """Return the parsed tier and score."""
    return handler._trees


def from_method(name: object) -> TypedHandler | None:
    """Return the technique that a method's name spells out, or None if it is some other name."""
    if not isinstance(name, str) or not re.match(r"\s*(score|tier|duel)\s*=", name):
        return None
    if parts := _DUEL.fullmatch(name):
        return TypedHandler(duel=parts[1])
    if not (parts := _METHOD.fullmatch(name)):
        raise InputError(
            f'{shown(name)} is not a technique. Write it as "score=f + 9*v; tier=v > 0" or "duel=z + y".'
        )
    return TypedHandler(parts[1], parts[2])


def _explain_duel(handler: TypedHandler, duel: Duel) -> Reason:
    if min(duel[1::2]) == 0 and (reason := by_feasibility(duel)):
        return reason
    y, z = np.subtract(duel[:2], duel[2:])
    place = (
        f"Neither is feasible. At y = {y / handler.units[0]:.3g} and z = {z / handler.units[1]:.3g}, the rule"
    )
    if np.isnan(value := handler._duel_values(y, z)):
        return Reason(f"{place} is undefined, so the feasibility rules decide".replace("= -", "= −"))
    outcome = "so they tie" if value == 0 else "below 0, so x₁ wins" if value < 0 else "above 0, so x₂ wins"
    return Reason(f"{place} gives {value + 0.0:.3g}, {outcome}".replace(" -", " −"))


def explain(handler: TypedHandler, duel: Duel) -> Reason:
    if handler.duel:
        return _explain_duel(handler, duel)
    tier, _ = handler.keys(np.array(duel[::2]), np.array(duel[1::2]))
    if (count := np.count_nonzero(tier == np.inf)) > 0:
        return Reason("Neither has a score, so they tie" if count == 2 else "One has no score, so it loses")
    reason = explain_by_keys(handler, duel)
    if reason.compared and reason.compared[0] == reason.compared[1]:
        return Reason("The scores are equal", reason.compared)
    return reason if handler.tier else Reason("The lower score wins", reason.compared)


TECHNIQUE = Technique("typed", "Yours", TypedHandler, explain=explain)
