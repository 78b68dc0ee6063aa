"""A study's table on a page, with its downloads and the command that made it."""

from collections.abc import Callable

import pandas as pd

from chtcore.study.export import FORMATS, cells, export
from chtcore.study.sources import recorded
from chtcore.ui import nodes
from chtcore.ui.nodes import Cell, Node
from chtcore.ui.page import Page, file_stem

DOWNLOADS = {"csv": "CSV", "markdown": "Markdown", "latex": "LaTeX"}


def shown(
    page: Page, title: str, table: pd.DataFrame, button: Callable[[dict[str, str]], Cell] | None = None
) -> Node:
    """`button` makes a last cell for each row. The paper's rows are set in grey."""
    for kind in DOWNLOADS:
        if page.action == f"{title} {kind}":
            page.offer(f"{file_stem(title)}.{FORMATS[kind][0]}", export(table, kind))
    header, *body = cells(table)
    rows: list[list[Cell]] = []
    for texts in body:
        row = dict(zip(header, texts, strict=True))
        style = "hue-muted printed" if row.get("Source") == "paper" else ""
        rows.append([*((text, style) for text in texts), *([button(row)] if button else [])])
    saves = (
        nodes.button(label, action=f"{title} {kind}", style="quiet") for kind, label in DOWNLOADS.items()
    )
    return nodes.box(
        "stack",
        nodes.table(title, header + ["Check"] * bool(button), rows, "figures long"),
        nodes.box("row tight", nodes.plain("Download as", "small"), *saves),
    )


def origin(*plans: str) -> Node:
    studies = [recorded(plan) for plan in plans]
    return nodes.box(
        "",
        *(
            nodes.prose(f"Ours: {each.settings['runs']} runs each, made by `{each.command}`", "small")
            for each in studies
        ),
    )
