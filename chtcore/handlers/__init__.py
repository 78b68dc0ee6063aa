"""Constraint handling techniques, one a file, behind the interface in base.py."""

from chtcore.handlers.adaptive import AdaptivePi
from chtcore.handlers.base import Handler
from chtcore.handlers.epsilon import EpsilonLevel
from chtcore.handlers.feasibility import FeasibilityRules
from chtcore.handlers.penalty import StaticPenalty
from chtcore.handlers.pi import Pi
from chtcore.handlers.stochastic import StochasticRanking

__all__ = [
    "AdaptivePi",
    "EpsilonLevel",
    "FeasibilityRules",
    "Handler",
    "Pi",
    "StaticPenalty",
    "StochasticRanking",
]
