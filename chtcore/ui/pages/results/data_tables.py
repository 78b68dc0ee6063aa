"""Show a study's table, with its downloads and the command that made it."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from chtcore.study.evidence.sources import recorded
from chtcore.study.export import FORMATS, export
from chtcore.study.headings import headings
from chtcore.study.reports import report
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Cell, Node
from chtcore.ui.kit.page import Page, file_stem
from chtcore.ui.pages.results.table_style import BestCells, heading_of, raw_rows, readable

DOWNLOADS = {"excel": "CSV", "markdown": "Markdown", "latex": "LaTeX"}


def data_table(
    page: Page,
    title: str,
    table: pd.DataFrame,
    button: Callable[[dict[str, str]], Cell] | None = None,
    button_heading: str = "Check",
    best: BestCells | None = None,
) -> Node:
    """Show a table. `button` makes a last cell for each row. The paper's rows are set in grey."""
    raw = raw_rows(table)
    bold = best.find(raw) if best else set()
    rows: list[list[Cell]] = []
    for i, row in enumerate(raw):
        style = "hue-muted printed" if row.get("Source") == "paper" else ""
        styles = {name: f"{style} best" if (i, name) in bold else style for name in row}
        cells: list[Cell] = [(readable(name, text), styles[name]) for name, text in row.items()]
        rows.append([*cells, button(row)] if button else cells)
    header = [*map(heading_of, table), button_heading] if button else list(map(heading_of, table))
    saves = [
        page.download(label, f"{file_stem(title)}.{FORMATS[kind][0]}", partial(_exported, table, kind))
        for kind, label in DOWNLOADS.items()
    ]
    remark = nodes.plain("The best is in bold.", "small") if bold else None
    footer = nodes.box("row tight", nodes.plain("Download as", "small"), *saves, remark)
    return nodes.box("stack", nodes.table(title, header, rows, "figures long"), footer)


def by_problem(page: Page, title: str, runs: pd.DataFrame) -> Node:
    """Show each method's success and cost on each problem."""
    table = report(runs, "summary")[["problem", "method", "sr", "evaluations"]]
    return data_table(page, title, table, best=BestCells({"sr": 1, "evaluations": -1}, within=["problem"]))


def runs_of(*plans: str) -> pd.DataFrame:
    return pd.concat([recorded(plan).runs for plan in plans], ignore_index=True)


def _exported(table: pd.DataFrame, kind: str) -> str:
    """Use the page's words. Columns that a study names keep their names, by which `export` knows them."""
    outcomes = {
        name: table[name].map(partial(readable, name)) for name in ("outcome", "Outcome") if name in table
    }
    own = {name: heading_of(name) for name in table if headings([name]) == [name]}
    return export(table.assign(**outcomes).rename(columns=own), kind)


def origin(*plans: str) -> Node:
    studies = [recorded(plan) for plan in plans]
    texts = [f"Ours: {each.settings['runs']} runs each, made by `{each.command}`" for each in studies]
    return nodes.box("", *(nodes.prose(text, "small") for text in texts))
