"""Read the languages' folders. data/languages/README.md describes the format."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from chtcore.support.checks import InputError
from chtcore.support.paths import DATA_FOLDER, course_folder
from chtcore.ui.kit.language import ENGLISH, PLACEHOLDER, Language
from chtcore.ui.parts.words import phrases
from chtcore.ui.parts.words.phrases import parse_table, read_edited

FOLDER = DATA_FOLDER / "languages"
ABOUT = "language.toml"


def folders() -> list[Path]:
    """A teacher's come last, and so their phrases win."""
    parents = (each for each in (FOLDER, course_folder() / "languages") if each.is_dir())
    return [each for parent in parents for each in _listed(parent, parent.stat().st_mtime_ns)]


@lru_cache(4)
def _listed(parent: Path, changed: int) -> list[Path]:
    return [each for each in sorted(parent.iterdir()) if each.is_dir() and each.name[0].isalpha()]


def names() -> dict[str, str]:
    """Return each language's own name for itself, by its code."""
    found = {"en": "English"}
    for folder in folders():
        about = read_edited(folder / ABOUT, parse_table) if (folder / ABOUT).exists() else {}
        found[folder.name] = str(about.get("name", found.get(folder.name, folder.name)))
    return found


@cache
def messages() -> dict[str, list[str]]:
    """Return the English that comes from code: from Python, and from the scripts in the browser."""
    return read_edited(FOLDER / "messages.toml", parse_table)


def english() -> list[str]:
    """Return all that there is to translate."""

    def texts(table: Mapping[str, Any]) -> Iterator[str]:
        for name, value in table.items():
            if isinstance(value, dict):
                yield from texts(value)
            elif isinstance(value, str) and name != "lesson_step":
                yield value.strip()

    own = [
        text
        for file in sorted(phrases.FOLDER.glob("*.toml"))
        for text in texts(read_edited(file, parse_table))
    ]
    every = dict.fromkeys([*own, *messages()["python"], *messages()["browser"]])
    return [each for each in every if re.search("[A-Za-z€]", PLACEHOLDER.sub("", each))]


def _files(code: str) -> list[Path]:
    return [
        file
        for folder in folders()
        if folder.name == code
        for file in sorted(folder.glob("*.toml"))
        if file.name != ABOUT
    ]


def translations(code: str) -> dict[str, Any]:
    return {
        key.strip(): text for file in _files(code) for key, text in read_edited(file, parse_table).items()
    }


def fault(source: str, translation: object) -> str:
    """Say why a translation cannot be used, if it cannot."""
    if not isinstance(translation, str) or not translation.strip():
        return 'It has no words. Write "English" = "translation", both in straight quotes.'
    found = list(PLACEHOLDER.finditer(translation))
    wanted, given = {each[1] for each in PLACEHOLDER.finditer(source)}, {each[1] for each in found}
    if wanted != given or "{{" in PLACEHOLDER.sub("", translation):
        return f"Its placeholders must be: {', '.join(sorted(wanted)) or 'none'}."
    if any(each[2] and "|other:" not in each[2] for each in found):
        return "A choice by number needs the form other."
    terms = [sorted(re.findall(r"\]\{[\w:-]+\}|\]\(", each)) for each in (source, translation)]
    return (
        "Its markup differs from the English's."
        if terms[0] != terms[1] or translation.count("**") % 2
        else ""
    )


def read_language(code: str) -> Language:
    """A language is read again whenever one of its files has changed."""
    if not (files := _files(code)):
        return ENGLISH
    return _read(code, tuple((each, each.stat().st_mtime_ns) for each in files))


@lru_cache(8)
def _read(code: str, changed: object) -> Language:
    from babel import Locale, UnknownLocaleError
    from babel.numbers import get_decimal_symbol, get_group_symbol

    try:
        locale = Locale.parse(code.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        raise InputError(f"The folder {code} is no language's code. Name it as in fr or pt-BR.") from None
    usable = {source: text.strip() for source, text in translations(code).items() if not fault(source, text)}
    known = [each for each in messages()["python"] if each in usable]
    symbols = get_decimal_symbol(locale)[0] + get_group_symbol(locale)[0]
    return Language(code, usable, known, symbols, lambda number: locale.plural_form(Decimal(number)))


def browser_words(language: Language) -> dict[str, str]:
    return (
        {each: language.phrases[each] for each in messages()["browser"] if each in language.phrases}
        if language.phrases
        else {}
    )
