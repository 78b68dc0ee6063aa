"""`cht rank` ranks a file of solutions by each technique."""

import argparse
import json
import math
import re
import sys
from dataclasses import asdict, replace
from typing import Any

from chtcore.handlers.registry import PARAMETERS
from chtcore.support.arrays import for_json
from chtcore.support.checks import InputError, shown
from chtcore.support.distinct import digits_to_tell_apart, short_names
from chtcore.support.text import for_excel, printable, read_file, text_table

MAX_LISTED = 20  # columns
_SCALES = {
    "f_range": "π's scale Δf (default: the spread of f)",
    "v_max": "π's scale of violation (default: the largest)",
}
_ROLES = {
    "objective": "the objective f",
    "violation": "the total violation",
    "label": "the solutions' names",
    "ignore": "a column that is not to be used; repeat it for each",
}


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("rank", help="rank a file of solutions by each technique")
    parser.add_argument("file", metavar="FILE", help="CSV, text or .xlsx, with a row for each solution")
    columns = parser.add_argument_group("what the columns are", "COLUMN is a heading, or a number from 1")
    for role, meaning in _ROLES.items():
        columns.add_argument(f"--{role}", metavar="COLUMN", action="append", default=[], help=meaning)
    columns.add_argument(
        "--constraint",
        metavar='"COLUMN <= LIMIT"',
        action="append",
        default=[],
        help="a constraint, with <=, >= or ==, and a limit such as 250 or 5%%; repeat it for each",
    )
    parser.add_argument("--sheet", help="a workbook's sheet (default: the first with a known header)")
    meanings = {name: f"{each.label}. {each.meaning}".replace("%", "%%") for name, each in PARAMETERS.items()}
    settings = parser.add_argument_group("the techniques' settings", "The output says which values were used")
    for setting, meaning in (meanings | _SCALES).items():
        settings.add_argument(f"--{setting.replace('_', '-')}", type=float, help=meaning)
    parser.add_argument("--seed", type=int, default=1, help="for stochastic ranking (default: %(default)s)")
    parser.add_argument("--maximize", "--maximise", action="store_true", help="a larger f is better")
    parser.add_argument("--reference", metavar="LABEL", help="x₂ of the plane (default: π's best)")
    parser.add_argument("--decimal", metavar="MARK", help="point or comma, if the file leaves doubt")
    parser.add_argument("--encoding", help="the file's code page, such as cp1250, if it is not Unicode")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the settings and every column as JSON")
    output.add_argument("--csv", action="store_true", help="print every column as CSV")
    output.add_argument("--excel", action="store_true", help="the same, marked as UTF-8 for a spreadsheet")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from chtcore.solutions import rank, ranked_columns, read_solutions, to_csv
    from chtcore.solutions.table import MAX_SIZE

    data = read_file(arguments.file, MAX_SIZE)
    reading = {name: getattr(arguments, name) for name in ("encoding", "decimal", "sheet")}
    solutions = read_solutions(data, columns=_choices(arguments), **reading)
    options = vars(arguments)
    given = {name: options[name] for name in (*PARAMETERS, *_SCALES) if options[name] is not None}
    given |= {"seed": arguments.seed, "maximize": arguments.maximize, "constraints": solutions.constraints}
    ranking = rank(solutions.f, solutions.violation, **given)
    reference = _reference(arguments.reference, solutions.labels)
    columns = ranked_columns(solutions, ranking, reference)
    against = solutions.labels[int(ranking.order()[0]) if reference is None else reference]
    known = [each for each in solutions.columns if each.role != "ignore"]
    used = [f"{each.heading or 'the unnamed column'}: {each.meaning}" for each in known]
    more = f"; and {len(used) - MAX_LISTED} more, which --json lists" if len(used) > MAX_LISTED else ""
    for note in (f"Columns: {'; '.join(used[:MAX_LISTED])}{more}.", *solutions.notes):
        print(f"cht: {printable(note)}", file=sys.stderr)
    if arguments.csv:
        print(to_csv(columns), end="")
    elif arguments.excel:
        print(for_excel(to_csv(columns)), end="")
    elif arguments.json:
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        settings = asdict(ranking.settings)
        settings |= settings.pop("others")
        about = {"settings": settings, "reference": against, "notes": solutions.notes}
        roles = [{"heading": c.heading, "role": c.role, "limit": c.limit} for c in solutions.columns]
        print(json.dumps(about | {"columns": roles, "solutions": for_json(rows)}))
    else:
        own = ranked_columns(replace(solutions, others={}), ranking, reference)
        order = ranking.order().tolist()
        print(text_table([_cells(heading, values, order) for heading, values in own.items()], left_aligned=1))
        print(f"\nRank 1 is the best. {ranking.settings}")
        if "plane_y" in own:
            print(f"y and z are each solution's differences from solution {printable(against)}.")
            if arguments.maximize:
                print("Since a larger f is better, y is the difference in −f.")
    return 0


def _choices(arguments: argparse.Namespace) -> dict[str | int, str]:
    pairs = [(column, role) for role in _ROLES for column in getattr(arguments, role)]
    for constraint in arguments.constraint:
        parts = re.fullmatch(r"(.*[^<>=\s])\s*((?:[<>=]=?|[≤≥])[^<>=≤≥]+)", constraint.strip())
        if not parts:
            raise InputError(
                f'--constraint {shown(constraint)} needs a column and a limit, such as "stress <= 250".'
            )
        pairs.append((parts[1], parts[2]))
    choices: dict[str | int, str] = {}
    for column, role in pairs:
        if choices.setdefault(column, role) != role:
            raise InputError(
                f"The column {shown(column)} is given two roles. For two limits, copy the column."
            )
    return choices


def _reference(label: str | None, labels: list[str]) -> int | None:
    if label is None:
        return None
    if labels.count(label) != 1:
        raise InputError(
            f"{labels.count(label)} solutions have the label {shown(label)}. Give --reference the label of "
            f"exactly one, from {shown(', '.join(labels), 120)}."
        )
    return labels.index(label)


def _cells(heading: str, values: list[Any], order: list[int]) -> list[str]:
    if heading == "label":
        return [heading, *short_names([printable(values[i]) for i in order], 40)]
    # y and z are differences, whose last digits are rounding error.
    digits = digits_to_tell_apart(values, 8) if heading in ("f", "violation") else 8
    texts = [f"{values[i]:.{digits}g}" if math.isfinite(values[i]) else "-" for i in order]
    return [heading.removeprefix("rank_").removeprefix("plane_"), *texts]
