"""The constraint handling techniques, one a file. A handler decides which of two solutions is better.

Read base.py, feasibility.py, then pi.py. `TECHNIQUES` is the registry, by name.
"""

from chtcore.handlers.adaptive import AdaptivePi
from chtcore.handlers.base import Handler
from chtcore.handlers.criterion import RankCriterion
from chtcore.handlers.critical import CriticalPi
from chtcore.handlers.critical_penalty import CriticalPenalty
from chtcore.handlers.epsilon import EpsilonLevel
from chtcore.handlers.feasibility import FeasibilityRules
from chtcore.handlers.penalty import StaticPenalty
from chtcore.handlers.pi import Pi
from chtcore.handlers.ranks import RankSum
from chtcore.handlers.registry import TECHNIQUES
from chtcore.handlers.rising import RisingPenalty
from chtcore.handlers.stochastic import StochasticRanking
from chtcore.handlers.typed import TypedHandler

__all__ = [
    "TECHNIQUES",
    "AdaptivePi",
    "CriticalPenalty",
    "CriticalPi",
    "EpsilonLevel",
    "FeasibilityRules",
    "Handler",
    "Pi",
    "RankCriterion",
    "RankSum",
    "RisingPenalty",
    "StaticPenalty",
    "StochasticRanking",
    "TypedHandler",
]

# The class of every registered technique can be imported from here, without a line of its own.
_CLASSES = {technique.handler.__name__: technique.handler for technique in TECHNIQUES.values()}
globals().update(_CLASSES)
__all__ += sorted(_CLASSES.keys() - __all__)
