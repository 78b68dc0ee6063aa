"""Check what a user's function takes, and bind the further arguments that it is given."""

import inspect
from contextlib import suppress
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any

from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, shown


@dataclass(frozen=True, eq=False)
class WithArguments:
    function: Any
    arguments: tuple[Any, ...]

    def __call__(self, x: Floats) -> Any:
        return self.function(x, *self.arguments)

    @property
    def __name__(self) -> str:
        return getattr(self.function, "__name__", "")


def with_arguments(function: Any, place: str, arguments: tuple[Any, ...], like: Any = None) -> Any:
    """Bind `arguments` to a function of x.

    Given the objective as `like`, a function that works with x alone gets them only if its further parameters
    have the objective's names. That leaves `lambda x, k=k: ...` as it was meant.
    """
    if not arguments or not callable(function):
        return function
    signature = _signature(function)
    if signature is None:
        return WithArguments(function, arguments)
    if like is not None and _takes(signature, 1):
        theirs, further = _signature(like), list(signature.parameters.values())[1:]
        is_alike = theirs is not None and [each.name for each in further] == list(theirs.parameters)[1:]
        if not further or not (is_alike or further[0].kind is inspect.Parameter.VAR_POSITIONAL):
            return function
    if not _takes(signature, 1 + len(arguments)):
        raise InputError(
            f"{place} takes {shown(signature)}, but would get x and the {len(arguments)} value(s) in args. "
            "Give it a parameter for each."
        )
    return WithArguments(function, arguments)


def _signature(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # a compiled function may not say
        return None


def _takes(signature: inspect.Signature, count: int) -> bool:
    try:
        signature.bind(*[None] * count)
    except TypeError:
        return False
    return True


def takes_one_argument(function: Any) -> bool:
    return callable(function) and ((signature := _signature(function)) is None or _takes(signature, 1))


def check_signature(function: Any, place: str) -> None:
    if not takes_one_argument(function):
        raise InputError(
            f"{place} must take one argument, the point x, and not {shown(_signature(function))}. Read the"
            " variables from it, as in lambda x: x[0] + x[1], and give any further arguments as args."
        )


def names_in(code: CodeType) -> list[str]:
    """Return the global names and the attributes that the code reads, in its generator expressions too."""
    inner = (name for each in code.co_consts if isinstance(each, CodeType) for name in names_in(each))
    return [*code.co_names, *inner]


def enclosed_by(function: FunctionType) -> list[Any]:
    """Return the values that a function takes from the functions around it."""
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # an empty cell
            values.append(cell.cell_contents)
    return values
