"""`TypedHandler`: a technique that is typed as text. The text is parsed, and never run as Python."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chtcore.handlers.base import Handler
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

    Parameters
    ----------
    score : str
        Such as "f + 100 * t^2 * v".
    tier : str, optional
        Such as "v > 0". Without it, all points are in one tier.

    Attributes
    ----------
    judged, undefined : int
        How many points this run has scored, and how many of them had no tier or no score.

    Examples
    --------
    >>> TypedHandler(score="f + 2 * v", tier="v > 0").order(f=[5, 1, 0], violation=[0, 0.5, 2]).tolist()
    [0, 1, 2]
    """

    score: str
    tier: str | None = None

    def __post_init__(self) -> None:
        from chtcore.problems.typed.expressions.standalone import compiled

        if isinstance(self.tier, str) and not self.tier.strip():
            self.tier = None
        texts = {"tier": "0" if self.tier is None else self.tier, "score": self.score}
        for name, text in texts.items():
            if not isinstance(text, str) or not text.strip():
                raise InputError(f'The {name} must be a formula as text, such as "f + 100 * v".')
        self._program, self._trees, self._slots = compiled(texts, list(SYMBOLS), MAX_LENGTH)
        self._reads = {use.name for tree in self._trees for use in tree.names()}
        self._needs_population = not self._reads.isdisjoint(STATISTICS)
        self._forget()

    def _forget(self) -> None:
        self.judged = self.undefined = 0
        self._t, self._statistics = np.float64(0), list[Any]()
        self._first_undefined = ""

    @property
    def method(self) -> str:
        """The name by which `minimize`, `cht solve` and studies run this technique on the paper's DE."""
        parts = {"score": self.score, "tier": self.tier}
        return "; ".join(f"{name}={' '.join(text.split())}" for name, text in parts.items() if text)

    def reset(self, rng: np.random.Generator) -> None:
        self._forget()

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        self._t = np.float64(progress)
        if self._needs_population:
            self._statistics = statistics_of(f, violation)

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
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
    """Say so if a typed technique has failed to score some points, which spoils a run at any budget."""
    if not isinstance(handler, TypedHandler) or not handler.undefined:
        return []
    return [
        f"The technique's {'score or tier' if handler.tier else 'score'} was undefined (NaN or infinite) for "
        f"{handler.undefined:,} of {handler.judged:,} points judged, first at {handler._first_undefined}. "
        "Such a point loses, even if it is feasible. Mend the formula, for example with log(1 + v) in place "
        "of log(v), or a small number added to a divisor."
    ]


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
    if not isinstance(name, str) or not re.match(r"\s*(score|tier)\s*=", name):
        return None
    if not (parts := _METHOD.fullmatch(name)):
        raise InputError(f'{shown(name)} is not a technique. Write it as "score=f + 9*v; tier=v > 0".')
    return TypedHandler(parts[1], parts[2])


def explain(handler: TypedHandler, duel: Duel) -> Reason:
    tier, _ = handler.keys(np.array(duel[::2]), np.array(duel[1::2]))
    if (count := np.count_nonzero(tier == np.inf)) > 0:
        return Reason("Neither has a score, so they tie" if count == 2 else "One has no score, so it loses")
    reason = explain_by_keys(handler, duel)
    if reason.compared and reason.compared[0] == reason.compared[1]:
        return Reason("The scores are equal", reason.compared)
    return reason if handler.tier else Reason("The lower score wins", reason.compared)


TECHNIQUE = Technique("typed", "Yours", TypedHandler, explain=explain)
