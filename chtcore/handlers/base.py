"""`Handler`, the interface of every constraint handling technique."""

import math
from abc import ABC
from collections.abc import Callable
from numbers import Real
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.inputs import as_floats, refuse_negative
from chtcore.support.arrays import Floats, Ints, unwrap
from chtcore.support.checks import InputError, shown
from chtcore.support.overrides import is_newer, is_overridden

KeyFormula = Callable[[Any, Any, float], tuple[Any, Any]]


class Batch(Protocol):
    """A handler that weighs constraints reads this part of an Evaluation."""

    table: Floats

    @property
    def g(self) -> Floats: ...
    @property
    def h(self) -> Floats: ...
    @property
    def tolerance(self) -> Floats: ...
    @property
    def violation(self) -> Floats: ...


class Handler(ABC):  # noqa: B024
    """A handler decides which of two solutions is better, from their objective f and their violation.

    A smaller f is better. A new technique needs only `keys`, and may override `update` to follow the run. An
    undefined solution arrives with f and violation both infinite, and must lose to every other.

    A rule on pairs overrides `compare` instead. DE calls it once for each duel between defined points, with
    four numbers and the trial first. Such a rule may have cycles, so whatever needs a whole order refuses it.

    Examples
    --------
    >>> class ViolationOnly(Handler):
    ...     def keys(self, f, violation):
    ...         return violation, 0 * violation
    >>> ViolationOnly().order(f=[1, 2, 3], violation=[0.5, 0, 0.1]).tolist()
    [1, 2, 0]
    """

    # What a run's history records. NaN where a technique has no such quantity.
    xi: float = math.nan
    slope: float = math.nan
    epsilon: float = math.nan

    # How many random points a run evaluates first, to hand to `calibrate`.
    samples: int = 0

    # Whether the same two solutions can get different verdicts. If so, override `win_chance` too.
    is_random = False

    # Whether the technique looks at each constraint, and not only at their sum. If so, override `weigh`.
    weighs_constraints = False

    # Whether `weigh` moves the constraints' limits, so that it can find a feasible point in violation.
    moves_limits = False

    # Whether one handler can judge several runs at once, given arrays with a last axis for the runs.
    _judges_runs_together = False

    @property
    def is_pairwise(self) -> bool:
        """Whether the technique is a rule on pairs, which gives no whole order."""
        return is_newer(self, "compare", than="keys") or is_newer(self, "_verdicts", than="keys")

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        """Return each solution's tier and score. The lower tier wins, and then the lower score.

        Solutions that are compared with each other lie along the first axis.
        """
        if self.is_pairwise:
            raise no_order(self, "Sorting")
        raise InputError(f"{type(self).__name__} does not say who wins. Override keys, or else compare.")

    def formula(self) -> tuple[KeyFormula, float] | None:
        """Return `keys` as a function(f, violation, parameter), and the parameter's present value.

        This is optional, and only for speed. Only this package's own formulas are compiled, because Numba
        would freeze whatever else a formula reads.
        """
        return None

    def parameters_ahead(self, progress: Floats) -> Floats | None:
        """Return `formula`'s parameter at each progress, if that alone sets it.

        This too is only for speed.
        """
        return None

    def __init_subclass__(cls) -> None:
        # A subclass's own methods expect the arrays of one run.
        cls._judges_runs_together = vars(cls).get("_judges_runs_together", False)
        # `keys` and `formula` must agree. If a subclass overrides one, the inherited other would ignore it.
        if "keys" in vars(cls) and "formula" not in vars(cls):
            cls.formula = Handler.formula  # type: ignore[method-assign]
        elif "formula" in vars(cls) and "keys" not in vars(cls):
            cls.keys = _keys_by_formula(cls.keys)  # type: ignore[method-assign]

    def reset(self, rng: np.random.Generator) -> None:  # noqa: B027
        """Forget the last run. `rng` is the only source of chance that the technique may use."""

    def calibrate(self, f: Floats, violation: Floats) -> None:  # noqa: B027
        """Learn from the `samples` random points."""

    def update(self, f: Floats, violation: Floats, progress: float) -> None:  # noqa: B027
        """Follow the run.

        This is called each generation, with the population and the share of budget spent.
        """

    def see_duels(self, f: Floats, violation: Floats) -> None:  # noqa: B027
        """Let a rule on pairs see a generation's duels before it judges them. Row 0 has the trials."""

    def weigh(self, trials: Batch, members: Batch) -> tuple[Floats, Floats]:
        """Return the violations by which a generation's trials and their parents are to be judged."""
        return trials.violation, members.violation

    def observe(self, batch: Batch) -> None:  # noqa: B027
        """Learn each constraint's part from a population, or from solutions outside a run."""

    def violation_of(self, batch: Batch) -> Floats:
        """Return the violations by which these solutions would be judged now, and learn nothing from them."""
        return batch.violation

    def compare(self, f1: ArrayLike, violation1: ArrayLike, f2: ArrayLike, violation2: ArrayLike) -> Any:
        """Judge a pair of solutions, or many pairs at once.

        Parameters
        ----------
        f1, violation1, f2, violation2 : float or array
            The objective and the violation of the first solution, and then of the second.

        Returns
        -------
        int or ndarray
            −1 where the first solution is better, +1 where the second is, and 0 for a tie.

        Examples
        --------
        >>> from chtcore.handlers import FeasibilityRules
        >>> FeasibilityRules().compare(9.0, 0.0, 1.0, 0.5)
        -1
        """
        values = np.array(as_floats("f and violation", f1, f2, violation1, violation2))
        with np.errstate(over="ignore", invalid="ignore"):
            verdicts = self._verdicts(*mark_undefined(values[:2], values[2:]))
        return unwrap(np.asarray(verdicts).astype(np.int64))

    def _verdicts(self, f: Floats, violation: Floats) -> Floats:
        """Do the work of `compare`, without its checks. Row 0 has the first solutions."""
        tier, score = self.keys(f, violation)
        first, second = np.where(tier[0] == tier[1], score, tier)
        return 1.0 * (first > second) - (first < second)

    def _spans(self) -> tuple[float, float]:
        """Return the differences in f and in violation within which a rule on pairs is likely to change."""
        return 1.0, 1.0

    def win_chance(self, f1: ArrayLike, violation1: ArrayLike, f2: ArrayLike, violation2: ArrayLike) -> Any:
        """Return the probability that the first solution beats the second."""
        return unwrap(np.asarray(self.compare(f1, violation1, f2, violation2) < 0, dtype=float))

    def order(self, f: ArrayLike, violation: ArrayLike) -> Ints:
        """Sort solutions from best to worst. Ties keep their order.

        Parameters
        ----------
        f, violation : array
            Each solution's objective and violation.

        Returns
        -------
        ndarray
            The solutions' indices, best first.

        Examples
        --------
        >>> from chtcore.handlers import FeasibilityRules
        >>> FeasibilityRules().order([5, 1, 4], [0, 0.5, 0.25]).tolist()
        [0, 2, 1]
        """
        if self.is_pairwise:
            raise no_order(self, "Sorting")
        with np.errstate(over="ignore"):
            tier, score = self.keys(*mark_undefined(f, violation))
        return np.lexsort((score, tier))


def no_order(handler: Handler, needer: str) -> InputError:
    return InputError(
        f"{needer} needs a whole order, and this {type(handler).__name__} judges only pairs. Such a rule"
        " may have cycles, in which a beats b, b beats c and c beats a. Run it in DifferentialEvolution with"
        " the default mutation and a fixed population, or choose a technique that has a score."
    )


def verdicts_of(handler: Handler, f: Floats, violation: Floats) -> Floats:
    """Judge many pairs. A user's `compare` gets one at a time, so that it may be written with `if`."""
    if not is_overridden(handler, Handler, "compare"):
        with np.errstate(over="ignore", invalid="ignore"):
            return handler._verdicts(f, violation)
    duels = np.stack([f[0], violation[0], f[1], violation[1]], axis=-1).reshape(-1, 4).tolist()
    return np.array([_own_verdict(handler, *duel) for duel in duels], float).reshape(f.shape[1:])


def _own_verdict(handler: Handler, f1: float, violation1: float, f2: float, violation2: float) -> int:
    if math.inf in (violation1, violation2):
        return (violation1 > violation2) - (violation1 < violation2)
    verdict: Any = unwrap(np.asarray(given := handler.compare(f1, violation1, f2, violation2)))
    if isinstance(verdict, bool) or not isinstance(verdict, Real) or math.isnan(verdict):
        raise InputError(
            f"{type(handler).__name__}.compare({f1:g}, {violation1:g}, {f2:g}, {violation2:g}) returned"
            f" {shown(given)}. Return -1 if the first is better, 1 if the second is, and 0 for a tie."
        )
    return (float(verdict) > 0) - (float(verdict) < 0)


def _keys_by_formula(inherited: Callable[..., tuple[Floats, Floats]]) -> Callable[..., tuple[Floats, Floats]]:
    def keys(self: Handler, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        if (given := self.formula()) is None:
            return inherited(self, f, violation)
        return np.vectorize(given[0], otypes=[float, float])(f, violation, given[1])

    return keys


def can_compile(handler: Handler) -> bool:
    """Return whether a kernel around the handler's `formula` would do exactly what its `keys` do."""
    given = handler.formula()
    is_ours = given is not None and getattr(given[0], "__module__", "").startswith("chtcore.")
    is_bypassed = (
        handler.weighs_constraints or handler.is_pairwise or is_newer(handler, "keys", than="formula")
    )
    return is_ours and not is_bypassed


def can_look_ahead(handler: Handler) -> bool:
    """Return whether `parameters_ahead` was written for the methods that the handler has now."""
    return not any(is_newer(handler, name, than="parameters_ahead") for name in ("update", "formula"))


def mark_undefined(f: ArrayLike, violation: ArrayLike) -> tuple[Floats, Floats]:
    """Make both values infinite wherever either is NaN or infinite."""
    f, violation = as_floats("f and violation", f, violation)
    defined = np.isfinite(f) & np.isfinite(violation)
    f, violation = np.where(defined, f, np.inf), np.where(defined, violation, np.inf)
    refuse_negative(violation)
    return f, violation
