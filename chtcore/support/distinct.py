"""Shorten numbers and names for a table or a figure, but not so far that different ones look the same."""

import math
from collections.abc import Iterable, Sequence
from os.path import commonprefix


def digits_to_tell_apart(values: Iterable[float], least: int, most: int = 15) -> int:
    """Return the fewest significant digits, from `least` on, that show every difference that `most` show."""
    finite = {value for value in values if math.isfinite(value)}

    def count(digits: int) -> int:
        return len({f"{value:.{digits}g}" for value in finite})

    wanted = count(most)
    return next(digits for digits in range(least, most + 1) if count(digits) >= wanted)


def short_names(names: Sequence[str], length: int) -> list[str]:
    """Cut names to `length` letters, at the place that keeps the most of them apart."""
    long = [name for name in names if len(name) > length]
    shared = commonprefix(long)  # noqa: RUF071, since these are no paths

    def cut(name: str, start: int, head: int) -> str:
        """Keep `head` letters from `start` on, and fill the rest of the room from the name's end."""
        if len(name) <= length:
            return name
        rest = "…" + name[start:] if start else name
        return rest if len(rest) <= length else f"{rest[:head]}…{rest[len(rest) - (length - head - 1) :]}"

    # The start of a name says most, so it is tried first. Then comes what follows the part that all share.
    heads = range(length - 1, -1, -1)
    word = max(shared.rfind(separator) + 1 for separator in " _-/")
    starts = (0,) if len(set(long)) < 2 else (word, len(shared))
    tries = ([cut(name, start, head) for name in names] for start in starts for head in heads)
    return max(tries, key=lambda cuts: len(set(cuts)))
