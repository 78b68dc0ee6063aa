"""Each of the paper's tables, as printed, with a study's figures beside it."""

import pandas as pd

from chtcore.checks import InputError, check_name
from chtcore.problems.cec2017.instances import DIMENSIONS, GENERATED
from chtcore.study.export import cell_text
from chtcore.study.plan import CHT_METHODS
from chtcore.study.sources import printed
from chtcore.study.summary import INDICATORS, STATISTICS, count_wins

HEADINGS = dict(zip(INDICATORS, ("FR", "Best", "Median", "Worst", "Mean", "STD"), strict=True))

# name: what it shows, and the ready plan that measures it
PAPER_TABLES = {
    "3": ("Feasible and success rates on CEC 2006", "cec2006"),
    "4": ("Mean evaluations to success on CEC 2006", "cec2006"),
}
for _i, _dim in enumerate(DIMENSIONS):
    PAPER_TABLES[str(5 + _i)] = (f"A1 against A2–A4 at D = {_dim}", f"cec2017-d{_dim}")
for _i in range(16):
    _dim, _first = DIMENSIONS[_i // 4], 7 * (_i % 4) + 1
    PAPER_TABLES[f"S{_i + 1}"] = (f"C{_first:02}–C{_first + 6:02} at D = {_dim}", f"cec2017-d{_dim}")


def check_table(name: str) -> str:
    return check_name("table", name, PAPER_TABLES, "3 to 8, S1 to S16")


def beside(name: str, summary: pd.DataFrame) -> pd.DataFrame:
    """The paper's table `name`, with a row of ours under each of its rows. Ours come from `summary`."""
    build = {"3": _rates, "4": _evaluations}.get(name, _statistics if name[0] == "S" else _counts)
    paper, ours, keys = build(name, summary)
    kinds = summary["instance"]
    label = "ours, generated instance" if (kinds == GENERATED).any() else "ours"
    ours = paper[keys].merge(ours, on=keys)  # in the paper's order, and only its rows
    if ours.empty:
        raise InputError(f"That study has no row of Table {name}. Run the plan {PAPER_TABLES[name][1]}.")
    both = pd.concat([paper.assign(Source="paper"), ours.assign(Source=label)], ignore_index=True)
    order = both.groupby(keys, sort=False).ngroup().argsort(kind="stable")
    return both.iloc[order][[*keys, "Source", *paper.columns.drop(keys)]].fillna("").reset_index(drop=True)


Parts = tuple[pd.DataFrame, pd.DataFrame, list[str]]  # the paper's rows, ours, and the columns that pair them


def _rates(_: str, summary: pd.DataFrame) -> Parts:
    def wide(table: pd.DataFrame) -> pd.DataFrame:
        cells = table.assign(cell=table["fr"] + " / " + table["sr"])
        columns = cells.pivot(index="problem", columns="method", values="cell").add_suffix(" FR / SR")
        return columns.rename_axis(index="Problem", columns=None).reset_index()

    ours = summary.assign(fr=summary["fr"].map(_percent), sr=summary["sr"].map(_percent))
    return wide(printed("table_3")), wide(ours), ["Problem"]


def _evaluations(_: str, summary: pd.DataFrame) -> Parts:
    paper = printed("table_4")[["problem", *CHT_METHODS]].rename(columns={"problem": "Problem"})
    ours = summary.pivot(index="problem", columns="method", values="evaluations")
    ours = ours.reindex(index=paper["Problem"][:-1], columns=CHT_METHODS)
    ours.loc["Avg"] = ours.mean(skipna=False)
    text = ours.dropna(how="all").map("{:.0f}".format, na_action="ignore")
    return paper, text.rename_axis(index="Problem", columns=None).reset_index(), ["Problem"]


def _counts(name: str, summary: pd.DataFrame) -> Parts:
    paper = printed("tables_5_to_8").query("table == @name")
    summary = summary[summary["dim"] == int(paper["dim"].iat[0])]
    ours = count_wins(summary, "A1") if "A1" in set(summary["method"]) else paper[:0]
    headings = {"rival": "A1 against", "outcome": "Outcome"} | HEADINGS
    first, second = (table[list(headings)].astype(str).rename(columns=headings) for table in (paper, ours))
    return first, second, ["A1 against", "Outcome"]


def _statistics(name: str, summary: pd.DataFrame) -> Parts:
    paper = printed("tables_s1_to_s16").query("table == @name").assign(runs="25")
    summary = summary[summary["dim"] == int(paper["dim"].iat[0])]
    ours = summary.assign(fr=summary["fr"].map(_percent), runs=summary["runs"].astype(str))
    for statistic in STATISTICS:
        ours[statistic] = with_violation(summary, statistic)
    headings = {"problem": "Problem", "method": "Method", "runs": "Runs"} | HEADINGS
    first, second = (table[list(headings)].rename(columns=headings) for table in (paper, ours))
    return first, second, ["Problem", "Method"]


def with_violation(summary: pd.DataFrame, statistic: str) -> list[str]:
    """As the paper writes it: f, or f/violation where no run was feasible."""
    values = zip(summary[statistic], summary[f"{statistic}_violation"], summary["fr"], strict=True)
    return [cell_text(f) + ("" if fr else f"/{cell_text(violation) or '-'}") for f, violation, fr in values]


def _percent(value: float) -> str:
    return "" if pd.isna(value) else f"{value:.0%}"
