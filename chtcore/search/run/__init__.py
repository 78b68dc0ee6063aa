"""A run: `minimize`, its loop, and the result with its history."""

from importlib import import_module


def __getattr__(name: str) -> object:
    if home := {"Run": "loop", "minimize": "solve"}.get(name):
        return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
