"""Checks for the packages beyond NumPy, which a Python in a browser lacks."""

import sys
from importlib import import_module

from chtcore.support.checks import InputError


class MissingPackage(InputError, ImportError):
    """What was asked for needs a package that is not installed."""


def is_installed(package: str) -> bool:
    """Import a package if it is there. One that is there but broken raises its own error."""
    try:
        import_module(package)
    except ModuleNotFoundError:
        return False
    return True


def require(what: str, *packages: str, otherwise: str = "") -> None:
    """Refuse `what` unless the packages are installed. `otherwise` is a way to do without them."""
    if missing := [package for package in packages if not is_installed(package)]:
        if sys.platform == "emscripten":
            way_out = f", so {otherwise}" if otherwise else ""
            raise MissingPackage(
                f"{what} cannot run in a browser{way_out}. Or install CHT Explorer, and run: cht"
            )
        raise MissingPackage(
            f"{what} needs {' and '.join(missing)}, which this Python lacks. "
            f"Run `pip install {' '.join(missing)}`{f', or {otherwise}' if otherwise else ''}."
        )
