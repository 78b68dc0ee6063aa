"""Work out what each column of a file of solutions stands for.

Where a guess is not safe, the user is asked.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.solutions.formats import CURRENCY, from_percent
from chtcore.solutions.headings import LIMIT, Heading, parse_heading
from chtcore.solutions.numbers import UNCALCULATED, Cells, readings
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_name, check_number, shown, with_flags

OBJECTIVE, VIOLATION, LABEL, IGNORE = "objective", "violation", "label", "ignore"
SIGNS = ("<=", ">=", "==")
ROLES = (OBJECTIVE, VIOLATION, *SIGNS, LABEL, IGNORE)
_WORDING = {
    OBJECTIVE: "the objective",
    VIOLATION: "the total violation",
    LABEL: "the label",
    IGNORE: "not used",
}
_SIGN_WORDING = {"<=": "at most", ">=": "at least", "==": "equal to"}


@dataclass(frozen=True)
class Column:
    """`role` is one of ROLES. For a sign, the column's values are met when they are `role` `limit`.

    `doubt` is a question that the user must answer before the file can be ranked. `note` is what they
    should check.
    """

    heading: str
    role: str = IGNORE
    limit: float = 0.0
    doubt: str = ""
    note: str = ""

    @property
    def meaning(self) -> str:
        return _WORDING.get(self.role) or f"must be {_SIGN_WORDING[self.role]} {self.limit:.10g}"


class ColumnsInDoubt(InputError):
    """The file cannot be ranked until someone says what its columns are. `columns` is the reading so far."""

    def __init__(self, message: str, columns: Sequence[Column] = ()) -> None:
        super().__init__(message)
        self.columns = list(columns)


def read_columns(table: Sequence[Cells], choices: Mapping[str | int, str]) -> list[Column]:
    """Return each column's role: as in `choices` (by heading, or by number from 1), or else as guessed."""
    headings = [parse_heading(cells.heading) for cells in table]
    chosen = {_index(table, key): role for key, role in choices.items()}
    if len(chosen) < len(choices):
        raise InputError("One column is given two roles. For two limits, copy the column.")
    columns = {i: _chosen(table[i], role) for i, role in chosen.items()}
    free = [i for i in range(len(table)) if i not in columns]
    for role, guess in ((OBJECTIVE, _objective), (VIOLATION, _violation), (LABEL, _label)):
        if not any(column.role == role for column in columns.values()):
            columns |= guess(table, headings, [i for i in free if i not in columns])
    has_total = any(column.role == VIOLATION for column in columns.values())
    from_optuna = any(heading.kind == "optuna" for heading in headings)
    for i in free:
        if i not in columns:
            is_copy = from_optuna and headings[i].word.startswith("userattrs")
            found = Column(table[i].heading) if is_copy else _constraint(table[i], headings[i])
            columns[i] = replace(found, doubt="") if has_total else found  # a total leaves no doubt
    ordered = [columns[i] for i in range(len(table))]
    _check_complete(ordered)
    return ordered


def _index(table: Sequence[Cells], key: str | int) -> int:
    headings = [cells.heading for cells in table]
    if isinstance(key, str):
        exact = [i for i, heading in enumerate(headings) if heading == key.strip()]
        alike = exact or [i for i, h in enumerate(headings) if h.casefold() == key.strip().casefold()]
        word = parse_heading(key).word
        bare = alike or [i for i, h in enumerate(headings) if word and parse_heading(h).word == word]
        if len(bare) == 1:
            return bare[0]
        if bare:
            raise InputError(
                f"{len(bare)} columns are headed {shown(key)}. Give the column's number, from 1."
            )
    if str(key).strip().isdecimal() and 1 <= int(str(key)[:20]) <= len(headings):
        return int(key) - 1
    listing = shown(", ".join(filter(None, headings)), 200)[1:-1]
    choices = f"{listing}, or a number up to {len(headings)}"
    return headings.index(check_name("column", key, headings, choices))


def _chosen(cells: Cells, role: str) -> Column:
    if limit := LIMIT.fullmatch(re.sub(rf"(?<=[0-9]) ?{CURRENCY}$", "", str(role).strip())):
        return _limited(cells, limit)
    words = (OBJECTIVE, VIOLATION, LABEL, IGNORE)
    choices = f"{', '.join(words)}, or a limit such as <= 250 or <= 2.5%"
    return Column(cells.heading, check_name("role", role, words, choices))


def _limited(cells: Cells, found: re.Match[str]) -> Column:
    """Return a constraint. Where only its limit or only its cells are percentages, mind the factor of 100."""
    sign = "<=" if re.search("[<≤⩽]", found[1]) else ">=" if re.search("[>≥⩾]", found[1]) else "=="
    limit = check_number(f"The limit of {shown(cells.heading)}", float(found[2].replace("−", "-")))
    column = Column(cells.heading, sign, from_percent(limit) if found[3] else limit)
    if not limit or bool(found[3]) == cells.has_percentages or not len(sizes := abs(_rough_values(cells))):
        return column
    # The cells are nearer in size to a hundredth of the limit than to the limit.
    are_fractions = np.median(sizes) < abs(limit) / 10 and sizes.max() < abs(limit)
    if not found[3]:
        note = (
            f"{shown(cells.heading)} holds percentages, so its limit {limit:g} is {100 * limit:g}%. "
            f"For {limit:g}%, give {from_percent(limit):g}."
        )
        return replace(column, note=note if are_fractions else "")
    # Not so if the cells count in percent, as under "share (%)", or the limit is 5% of something else.
    says_more = "%" in LIMIT.sub("", cells.heading) or re.search(r"%\s*\w", cells.heading)
    if are_fractions and sizes.max() <= max(1, 2 * abs(column.limit)) and not says_more:
        return column
    doubt = f"has cells without %, so its limit of {limit:g}% may be {limit:g} or {column.limit:g}"
    return Column(cells.heading, doubt=doubt)


def _objective(table: Sequence[Cells], headings: list[Heading], free: list[int]) -> dict[int, Column]:
    free = [i for i in free if not LIMIT.search(headings[i].remark)]
    named = [i for i in free if headings[i].kind == "objective"]
    candidates = [i for i in free if headings[i].kind == "candidate" and table[i].has_numbers]
    # F is also differential evolution's scale factor, and the symbol of a force.
    capitals = [i for i in named if re.match(r"\W*F\b(?!\(x)", table[i].heading)]
    if any(heading.word in ("cr", "crossoverrate", "np") for heading in headings):
        parameters = capitals or [i for i in named if headings[i].word == "f" and len(named + candidates) > 1]
        named = [i for i in named if i not in parameters]
        if parameters and not named + candidates:
            return _in_doubt(
                table, parameters, "may be the objective, or differential evolution's scale factor"
            )
    elif named == capitals:
        named += candidates
    found = named or candidates
    if len(found) > 1:
        return _in_doubt(table, found, "may mean f, the objective, and only one can")
    return {i: Column(table[i].heading, OBJECTIVE) for i in found}


def _violation(table: Sequence[Cells], headings: list[Heading], free: list[int]) -> dict[int, Column]:
    found = [i for i in free if headings[i].kind == "violation"]
    if len(found) > 1:
        return _in_doubt(table, found, "may be the total violation, and only one can")
    return {i: Column(table[i].heading, VIOLATION) for i in found}


def _label(table: Sequence[Cells], headings: list[Heading], free: list[int]) -> dict[int, Column]:
    """Take a column that says so, or else the index of pandas or R, or a first column of distinct words."""
    filled = [i for i in free if any(table[i].texts)]
    named = [i for i in filled if headings[i].kind == "label"]
    indices = [i for i in filled if headings[i].kind == "index" and (i == 0 or table[i].heading)]
    first = table[0]
    is_wordy = 0 in filled and not headings[0].kind and not any(map(readings, first.examples))
    words = [0] if is_wordy and len(set(first.texts)) == len(first.texts) else []
    return {i: Column(table[i].heading, LABEL) for i in (named or indices[::-1] or words)[:1]}


def _in_doubt(table: Sequence[Cells], indices: list[int], doubt: str) -> dict[int, Column]:
    return {i: Column(table[i].heading, doubt=doubt) for i in indices}


def _constraint(cells: Cells, heading: Heading) -> Column:
    unused, sign = Column(cells.heading), "==" if heading.kind == "h" else "<="
    if heading.is_plain or heading.kind == "optuna":
        return Column(cells.heading, sign)
    is_numbered = bool(re.match("[gh][0-9]", heading.word))
    if not heading.is_constraint or not (is_numbered or cells.has_numbers):
        return unused
    if UNCALCULATED in cells.examples:  # nothing can be told from its values, and reading them says why
        return Column(cells.heading, sign)
    values, limits = _rough_values(cells), list(LIMIT.finditer(heading.remark))
    rest = LIMIT.sub("", heading.remark)
    if len(limits) > 1 or re.search(r"(?<![\w^/⁻-])[0-9]++(?!/)|[<>=≤≥⩽⩾%]", rest) or "," in heading.remark:
        return replace(unused, doubt="seems to give a limit, which could not be read")
    if limits and heading.kind not in ("g", "h") and np.isin(values, (0, 1)).all():
        return replace(unused, doubt="may hold a constraint's values, or only whether it is met")
    if limits:
        return _limited(cells, limits[0])
    if heading.kind == "g" and (values <= 0).any():
        return Column(cells.heading, sign)
    is_mostly_met = 2 * (values <= EQUALITY_TOLERANCE).sum() >= len(values)
    if heading.kind == "h" and ((values < 0).any() or is_mostly_met):
        return Column(cells.heading, sign)
    if heading.kind == "h":
        is_quantity = not is_numbered and heading.word != "h"  # such as h_max
        return unused if is_quantity else replace(unused, doubt="may be an equality h = 0, or a height")
    if heading.kind == "g":
        return replace(unused, doubt="is above 0 in every row, so it may not be a constraint g ≤ 0")
    if heading.kind == "constraint":
        return replace(unused, doubt="does not say whether it must be at most 0, at least 0 or equal to 0")
    return unused


def _rough_values(cells: Cells) -> Floats:
    """Read the numbers under either decimal mark, which changes neither a sign nor a zero."""
    found = (readings(text) for text in cells.tidy.split("\0"))
    values = np.array([next(iter(each.values())) for each in found if each])
    return values[~np.isnan(values)]


def _check_complete(columns: list[Column]) -> None:
    def refuse(message: str, flags: str) -> ColumnsInDoubt:
        return ColumnsInDoubt(with_flags(message, flags), columns)

    def name(i: int) -> str:
        return shown(columns[i].heading) if columns[i].heading else f"Column {i + 1}"

    roles = [column.role for column in columns]
    for role in (OBJECTIVE, VIOLATION, LABEL):
        if len(same := [i for i, each in enumerate(roles) if each == role]) > 1:
            raise ColumnsInDoubt(
                f"{name(same[0])} and {name(same[1])} are both {_WORDING[role]}. Keep one.", columns
            )
    doubtful = [i for i, column in enumerate(columns) if column.doubt]
    if doubtful:
        doubt = columns[doubtful[0]].doubt
        alike = [name(i) for i in doubtful if columns[i].doubt == doubt]
        subject = " and ".join(alike) if len(alike) < 4 else f"{alike[0]} and {len(alike) - 1} more"
        question = f"Each of {subject} {doubt}." if len(alike) > 1 else f"{subject} {doubt}."
        others = [name(i) for i in doubtful if columns[i].doubt != doubt]
        more = f" Also unclear: {shown(', '.join(others), 120)[1:-1]}." if others else ""
        heading = re.sub(r'["$`\\%!]', "", columns[doubtful[0]].heading)
        is_quotable = heading == columns[doubtful[0]].heading and heading.isprintable()
        key = heading if is_quotable else doubtful[0] + 1
        raise refuse(
            f"{question}{more} Say what {'each' if doubtful[1:] else 'it'} is.",
            f'--objective "{key}", --constraint "{key} <= 0" or --ignore "{key}"',
        )
    listing = shown(", ".join(filter(None, (column.heading for column in columns))), 120)
    if OBJECTIVE not in roles:
        raise refuse(
            f"The table has no column f. Say which of {listing} is the objective.", "--objective COLUMN"
        )
    if not {VIOLATION, *SIGNS} & set(roles):
        raise refuse(
            f"The table has no column violation, g1 or h1. Say which of {listing} are constraints.",
            '--constraint "COLUMN <= 0" or --violation COLUMN',
        )
