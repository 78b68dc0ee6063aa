"""Show a study's table, with its downloads and the command that made it."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from chtcore.study.evidence.sources import recorded
from chtcore.study.export import FORMATS, export
from chtcore.study.headings import headings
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
        texts = [(readable(name, text), style + " best" * ((i, name) in bold)) for name, text in row.items()]
        rows.append([*texts, *([button(row)] if button else [])])
    saves = (
        page.download(label, f"{file_stem(title)}.{FORMATS[kind][0]}", partial(_exported, table, kind))
        for kind, label in DOWNLOADS.items()
    )
    return nodes.box(
        "stack",
        nodes.table(title, [*map(heading_of, table), *[button_heading] * bool(button)], rows, "figures long"),
        nodes.box(
            "row tight",
            nodes.plain("Download as", "small"),
            *saves,
            nodes.plain("The best is in bold.", "small") if bold else None,
        ),
    )


def _exported(table: pd.DataFrame, kind: str) -> str:
    """Use the page's words. Columns that a study names keep their names, by which `export` knows them."""
    outcomes = {
        name: table[name].map(partial(readable, name)) for name in ("outcome", "Outcome") if name in table
    }
    own = {name: heading_of(name) for name in table if headings([name]) == [name]}
    return export(table.assign(**outcomes).rename(columns=own), kind)


def origin(*plans: str) -> Node:
    studies = [recorded(plan) for plan in plans]
    return nodes.box(
        "",
        *(
            nodes.prose(f"Ours: {each.settings['runs']} runs each, made by `{each.command}`", "small")
            for each in studies
        ),
    )
