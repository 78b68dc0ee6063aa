"""Read a problem file, which is TOML."""

import math
import re
import tomllib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from chtcore.problems.typed.errors import ParseError, ProblemError, suggestion, within
from chtcore.problems.typed.formats import toml_positions
from chtcore.problems.typed.formats.fields import MAX_SIZE, on_one_line
from chtcore.problems.typed.formats.file_writer import to_toml as to_toml  # it was first offered here
from chtcore.problems.typed.formulation import Definition, Formulation, Objective, Variable
from chtcore.problems.typed.labels import Labels
from chtcore.problems.typed.lines import check_constraint_name, starts_of_constraints, tolerance_text
from chtcore.problems.typed.model import SENSES, Model, check_count, normalise_keyword, objective_texts
from chtcore.problems.typed.variables import add_variable, constant
from chtcore.support.checks import InputError, shown
from chtcore.support.text import decode

FORMAT = 3
_KEYS = ("format", "title", *SENSES, "constraints", "variables", "define")
_BOUND_KEYS = ("min", "max", "integer", "binary", "values", "step", "start")
_RULE_KEYS = ("rule", "expression", "expr", "formula", "constraint")  # the first is the one that is written
_CONSTRAINTS = 'a list of comparisons in quotes, such as ["x + y <= 1"], or a table of them by name'

Place = tuple[list[str], int, int | None]  # nested keys, which of the strings there, and an offset in it


def from_toml(data: bytes | str, origin: str = "The file", encoding: str | None = None) -> Formulation:
    r"""Read a problem from the contents of a problem file.

    Parameters
    ----------
    data : bytes or str
        The file's contents, up to 100 kB.
    origin : str, default "The file"
        What a message calls the file.
    encoding : str, optional
        The code page, if the file is neither Unicode nor Windows-1252.

    Returns
    -------
    Formulation
        It has been checked. A mistake raises ProblemError, with its line counted in the file.

    Examples
    --------
    >>> from_toml('minimize = "x^2"\n[variables]\nx = [1, 3]').objective
    'x^2'
    """
    source, notes = decode(data, MAX_SIZE, encoding)
    if not source.strip():
        raise InputError(f'{origin} is empty. Write minimize = "x^2", then [variables], then x = [0, 1].')
    reader = _Reader(_document(source, origin))
    try:
        model = Model(reader.formulation(), reader.labels)
    except ParseError as error:
        offset = toml_positions.find(source, *reader.place_of(error))
        raise error.located(source, offset, origin) from None
    formulation = model.formulation
    formulation.notes = notes + model.notes
    for name, _ in formulation.definitions:
        if normalise_keyword(name) in SENSES:
            fix = "To make it one, move it above the first [table]."
            formulation.notes.append(f"{name} stands under [define], so it is no objective. {fix}")
    return on_one_line(formulation)


def _document(source: str, origin: str) -> dict[str, Any]:
    # tomllib takes quadratic time and memory over the parts of a dotted key.
    for line in source.split("\n"):
        if line.partition("=")[0].count(".") > 2_000 or line.count(".") > 12_000:
            raise InputError(f"{origin} has a line with thousands of dots. Put each entry on its own line.")
    if re.search("0[xob][0-9a-fA-F_]{300}", source):  # a message that quoted it could crash in str()
        raise InputError(f"{origin} has a huge number. Numbers go up to 1e308.")
    try:
        return tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), source, origin) from None
    except (RecursionError, ValueError):
        raise InputError(f"{origin} has lists nested too deeply, or a huge number. Simplify it.") from None


def _syntax_error(message: str, source: str, origin: str) -> ProblemError:
    lines, place = source.rstrip().split("\n"), re.search(r"at line (\d+), column (\d+)", message)
    line = min(int(place[1]), len(lines)) if place else len(lines)
    text = lines[line - 1]
    if re.search("[“”‘’„]", text):
        fix = 'Use straight quotes, ".'
    elif re.search("[−–\xa0]", text):
        fix = "Outside quotes, use a plain - and plain spaces."
    elif message.startswith("Cannot"):
        fix = "Give each key only once."
    elif re.search(r"=\s*(True|False|TRUE|FALSE)\b", text):
        fix = "Write true and false in small letters."
    elif message.startswith("Unclosed array"):
        fix = "Put commas between a list's entries, and ] after the last."
    elif re.match(r"[\w\s]*[^\x00-\x7f][\w\s]*=", text):
        fix = "Put a name with letters beyond A to Z in quotes."
    else:
        fix = 'Write lines such as minimize = "x^2" and x = [0.5, 1], and start any other line with #.'
    reason = f"This is not valid TOML ({shown(message.rpartition(' (at ')[0], 80)[1:-1]}). {fix}"
    return ProblemError(reason, "file", line, int(place[2]) if place else len(text) + 1, text, origin)


class _Reader:
    """Check keys and types. The reader remembers which key it is at, so that an error can point there."""

    def __init__(self, document: dict[str, Any]) -> None:
        self._document = document
        self._typed: dict[str, str] = {}  # each top-level key in the letter case of the file
        self._at: list[str] | None = []
        self._constraint_places: list[Place] = []
        self._objective_places: list[tuple[list[str], int]] = []

    def place_of(self, error: ParseError) -> Place:
        if self._at is not None:
            return self._at, error.entry if error.field == "constraints" else 0, error.offset
        if error.field == "constraints":
            keys, entry, start = self._constraint_places[error.entry]
            return keys, entry, max((start or 0) + (error.offset or 0), 0)
        if error.field in ("objective", "more_objectives"):
            return *self._objective_places[error.entry + (error.field != "objective")], error.offset
        key = self._typed.get("define" if error.field == "definitions" else error.field)
        if key is None:
            return [], 0, error.offset
        table = self._document[key]
        path = [key, *list(table)[error.entry :][:1]] if isinstance(table, dict) else [key]
        return path, 0, error.offset

    def formulation(self) -> Formulation:
        self._check_format()
        self._typed = self._known_keys(self._document, _KEYS, [])
        senses = [key for key in SENSES if key in self._typed]
        variables = self._get("variables", dict, {}, "a table: [variables], then lines such as x = [0, 1]")
        definitions = self._get("define", dict, {}, 'a table: [define], then lines such as lid = "pi*r^2"')
        formulation = Formulation(self._get("title", str, "", "text in quotes"))
        for field, table, read in (
            ("variables", variables, self._add_variable),
            ("definitions", definitions, _add_definition),
        ):
            key = self._typed.get("define" if field == "definitions" else field, "")
            self._at = [key]
            check_count(field, len(table))
            for name, value in table.items():
                self._at = [key, name]
                if _is_misplaced(name, value, has_objective=bool(senses)):
                    raise ParseError(f"{name} belongs to [{key}] here. Move it above the first [table].")
                with within(field):
                    read(formulation, name, value)
        (formulation.sense, formulation.objective), *formulation.more_objectives = self._objectives()
        formulation.constraints = self._constraints(formulation)
        self._at = None
        return formulation

    def _objectives(self) -> list[Objective]:
        """Return them in the file's order."""
        found, wanted = [], 'one expression in quotes, such as "x^2", or a list of them'
        for sense in (key for key in self._typed if key in SENSES):
            given = self._get(sense, str | list, "", wanted)
            texts = [given] if isinstance(given, str) else given
            if not texts or not all(isinstance(text, str) for text in texts):
                raise ParseError(f"{sense} must be {wanted}.")
            found += [Objective(sense, text) for text in texts]
            self._objective_places += [([self._typed[sense]], entry) for entry in range(len(texts))]
        if not found:
            self._at = []
            raise ParseError('Give an objective to minimize or to maximize, such as minimize = "x^2".')
        return found

    def _constraints(self, formulation: Formulation) -> list[str]:
        given, constraints = self._get("constraints", list | str | dict, [], _CONSTRAINTS), []
        check_count("constraints", 1 if isinstance(given, str) else len(given))
        entries = list(self._constraint_texts(given))
        texts = [text for *_, text, _ in entries if isinstance(text, str)]
        self.labels = Labels(objective_texts(formulation), texts)
        self.labels.declare(formulation)
        for keys, entry, prefix, typed, suffix in entries:
            self._at = keys
            if not isinstance(typed, str):
                raise ParseError(f"constraints must be {_CONSTRAINTS}.")
            with within("constraints", entry):
                # Labels go first, or they would hide where one constraint ends and the next begins.
                text = self.labels.removed(typed, "constraint")
                if typed.strip() and not text.strip():
                    continue
                starts = starts_of_constraints(text)
            for start, end in pairwise([*starts, len(text)]):
                constraints.append(prefix + text[start:end] + suffix)
                self._constraint_places.append((keys, entry, start - len(prefix)))
        return constraints

    def _constraint_texts(self, given: Any) -> Iterator[tuple[list[str], int, str, Any, str]]:
        """Yield each text's keys and its place in their list, and then its name, itself and its tolerance."""
        key = self._typed.get("constraints", "")
        if not isinstance(given, dict):
            for entry, text in enumerate([given] if isinstance(given, str) else given):
                yield [key], entry, "", text, ""
            return
        for name, text in given.items():
            self._at = [key, name]
            keys, prefix, suffix = [key, name], f"{check_constraint_name(name)}: ", ""
            if isinstance(text, dict):
                typed = self._known_keys(text, (*_RULE_KEYS, "tolerance"), keys)
                rules = [typed[each] for each in _RULE_KEYS if each in typed]
                tolerance = _number(text[typed["tolerance"]], "tolerance") if "tolerance" in typed else None
                if len(rules) != 1 or not 0 <= (tolerance or 0) < math.inf:
                    raise ParseError(
                        f'Write {shown(name)} as {{ rule = "x * y == 1", tolerance = 1e-6 }}, with a finite '
                        "tolerance of at least 0."
                    )
                keys, text = [*keys, rules[0]], text[rules[0]]
                suffix = tolerance_text(tolerance)
            yield keys, 0, prefix, text, suffix

    def _check_format(self) -> None:
        """Check the format's number first, since a later format may have keys that are unknown here."""
        for key, version in self._document.items():
            if key.lower() == "format" and (type(version) is not int or not 1 <= version <= FORMAT):
                self._at = [key]
                later = type(version) is int and version > FORMAT
                fix = "Upgrade CHT Explorer to open it." if later else f"Write format = {FORMAT}."
                raise ParseError(
                    f"The file has format {shown(version)}, and this release reads 1 to {FORMAT}. {fix}"
                )

    def _known_keys(self, table: dict[str, Any], known: tuple[str, ...], path: list[str]) -> dict[str, str]:
        typed: dict[str, str] = {}
        for key in table:
            self._at = [*path, key]
            if (meant := normalise_keyword(key)) not in known:
                hint = suggestion(key, known) or f" Choose from {', '.join(known)}."
                raise ParseError(f"Unknown key {shown(key)}.{hint}")
            if typed.setdefault(meant, key) != key:
                raise ParseError(f"{meant} is given twice. Remove one.")
        self._at = path
        return typed

    def _get(self, key: str, kind: Any, default: Any, wanted: str) -> Any:
        if key not in self._typed:
            return default
        self._at = [self._typed[key]]
        if not isinstance(value := self._document[self._typed[key]], kind):
            raise ParseError(f"{key} must be {wanted}.")
        return value

    def _add_variable(self, formulation: Formulation, name: str, value: Any) -> None:
        if isinstance(value, list) and len(value) == 2:
            value = dict(zip(("min", "max"), value, strict=True))
        if not isinstance(value, dict):
            raise ParseError(
                f"{shown(name)} needs two bounds, with decimal points: [0.5, 10], or [0, inf]. For a choice, "
                "write { values = [2, 5, 8] }, or { min = 0, max = 10, integer = true }."
            )
        known = self._known_keys(value, _BOUND_KEYS, self._at or [])
        keys = {key: value[typed] for key, typed in known.items()}
        is_binary, is_whole = keys.get("binary", False), keys.get("integer", False)
        values = keys.get("values")
        if not isinstance(is_binary, bool) or not isinstance(is_whole, bool):
            raise ParseError(f"integer and binary of {shown(name)} must be true or false, without quotes.")
        if is_binary + ("values" in keys) + bool(keys.keys() & {"min", "max", "step"}) > 1:
            raise ParseError(f"Give {shown(name)} only one of: min, max and step; values; binary.")
        if not isinstance(values, list | None):
            raise ParseError(f"The values of {shown(name)} must be a list of numbers, such as [2, 5, 8].")
        low, high = _number(keys.get("min", -math.inf), "bound"), _number(keys.get("max", math.inf), "bound")
        add_variable(
            formulation,
            Variable(name, 0.0, 1.0, True) if is_binary else Variable(name, low, high, is_whole),
            None if values is None else [_number(each, "value") for each in values],
            *(_number(keys[key], key) if key in keys else None for key in ("step", "start")),
        )


def _is_misplaced(name: str, value: Any, has_objective: bool) -> bool:
    """Return whether a table's entry is the objective or the constraints, typed below its heading."""
    if normalise_keyword(name) in SENSES:
        texts = value if isinstance(value, list) else [value]
        return all(isinstance(each, str) for each in texts) and not has_objective
    texts = [each for each in value if isinstance(each, str)] if isinstance(value, list) else []
    return name.lower() in _KEYS and any(re.search("[<>=≤≥]", text) for text in texts)


def _number(value: Any, kind: str) -> float:
    if isinstance(value, str):
        try:
            return constant(value)
        except ParseError as error:
            raise ParseError(f"The {kind} {shown(value)} cannot be read. {error.reason}") from None
    if type(value) not in (int, float):
        raise ParseError(f"A {kind} must be a number, not {shown(value)}.")
    if type(value) is int and abs(value) > 1e308:
        raise ParseError(f"The {kind} is too large. Numbers go up to 1e308.")
    return float(value)


def _add_definition(formulation: Formulation, name: str, value: Any) -> None:
    if type(value) not in (str, int, float):
        raise ParseError(f'{shown(name)} must be a number, or an expression in quotes such as "pi*r^2".')
    formulation.definitions.append(Definition(name, str(value)))
