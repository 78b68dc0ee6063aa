"""The one list of techniques, which the library, the commands, studies and the app all read.

To add one, write a file in this folder that defines `TECHNIQUE`, and add the file's name below.
"""

from importlib import import_module

from chtcore.handlers.base import Handler
from chtcore.handlers.technique import Technique

_FILES = [
    "pi",
    "feasibility",
    "penalty",
    "epsilon",
    "stochastic",
    "rising",
]

_FOUND: list[Technique] = [import_module(f"chtcore.handlers.{file}").TECHNIQUE for file in _FILES]
TECHNIQUES = {technique.name: technique for technique in _FOUND}
PARAMETERS = {each.parameter.name: each.parameter for each in _FOUND if each.parameter}


def technique_of(handler: Handler) -> Technique:
    """Return the technique that a handler belongs to. One that is not listed is a variant of π."""
    return next((each for each in _FOUND if each.handler is type(handler)), TECHNIQUES["pi"])
