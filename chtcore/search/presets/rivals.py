"""Stronger versions of the field's techniques, so that no rival of π is judged by a weak setting alone."""

from dataclasses import dataclass

from chtcore.handlers import EpsilonLevel, StaticPenalty, StochasticRanking
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.optimisers.epsilon_de import EpsilonDE
from chtcore.search.optimisers.sorting_de import SortingDE
from chtcore.search.presets.preset import Preset
from chtcore.support.arrays import Floats


@dataclass
class FallingChance(StochasticRanking):
    """The chance of judging by f falls in a straight line, and reaches zero when the ε level does."""

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        self.probability = StochasticRanking.probability * max(1 - progress / EpsilonLevel.cutoff, 0)


PRESETS = {
    "epsilon-equalities": Preset(
        "ε level, with ε = 0 where there is no equality", lambda _: EpsilonDE(elites=0, needs_equality=True)
    ),
}
VARIANTS = {
    "penalty-million": Preset(
        "a static penalty of 1,000,000", lambda _: DifferentialEvolution(StaticPenalty(1e6))
    ),
    "stochastic-falling": Preset(
        "stochastic ranking with a falling chance", lambda _: DifferentialEvolution(FallingChance())
    ),
    "stochastic-sorted": Preset("stochastic ranking as a sort", lambda _: SortingDE(StochasticRanking())),
}
