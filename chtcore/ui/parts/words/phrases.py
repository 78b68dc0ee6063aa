"""Read the words of the tour and the challenge. data/tour/README.md describes the format."""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from chtcore.figures.numbers import number
from chtcore.support.checks import InputError
from chtcore.support.paths import DATA_FOLDER
from chtcore.support.text import PLACEHOLDER, read_unicode
from chtcore.ui.kit.language import spoken

FOLDER = DATA_FOLDER / "tour"
COMMON, FALLBACK = "common.toml", "fallback.toml"
MAX_SIZE = 200_000  # bytes


@dataclass(frozen=True)
class Words:
    """Call it with a phrase's name and values. What its `section` lacks comes from the common ones.

    What those lack too comes from the fallback file, so a copy that was edited for an earlier release opens.
    """

    file: str
    section: str
    phrases: Mapping[str, Any]
    own: Mapping[str, Any]

    @classmethod
    def read(cls, file: str, section: str) -> "Words":
        """A file is read again whenever it has changed."""
        phrases = _table(COMMON) | _table(file)
        for name, spare in _table(FALLBACK).items():
            given = phrases.setdefault(name, spare)
            if isinstance(given, dict) and isinstance(spare, dict):
                phrases[name] = spare | given
        return cls(file, "", phrases, {}).of(section)

    @classmethod
    def common(cls) -> "Words":
        """Return only the words that maps and players share."""
        return cls(COMMON, "", _table(FALLBACK) | _table(COMMON), {})

    def of(self, section: str) -> "Words":
        """Return the words of another section of the same file."""
        if not isinstance(own := self.phrases.get(section), dict):
            raise InputError(f"{self.file} has no section [{section}]. Put it back.")
        return Words(self.file, section, self.phrases, own)

    def __call__(self, name: str, /, **values: object) -> str:
        if not isinstance(text := self.own.get(name, self.phrases.get(name)), str):
            raise InputError(
                f'{self.file}: [{self.section}] needs a line {name} = "…", there or in {COMMON}. Put it back.'
            )
        english = filled(text.strip(), values, f"{self.file}: {name} of [{self.section}]")
        return language.filled(text.strip(), values) if (language := spoken.get()).phrases else english

    def euros(self, amount: float) -> str:
        """Write cents where there are some, and two digits of anything smaller."""
        is_cents = amount < 10 and round(amount, 2) % 1 and abs(round(amount, 2) - amount) < amount / 100
        return self("euros", amount=f"{amount:.2f}" if is_cents else plain_number(amount))

    def watts(self, amount: float) -> str:
        return self("watts", amount=plain_number(amount))


def plain_number(value: float) -> str:
    """Round to a whole number from 100 up, and to three digits below, with no exponent."""
    if value >= 100:
        return f"{value:,.0f}"
    return f"{value:.7f}".rstrip("0") if 0 < value < 1e-4 else number(value)


def filled(text: str, values: Mapping[str, Any], where: str, write: Callable[[Any], str] = str) -> str:
    """Put a value in the place of each {{name}}. `where` tells a teacher which text has an unknown name."""

    def value(placeholder: re.Match[str]) -> str:
        if placeholder[1] not in values:
            known = ", ".join(sorted(values)) or "none"
            raise InputError(f"{where} has no value {placeholder[0]}. It has: {known}.")
        return write(values[placeholder[1]])

    return PLACEHOLDER.sub(value, text)


def read_edited(path: Path, parse: Callable[[str, str], Any]) -> Any:
    """Parse a file's text and name, and do so again only when the file has changed."""
    try:
        changed = path.stat().st_mtime_ns
    except OSError:
        changed = 0
    return _parsed(path, changed, parse)


@lru_cache(64)
def _parsed(path: Path, changed: int, parse: Callable[[str, str], Any]) -> Any:
    try:
        return parse(read_unicode(path, MAX_SIZE), path.name)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _table(file: str) -> dict[str, Any]:
    return read_edited(FOLDER / file, parse_table)


def parse_table(source: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(source)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        advice = 'Write each phrase once, as name = "words", between straight quotes.'
        raise InputError(f"{error}. {advice}") from None
