"""Evaluate saved points again, so that a resumed run never answers an earlier version of the problem."""

from collections.abc import Callable

import numpy as np

from chtcore.problems.evaluation import best_first
from chtcore.search.evaluation.checkpoint import Checkpoint
from chtcore.search.evaluation.fingerprint import fingerprint
from chtcore.search.evaluation.outputs import Outputs, Row
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError

ROUNDING, SINGLE_ROUNDING = 1e-12, 1e-6  # of a value's usual size; another batch or machine rounds otherwise
DRAWS, DEVIATIONS = 8, 20  # for a noisy function, whose best saved value is its luckiest
MANY, STANDARD_ERRORS = 30, 6  # with this many saved repeats, their mean and spread are known
MOST_OTHERS = 10


class SavedValues:
    """Each check raises InputError if the values have changed. `evaluate` gives the rows of some points."""

    def __init__(self, saved: Checkpoint, outputs: Outputs, evaluate: Callable[[Floats], list[Row]]) -> None:
        self._saved, self._outputs, self._evaluate = saved, outputs, evaluate
        self._points, self._repeats = saved.entries()
        self._rows = [rows[0] for rows in self._repeats]
        self._fresh: dict[int, Row] = {}
        self._has_changed: bool | None = None  # None if the file has no fingerprint to compare

    def check_before_run(self) -> None:
        """Check the best point, on which the run will most rely. If values cost nothing, check them all."""
        if not self._rows:
            return
        try:
            values = self._outputs.for_trial().assemble(self._rows)
        except (InputError, ValueError, IndexError):
            raise self._saved.refusal() from None
        best = int(best_first(values.cost, values.violation)[0])
        self._check([best] if self._outputs.functions else list(range(len(self._rows))))
        # Leave out what the calls just made have changed, such as a counter, or it would look like an edit.
        steady = self._saved.fingerprint & fingerprint(self._outputs.functions)
        if self._saved.stored_fingerprint is not None:
            self._has_changed = not steady <= self._saved.stored_fingerprint

    def check_answer(self, x: Floats, has_converged: bool) -> Row | None:
        """Return the fresh values of the answer, if it came from the file and they are not noisy.

        A change may leave the answer's own values as they were, as the price of something that it does not
        buy does. So if the code or its data differ, and the run ends on the file's word, others are checked.
        """
        if not self._rows:
            return None
        answer = np.flatnonzero((self._points == x).all(axis=1))[:1].tolist()
        is_replay = self._has_changed and not self._saved.has_grown
        is_in_doubt = is_replay or (has_converged and self._has_changed is not False)
        self._check(answer + self._others(x) if is_in_doubt else answer)
        return self._fresh[answer[0]] if answer else None

    def _others(self, x: Floats) -> list[int]:
        """Return a few saved points, among which every variable has a value far from its own in `x`."""
        distances = np.abs(self._points - x)
        is_defined = np.array([np.isfinite(np.hstack(row)).all() for row in self._rows])
        is_far, chosen = (distances > np.median(distances, axis=0) / 2) & is_defined[:, None], list[int]()
        while is_far.any() and len(chosen) < MOST_OTHERS:
            chosen.append(int(is_far.sum(axis=1).argmax()))
            is_far &= ~is_far[chosen[-1]]
        return chosen

    def _check(self, which: list[int]) -> None:
        if not (which := [i for i in dict.fromkeys(which) if i not in self._fresh]):
            return
        for i, row in zip(which, self._evaluate(self._points[which]), strict=True):
            before, now = np.hstack(self._rows[i]), np.hstack(row)
            is_same = before.shape == now.shape and self._are_close(before, now)
            if not is_same and (before.shape != now.shape or not self._is_noise(i, before, now)):
                raise self._saved.refusal()
            self._fresh[i] = row if is_same else []

    def _are_close(self, before: Floats, now: Floats) -> bool:
        if np.array_equal(before, now, equal_nan=True):
            return True
        with np.errstate(all="ignore"):
            early = [row for row in map(np.hstack, self._rows[:40]) if row.shape == now.shape]
            usual = np.nan_to_num(np.sort(np.abs([now, *early]), axis=0)[len(early) // 4], posinf=0.0)
            fits_single = (before.astype(np.float32) == before) & (now.astype(np.float32) == now)
            is_single = fits_single & (now % 1 != 0)
            share = np.where(is_single & (not self._outputs.is_pointwise), SINGLE_ROUNDING, ROUNDING)
            return bool(np.isclose(before, now, share, share * usual, equal_nan=True).all())

    def _is_noise(self, i: int, before: Floats, now: Floats) -> bool:
        """Only repeats tell noise from a change. Another point comes between, in case the last is cached."""
        if not self._outputs.functions:
            return False
        pair, draws = self._points[[i - 1, i]], [now]
        while len(draws) < DRAWS:
            draws.append(np.hstack(self._evaluate(pair)[1]))
            is_repeat = len(draws) == 2 and np.array_equal(now, draws[1], equal_nan=True)
            if is_repeat or draws[-1].shape != now.shape:
                return False
        with np.errstate(invalid="ignore"):
            allowed = DEVIATIONS * np.std(draws, axis=0)
            repeats = [row for row in map(np.hstack, self._repeats[i]) if len(row) == len(now)]
            if len(repeats) > MANY:
                before = np.mean(repeats, axis=0)
                allowed = STANDARD_ERRORS * np.std(repeats, axis=0) / DRAWS**0.5
            allowed += ROUNDING * np.abs(now)
            return not (np.abs(before - np.mean(draws, axis=0)) > allowed).any()
