"""Set the paper's tables beside ours, and run one row again live."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from chtcore.study.evidence.differences import differences
from chtcore.study.evidence.paper_tables import PAPER_TABLES, compare_with_paper
from chtcore.study.evidence.sources import CITATION, recorded, recorded_summary
from chtcore.study.plan import A1_VERSIONS, READY_PLANS, Plan
from chtcore.study.store import runs_table
from chtcore.study.summary import summarise
from chtcore.study.tasks import RunRecord, expand, record
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Cell, Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results.data_tables import data_table, origin
from chtcore.ui.pages.results.table_style import BestCells, heading_of, raw_rows, readable
from chtcore.ui.parts.choosing.problems import GENERATED_NOTE
from chtcore.ui.parts.runs.stepping import finishing

LEDE = "Each of the paper's rows, as printed, with ours under it."
TITLES = {name: f"{name}: {title}" for name, (title, _) in PAPER_TABLES.items()}
TABLE = Choice("table", "Table", "4", TITLES, clears=("row",))
READING = {
    "3": (
        "Each cell has the share of runs that found a feasible point, and then the share that came within"
        " 0.0001 of the optimum."
    ),
    "4": "A run that failed counts as its whole budget of 500,000.",
    "counts": (
        "On how many of the 28 problems A1 is equal, better or worse, at four significant"
        " figures. The paper's A1 was tuned for each problem."
    ),
    "S": "Statistics of f over the feasible runs. Where there are none, a cell gives f/violation.",
}


def view(page: Page) -> list[Node | None]:
    name = page[TABLE]
    plans = PAPER_TABLES[name][1]
    table = compare_with_paper(name, recorded_summary(*plans))
    plan = replace(READY_PLANS[plans[0]][1], runs=recorded(plans[0]).settings["runs"])
    rows = [_row_name(row) for row in table.to_dict("records") if row.get("Problem") in plan.problems]
    how = "Press **Run again** to repeat a row here." if rows else ""
    if page.is_recorded:
        rows = []
        how = "Only the installed app, `cht`, can run a row again here."
    again = page[Choice("row", "Row", "none", {row: row for row in ("none", *rows)})]

    def button(row: dict[str, str]) -> Cell:
        own = _row_name(row)
        if row["Source"] not in ("ours", "ours, tuned") or own not in rows:
            return ""
        return nodes.Button("Run again", {"row": own}, action="resume", style="quiet", pressed=own == again)

    reading = READING.get(name) or READING["S" if name[0] == "S" else "counts"]
    gaps = [
        nodes.heading("Where our A2 and A4 differ most, at D\u00a0=\u00a010"),
        data_table(page, "Differences", differences()),
    ]
    return [
        nodes.box("toolbar wide", page.control(TABLE), nodes.prose(f"{reading} {how}", "small")),
        None if again == "none" else _live(page, name, plan, again, table),
        data_table(page, f"Table {name}", table, button if rows else None, best=_best(name, table)),
        origin(*plans),
        nodes.prose(
            f"To make the whole table afresh: `cht study table {name} --fresh`. The paper's rows are from"
            f" {CITATION}.",
            "small",
        ),
        nodes.box("section wrapped", *gaps) if "cec2017-d10" in plans else None,
    ]


def _best(name: str, table: pd.DataFrame) -> BestCells | None:
    """Say which cells compete. Those of Tables 5–8 are counts of different things, so none does."""
    if name in ("3", "4"):
        methods = [column for column in table if column.startswith("CHT")]
        return BestCells(dict.fromkeys(methods, 1 if name == "3" else -1), across=True)
    statistics = dict.fromkeys(("Best", "Median", "Worst", "Mean"), -1)
    return BestCells({"FR": 1} | statistics, within=["Problem"]) if name[0] == "S" else None


def _row_name(row: dict[str, str]) -> str:
    return "-".join(row[key] for key in ("Problem", "Method") if key in row)


def _live(page: Page, name: str, plan: Plan, row: str, table: pd.DataFrame) -> Node:
    problem, *method = row.split("-")
    methods = list(A1_VERSIONS) if method == ["A1"] else method or plan.methods
    plan = replace(plan, problems=[problem], methods=methods)
    job, status = page.live_job(plan, lambda: _records(plan), plan.runs * len(plan.methods), "runs")
    lines = table[[_row_name(each) == row for each in table.to_dict("records")]]
    if job.items:
        fresh = compare_with_paper(name, summarise(runs_table(job.items)))
        fresh = fresh[fresh["Source"] != "paper"]
        lines = pd.concat([lines, fresh.assign(Source=fresh["Source"].str.replace("ours", "just now"))])
    done = "Same seeds as the recorded row. Rounding can still send single runs another way."
    if any(run.instance == "generated" for run in job.items):
        done = GENERATED_NOTE
    cells = [[readable(*cell) for cell in each.items()] for each in raw_rows(lines)]
    shown = nodes.table(f"{row}, run again", list(map(heading_of, lines)), cells, "figures")
    return nodes.readout(shown, status or nodes.plain(done, "small"))


def _records(plan: Plan) -> Iterator[RunRecord | None]:
    tasks, _ = expand(plan)
    problem = tasks[0].case.problem()
    for task in tasks:
        run = task.start(problem)
        yield from finishing(run)
        yield record(task, run)
