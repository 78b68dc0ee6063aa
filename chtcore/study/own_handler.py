"""Load a user's own `Handler` class by its import path. Only a study does this, and never a link."""

import hashlib
import inspect
import pkgutil
import sys
from pathlib import Path

from chtcore.handlers import Handler
from chtcore.support.checks import InputError, shown


def is_import_path(method: str) -> bool:
    return ":" in method and "=" not in method


def own_handler(path: str) -> Handler:
    if (here := str(Path.cwd())) not in sys.path:  # Python adds it for a script, but not for the command cht
        sys.path.append(here)
    try:
        kind = pkgutil.resolve_name(path)
        if isinstance(kind, type) and issubclass(kind, Handler):
            return kind()
        cause = "It is not a subclass of Handler"
    except Exception as error:
        cause = f"{type(error).__name__}: {shown(error, 200).rstrip('.')}"
    raise InputError(
        f"Cannot use {shown(path, 100)}. {cause}. Write mine:MyRule for a Handler class MyRule that needs no"
        " arguments, in mine.py in this folder."
    )


def fingerprint(path: str) -> str:
    """Return a hash of the class's source, so that a study is not resumed with another rule."""
    kind = type(own_handler(path))
    try:
        return hashlib.sha256(inspect.getsource(kind).encode()).hexdigest()[:12]
    except (OSError, TypeError):
        return "unknown"
