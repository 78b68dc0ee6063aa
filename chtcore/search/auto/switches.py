"""The settings of `auto`, which solver.py describes. Its rounds read them, and the budget, from here."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers import AdaptivePi, Handler
from chtcore.search.optimiser import MAX_POPULATION, Optimiser
from chtcore.support.checks import InputError, check_whole, shown


@dataclass
class AutoSettings(Optimiser):
    handler: Handler = field(default_factory=AdaptivePi)
    population: int = 40
    local_steps: bool = True
    learning: bool = True
    restarts: bool = True
    fallback: bool = True
    noisy: bool = False
    relaxation: bool = True
    line_scans: bool = True

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        for name in ("local_steps", "learning", "restarts", "fallback", "noisy", "relaxation", "line_scans"):
            if not isinstance(switch := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shown(switch)}.")
