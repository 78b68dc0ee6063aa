"""Leave out rows that sum up a table, such as its mean, since they are not solutions."""

import re
from collections.abc import Iterable

from chtcore.solutions.headings import parse_heading

_STATISTIC = (
    r"(grand|sub)?totals?|sum|count|mean|average|avg|median|variance|var|sem|iqr|(25|50|75)%|"
    r"(sample|pop(ulation)?)?(sd|std?(ev|dev(iation)?)?[sp]?|(st(d|andard))(dev(iation)?|err(or)?))|"
    r"summe|gesamt|mittelwert|stabw|standardabweichung|somme|moyenne|[ée]carttype|suma|media|promedio"
)
_CERTAIN = re.compile(rf"(overall)?({_STATISTIC})(±.*|\+/.*|of(all|the).*|values?)?")
_AT_THE_END = re.compile(r"min(imum)?|max(imum)?")
_AMONG_OTHERS = re.compile(r"best|worst|range|mode|n|se|σ|μ|q[13]")  # a solution could be called so

Row = tuple[int, list[str]]  # a line's number in the file, and its cells


def without_summary_rows(header: list[str], rows: list[Row]) -> tuple[list[Row], list[str]]:
    """Return the other rows, and a note on each that was left out."""
    labels = [i for i, heading in enumerate(header) if parse_heading(heading).kind in ("label", "index")]
    summaries: dict[int, str] = {}
    for line, cells in reversed(rows):
        names = (cells[i] for i in (0, *labels) if i < len(cells))
        if not (name := _first_match(names, _CERTAIN, _AT_THE_END, _AMONG_OTHERS)):
            break
        summaries[line] = name
    if len(summaries) == len(rows):  # then they are the values of a setting, such as mean or max pooling
        return rows, []
    if not _first_match(summaries.values(), _CERTAIN, _AT_THE_END):
        summaries.clear()
    for line, cells in rows:
        if name := _first_match((cells[i] for i in labels if i < len(cells)), _CERTAIN):
            summaries[line] = name
    notes = [
        f"Line {line}, {name[:40]}, was left out as a summary. Rename it to rank it."
        for line, name in sorted(summaries.items())
    ]
    more = [f"So were {len(notes) - 10:,} more lines."] if len(notes) > 10 else []
    return [row for row in rows if row[0] not in summaries], notes[:10] + more


def _first_match(names: Iterable[str], *patterns: re.Pattern[str]) -> str:
    for name in names:
        word = re.sub(r"[\s.:_*\-]|\(.*\)", "", name[:60].casefold())
        if any(pattern.fullmatch(word) for pattern in patterns):
            return name
    return ""
