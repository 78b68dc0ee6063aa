"""The one list of techniques, which the library, the commands, studies and the app all read.

To add one, write a file in this folder that defines `TECHNIQUE`, and add the file's name below.
"""

from importlib import import_module

from chtcore.handlers import criterion, critical_penalty, ranks, typed
from chtcore.handlers.base import Handler
from chtcore.handlers.technique import Reason, Technique

_FILES = [
    "pi",
    "feasibility",
    "penalty",
    "epsilon",
    "stochastic",
    "rising",
    "death",
    "dynamic",
    "apm",
    "self_adaptive",
    "lagrangian",
]
# These explain their verdicts, but are in no menu.
_UNLISTED = [critical_penalty.TECHNIQUE, typed.TECHNIQUE, criterion.TECHNIQUE, ranks.TECHNIQUE]
_OWN_RULE = Technique("own", "Yours", Handler, explain=lambda *_: Reason("The rule's own compare decides"))

_FOUND: list[Technique] = [import_module(f"chtcore.handlers.{file}").TECHNIQUE for file in _FILES]
TECHNIQUES = {technique.name: technique for technique in _FOUND}
RANKING = {name: technique for name, technique in TECHNIQUES.items() if technique.ranks_files}
PARAMETERS = {each.parameter.name: each.parameter for each in RANKING.values() if each.parameter}


def technique_of(handler: Handler) -> Technique:
    """Return the technique that a handler belongs to. Any other that has a score is a variant of π."""
    other = _OWN_RULE if handler.is_pairwise else TECHNIQUES["pi"]
    return next((each for each in (*_FOUND, *_UNLISTED) if each.handler is type(handler)), other)
