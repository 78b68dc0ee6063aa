"""Make a study's table easy to read: plain headings, grouped digits, and the best in bold."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from chtcore.study.export import cells

HEADINGS = {
    "problem": "Problem", "method": "Method", "rival": "Rival", "runs": "Runs", "instance": "Instance",
    "fr": "Feasible runs", "FR": "Feasible runs", "sr": "Successful runs", "evaluations": "Mean evaluations",
    "always_solved": "Solved in every run", "best": "Best f", "median": "Median f",
    "STD": "Standard deviation", "median_violation": "Median violation", "chance": "Chance of a win",
    "p": "p-value", "p_holm": "Corrected p-value", "outcome": "Outcome", "D": "Variables",
    "FR, paper": "Feasible, paper", "FR, ours": "Feasible, ours",
}  # fmt: skip
NAMES = {
    "printed": "π as printed", "CHT1": "π tuned", "CHT2": "rules", "CHT3": "ε level", "CHT4": "ε, elites",
    "CHT5": "ε, repair",
}  # fmt: skip
RIVAL_NAMES = {"A2": "the rules", "A3": "the ε level", "A4": "LSHADE44"}
_SHARES = ("fr", "sr", "chance")
_OUTCOMES = {"+": "better", "−": "worse", "=": "equal"}
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w.])")

Row = Mapping[str, str]


@dataclass(frozen=True)
class BestCells:
    """Say which cells compete. `columns` has +1 for each column where larger is better, and else −1.

    They compete along a row if `across`. Otherwise they compete down their column, among rows that agree in
    the columns `within`. The paper's rows compete only with each other. Where all tie, none is bold.
    """

    columns: Mapping[str, int] = field(default_factory=dict)
    across: bool = False
    within: Sequence[str] = ()

    def find(self, rows: Sequence[Row]) -> set[tuple[int, str]]:
        contests: dict[object, dict[tuple[int, str], float]] = defaultdict(dict)
        for i, row in enumerate(rows):
            is_papers = any(row.get(name) in ("paper", "the paper's") for name in ("Source", "A1"))
            for column, sign in self.columns.items():
                contest = i if self.across else (column, is_papers, *(row[name] for name in self.within))
                contests[contest][i, column] = _merit(row, column, sign)
        return {
            cell
            for merits in contests.values()
            for cell, merit in merits.items()
            if merit == max(merits.values()) > min(merits.values())
        }


def _merit(row: Row, column: str, sign: int) -> float:
    """Score a cell, larger being better. An f with no feasible run behind it cannot be the best."""
    numbers = _NUMBER.findall(row.get(column, "").replace("−", "-"))
    has_no_feasible_run = sign < 0 and row.get("fr", row.get("FR")) in ("0", "0%")
    return sign * float(numbers[-1]) if numbers and not has_no_feasible_run else -float("inf")


def raw_rows(table: pd.DataFrame) -> list[dict[str, str]]:
    header, *body = cells(table)
    return [dict(zip(header, texts, strict=True)) for texts in body]


def heading_of(column: str) -> str:
    stem, _, end = column.rpartition("_")
    if end in ("low", "high"):
        return f"{HEADINGS[stem]}, {'from' if end == 'low' else 'to'}"
    if (method := column.removesuffix(" FR / SR")) in NAMES:
        return f"{method}: {NAMES[method]}"
    if column.startswith("Against ") and (rival := column.removeprefix("Against ")) in RIVAL_NAMES:
        return f"Against {RIVAL_NAMES[rival]}"
    return HEADINGS.get(column, column)


def readable(column: str, text: str) -> str:
    if column.split("_")[0] in _SHARES and _NUMBER.fullmatch(text):
        return f"{100 * float(text):.1f}".removesuffix(".0") + "%"
    if column.lower() == "outcome":
        return "no clear difference" if (column, text) == ("outcome", "=") else _OUTCOMES.get(text, text)
    if column.startswith("evaluations") and text:
        return f"{float(text):,.0f}"
    return text if column == "Reading" else _NUMBER.sub(_grouped, text)


def _grouped(number: re.Match[str]) -> str:
    grouped = re.sub(r"^(-?)(\d{4,})", lambda whole: f"{whole[1]}{int(whole[2]):,}", number[0])
    return re.sub(r"[eE]\+?(-?)0*(?=\d)", r"e\1", grouped).replace("-", "−")
