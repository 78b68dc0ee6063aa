"""The pieces of a page, as plain data that browser/tree.js draws. Controls come from settings.py."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from chtcore.checks import without_flags
from chtcore.figures.chart import Chart, Trace, curve
from chtcore.figures.palette import Style
from chtcore.ui.markup import to_html

Node = dict[str, Any]
Changes = Mapping[str, object]  # new values of settings; None returns one to its default
Cell = str | tuple[str, str] | Node  # plain text, plain text with a style, or any node


def box(style: str, *children: Node | None, tag: str = "div", label: str = "") -> Node:
    """A container. A None child keeps its place, so that its neighbours are not rebuilt when it appears."""
    return {"kind": "box", "tag": tag, "style": style, "label": label, "children": list(children)}


def prose(markup: str, style: str = "") -> Node:
    return {"kind": "prose", "style": style, "html": to_html(markup)}


def plain(text: str, style: str = "", tag: str = "p") -> Node:
    """Text that is shown exactly as it is: the only way that a user's words reach a page."""
    return {"kind": "plain", "tag": tag, "style": style, "text": text}


def heading(text: str, level: int = 2) -> Node:
    return plain(text, tag=f"h{level}")


def anchor(href: str, style: str, *children: Node, current: bool = False) -> Node:
    return {"kind": "anchor", "href": href, "style": style, "current": current, "children": list(children)}


def fold(label: str, *children: Node | None, opened: bool = False) -> Node:
    return {"kind": "fold", "label": label, "opened": opened, "children": list(children)}


def button(
    label: str,
    changes: Changes | None = None,
    *,
    action: str = "",
    style: str = "",
    pressed: bool | None = None,
) -> Node:
    """A click applies `changes`, and shows up once as `page.action`."""
    patch = {name: None if value is None else str(value) for name, value in (changes or {}).items()}
    return {
        "kind": "button",
        "label": label,
        "changes": patch,
        "action": action,
        "style": style,
        "pressed": pressed,
    }


def table(label: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], style: str = "") -> Node:
    def cell(content: Cell, tag: str) -> Node:
        if isinstance(content, dict):
            return box("", content, tag=tag)
        return plain(content, tag=tag) if isinstance(content, str) else plain(*content, tag=tag)

    head = box("", box("", *(cell(title, "th") for title in header), tag="tr"), tag="thead")
    body = box(
        "", *(box("", *(cell(content, "td") for content in row), tag="tr") for row in rows), tag="tbody"
    )
    return box(f"table {style}", box("", head, body, tag="table"), tag="section", label=label)


def code(text: str, label: str) -> Node:
    """Text to copy."""
    return {"kind": "code", "text": text, "label": label}


def message(text: str) -> Node:
    """A fault or a warning, worded for the app."""
    return plain(without_flags(text), "notice")


def upload(name: str, label: str, accept: str, max_bytes: int, kept: bool = False) -> Node:
    """A chosen file shows up once as `page.upload(name)`, or if `kept`, always as `page.kept_file(name)`."""
    return {
        "kind": "upload",
        "name": name,
        "label": label,
        "accept": accept,
        "limit": max_bytes,
        "kept": kept,
    }


def take_back(label: str) -> Node:
    """On a page with a draft, a button that restores what an example or a file has replaced."""
    return {"kind": "takeBack", "label": label}


def key(title: str, styles: Mapping[str, Style]) -> Node:
    """One key for several figures."""
    return {
        "kind": "key",
        "title": title,
        "traces": [curve([], [], style, name) for name, style in styles.items()],
    }


def progress(share: float, text: str) -> Node:
    return {"kind": "progress", "share": share, "text": text}


@dataclass(frozen=True)
class Handle:
    """A point that the reader drags, or moves with the arrow keys. It writes the two named settings."""

    names: tuple[str, str]
    at: tuple[float, float]
    label: str
    text: str = ""
    hue: str = "ink"


def chart(
    figure: Chart,
    size: str = "",
    *,
    handles: Sequence[Handle] = (),
    marks: Sequence[Trace] = (),
    role: str = "",
    painted: bool = False,
) -> Node:
    """A figure. `marks` are painted over it without redrawing it. A player addresses it by its `role`.

    With `painted`, Plotly draws only the axes, and the traces are painted too, in a tenth of the time.
    """
    moving = {"handles": [asdict(handle) for handle in handles], "marks": list(marks), "role": role}
    return {"kind": "chart", "style": size, "figure": vars(figure), "painted": painted} | moving
