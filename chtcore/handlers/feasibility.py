"""The feasibility rules, which put violation first (Deb 2000; the paper's section 3.2)."""

from dataclasses import dataclass

from chtcore.handlers.base import Handler, KeyFormula
from chtcore.handlers.epsilon import epsilon_keys
from chtcore.handlers.reasons import by_feasibility
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.support.arrays import Floats


@dataclass
class FeasibilityRules(Handler):
    """Let the smaller violation win. The objective only separates solutions of equal violation.

    Examples
    --------
    >>> FeasibilityRules().order(f=[5, 1, 4], violation=[0, 0.5, 0]).tolist()
    [2, 0, 1]
    """

    def keys(self, f: Floats, violation: Floats) -> tuple[Floats, Floats]:
        return violation, f

    def formula(self) -> tuple[KeyFormula, float]:
        return epsilon_keys, 0.0

    def parameters_ahead(self, progress: Floats) -> Floats:
        return 0.0 * progress


def explain(_: FeasibilityRules, duel: Duel) -> Reason:
    return by_feasibility(duel) or Reason("Neither is feasible, so ϑ alone decides", duel[1::2])


TECHNIQUE = Technique(
    "rules",
    "Feasibility rules",
    FeasibilityRules,
    explain=explain,
    slope=lambda _: 0.0,
    column_name="feasibility",
)
