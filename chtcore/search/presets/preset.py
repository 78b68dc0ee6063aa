"""`Preset`: a summary, and what builds an optimiser for a problem."""

from collections.abc import Callable
from dataclasses import dataclass

from chtcore.problems import Problem
from chtcore.search.optimiser import Optimiser


@dataclass(frozen=True)
class Preset:
    summary: str
    build: Callable[[Problem], Optimiser]
