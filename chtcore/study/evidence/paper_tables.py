"""Set a study's figures beside each of the paper's tables, as printed."""

import pandas as pd

from chtcore.problems.cec2017.instances import DIMENSIONS, GENERATED
from chtcore.study.evidence.sources import printed
from chtcore.study.export import cell_text
from chtcore.study.plan import A1_VERSIONS, A_METHODS, CHT_METHODS, plans_at
from chtcore.study.summary import INDICATORS, STATISTICS, count_wins
from chtcore.support.checks import InputError, check_name

HEADINGS = dict(zip(INDICATORS, ("FR", "Best", "Median", "Worst", "Mean", "STD"), strict=True))

# name: what it shows, and the ready plans that measure it
PAPER_TABLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "3": ("Feasible and success rates on CEC 2006", ("cec2006",)),
    "4": ("Mean evaluations to success on CEC 2006", ("cec2006",)),
}
for _i, _dim in enumerate(DIMENSIONS):
    PAPER_TABLES[str(5 + _i)] = (f"A1 against A2–A4 at D = {_dim}", plans_at(_dim))
for _i in range(16):
    _dim, _first = DIMENSIONS[_i // 4], 7 * (_i % 4) + 1
    PAPER_TABLES[f"S{_i + 1}"] = (f"C{_first:02}–C{_first + 6:02} at D = {_dim}", plans_at(_dim))


def check_table(name: str) -> str:
    return check_name("table", name, PAPER_TABLES, "3 to 8, S1 to S16")


def compare_with_paper(name: str, summary: pd.DataFrame) -> pd.DataFrame:
    """Return the paper's table `name`, with ours under each of its rows. Ours come from `summary`.

    Under a row of A1 stands one for each version of A1 that was run.
    """
    build = {"3": _rates, "4": _evaluations}.get(name, _statistics if name[0] == "S" else _counts)
    paper, ours, keys = build(name, summary)
    ours = paper[keys].merge(ours, on=keys)  # in the paper's order, and only its rows
    if ours.empty:
        plans = " and ".join(PAPER_TABLES[name][1])
        raise InputError(f"That study has no row of Table {name}. Its rows come from {plans}.")
    versions = ours.pop("version") if "version" in ours else pd.Series("", ours.index)
    kind = ", generated instance" if (summary["instance"] == GENERATED).any() else ""
    sources = [f"ours, {version}{kind}" if version else f"ours{kind}" for version in versions]
    both = pd.concat([paper.assign(Source="paper"), ours.assign(Source=sources)], ignore_index=True)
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
    counts = []
    for method, version in A1_VERSIONS.items():
        if method in set(summary["method"]) and summary["method"].isin(A_METHODS[1:]).any():
            compared = summary[summary["method"].isin([method, *A_METHODS[1:]])]
            counts.append(count_wins(compared, method, zero=0).assign(version=version))
    ours = pd.concat(counts) if counts else paper[:0].assign(version="")
    headings = {"rival": "A1 against", "outcome": "Outcome"} | HEADINGS
    first = paper[list(headings)].rename(columns=headings)
    second = ours[[*headings, "version"]].astype(str).rename(columns=headings)
    return first, second, ["A1 against", "Outcome"]


def _statistics(name: str, summary: pd.DataFrame) -> Parts:
    paper = printed("tables_s1_to_s16").query("table == @name").assign(runs="25")
    summary = summary[summary["dim"] == int(paper["dim"].iat[0])]
    ours = summary.assign(fr=summary["fr"].map(_percent), runs=summary["runs"].astype(str))
    for statistic in STATISTICS:
        ours[statistic] = with_violation(summary, statistic)
    headings = {"problem": "Problem", "method": "Method", "runs": "Runs"} | HEADINGS
    places = {method: place for place, method in enumerate(A1_VERSIONS)}
    ours = ours.sort_values("method", key=lambda methods: methods.map(places), kind="stable")
    versions = ours["method"].map(A1_VERSIONS).fillna("")
    ours = ours.assign(version=versions, method=ours["method"].where(versions == "", "A1"))
    first = paper[list(headings)].rename(columns=headings)
    return first, ours[[*headings, "version"]].rename(columns=headings), ["Problem", "Method"]


def with_violation(summary: pd.DataFrame, statistic: str) -> list[str]:
    """Write a statistic as the paper does: f, or f/violation where no run was feasible."""
    values = zip(summary[statistic], summary[f"{statistic}_violation"], summary["fr"], strict=True)
    return [cell_text(f) + ("" if fr else f"/{cell_text(violation) or '-'}") for f, violation, fr in values]


def _percent(value: float) -> str:
    return "" if pd.isna(value) else f"{value:.0%}"
