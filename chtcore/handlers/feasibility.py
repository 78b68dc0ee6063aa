"""The feasibility rules (Deb 2000; the paper's section 3.2)."""

from dataclasses import dataclass

from chtcore.arrays import Floats
from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.epsilon import epsilon_keys


@dataclass
class FeasibilityRules(Handler):
    """The smaller violation wins. The objective only separates solutions of equal violation."""

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return violation, f

    def formula(self) -> tuple[KeyFormula, float]:
        return epsilon_keys, 0.0

    def parameters_ahead(self, progress: Floats) -> Floats:
        return 0.0 * progress
