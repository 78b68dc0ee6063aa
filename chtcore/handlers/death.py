"""The death penalty, which rejects every infeasible solution."""

from dataclasses import dataclass

import numpy as np

from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.reasons import by_feasibility
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.support.arrays import Floats

LARGEST = float(np.finfo(float).max)


def death_keys(f: Floats, violation: Floats, _: float) -> tuple[Floats, Floats]:
    # This runs on arrays and, compiled, on single numbers, so it multiplies where it would branch. Capping f
    # keeps an undefined solution's score from becoming inf · 0.
    return np.sign(violation) + (violation == np.inf), np.minimum(f, LARGEST) * (violation == 0)


@dataclass
class DeathPenalty(Handler):
    """Let any feasible solution beat any infeasible one, and all infeasible ones tie.

    A tie goes to the trial, so a population with no feasible member wanders at random.

    Examples
    --------
    >>> DeathPenalty().compare(1.0, 0.001, 9.0, 50.0)
    0
    """

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return death_keys(f, violation, 0.0)

    def formula(self) -> tuple[KeyFormula, float]:
        return death_keys, 0.0

    def parameters_ahead(self, progress: Floats) -> Floats:
        return 0.0 * progress


def explain(_: DeathPenalty, duel: Duel) -> Reason:
    reason = None if min(duel[1::2]) > 0 else by_feasibility(duel)
    return reason or Reason("Neither is feasible, and all infeasible solutions tie")


TECHNIQUE = Technique("death", "Death penalty", DeathPenalty, explain=explain)
