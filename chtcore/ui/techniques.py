"""The five techniques as the pages name and colour them."""

from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, StaticPenalty, StochasticRanking
from chtcore.ui.glossary import meaning
from chtcore.ui.settings import Number

TECHNIQUES = {
    "pi": "π",
    "rules": "Feasibility rules",
    "epsilon": "ε level",
    "penalty": "Static penalty",
    "stochastic": "Stochastic ranking",
}
_FAMILIES = {
    FeasibilityRules: "rules",
    EpsilonLevel: "epsilon",
    StaticPenalty: "penalty",
    StochasticRanking: "stochastic",
}

WEIGHT = Number("r", "Penalty weight r", 1000, 1e-3, 1e9, log=True, help=meaning("r"))
PROBABILITY = Number("chance", "Chance by f, P", 0.45, 0, 1, 0.01, help=meaning("P"))


def family(handler: Handler) -> str:
    """Which of the five a handler is."""
    return _FAMILIES.get(type(handler), "pi")
