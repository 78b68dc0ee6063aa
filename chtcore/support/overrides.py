"""Find out whether a user has replaced a method, so that no fast path bypasses their version."""

from typing import Any


def is_overridden(instance: Any, base: type, *names: str) -> bool:
    """Return whether any of these methods of `instance` is not the one that `base` has."""
    functions = {name: getattr(getattr(instance, name), "__func__", None) for name in names}
    return any(function is not getattr(base, name) for name, function in functions.items())


def is_newer(instance: Any, name: str, than: str) -> bool:
    """Return whether the method `name` is defined nearer to `instance` than the method `than` is."""
    for owner in (instance, *type(instance).__mro__):
        if than in vars(owner):
            return False
        if name in vars(owner):
            return True
    return False
