"""A run's history, recorded at ever wider intervals so that its size does not depend on the budget."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from chtcore.handlers import Handler
from chtcore.support.arrays import Floats, Ints

MAX_RECORDS = 400


@dataclass(frozen=True, eq=False)
class History:
    """The state of a run at up to about 400 moments, closer together early on. The last is its end.

    Attributes
    ----------
    evaluations : ndarray
        The evaluations spent at each moment.
    f, violation : ndarray
        The values of the best point so far.
    feasible_share : ndarray
        The share of the population that is feasible.
    xi, slope, epsilon : ndarray
        The handler's tolerance ξ, slope e and level ε. Each is NaN if the technique has no such quantity.
        In `auto`'s relaxed rounds ε decides, and the other two stand still.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> history = minimize(get_problem("ring"), "adaptive", max_evals=400).history
    >>> history.columns()["evaluations"][:3]
    [40, 80, 120]
    """

    evaluations: Ints
    f: Floats
    violation: Floats
    feasible_share: Floats
    xi: Floats
    slope: Floats
    epsilon: Floats

    def __len__(self) -> int:
        return len(self.evaluations)

    def columns(self) -> dict[str, list[float]]:
        """Return each quantity by name, as `pandas.DataFrame` takes them."""
        return {column.name: getattr(self, column.name).tolist() for column in fields(self)}


class HistoryRow(NamedTuple):
    """One moment of a `History`."""

    evaluations: int
    f: float
    violation: float
    feasible_share: float
    xi: float
    slope: float
    epsilon: float


class HistoryRecorder:
    """Collect a run's records. The next one is `due` at that number of evaluations."""

    def __init__(self, max_evals: int, maximize: bool) -> None:
        self.due = 0.0
        self._sign = -1.0 if maximize else 1.0
        self._spacing = max(1.02, max_evals ** (1 / MAX_RECORDS))
        self._records: list[HistoryRow] = []

    def record(
        self, evaluations: int, cost: float, violation: float, share: float, handler: Handler
    ) -> HistoryRow:
        """Make a record, with f in the user's own sign."""
        f = self._sign * cost
        return HistoryRow(evaluations, f, violation, share, handler.xi, handler.slope, handler.epsilon)

    def add(self, record: HistoryRow) -> None:
        self._records.append(record)
        self.due = record.evaluations * self._spacing

    def ending_with(self, last: HistoryRow) -> History:
        """Return the history up to `last`."""
        earlier = [record for record in self._records if record.evaluations < last.evaluations]
        evaluations, *columns = np.array([*earlier, last]).T
        return History(evaluations.astype(np.int64), *columns)
