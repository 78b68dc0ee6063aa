"""A page is a tree of nodes, which browser/tree.js draws. Each class here is one kind of node."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar

from chtcore.support.checks import without_flags
from chtcore.ui.kit.markup import to_html

Changes = Mapping[str, object]  # new values of settings; None returns one to its default


@dataclass(frozen=True)
class Node:
    """The browser reuses a node's element from one reply to the next, unless its `name` changes."""

    kind: ClassVar[str]
    name: str = field(default="", kw_only=True)

    def data(self) -> dict[str, Any]:
        """Return the node as plain data for JSON."""
        return {"kind": self.kind} | vars(self)


@dataclass(frozen=True)
class Parent(Node):
    """A None among the children keeps its place, so its neighbours are not rebuilt when it appears."""

    children: Sequence[Node | None]

    def data(self) -> dict[str, Any]:
        return super().data() | {"children": [child and child.data() for child in self.children]}


@dataclass(frozen=True)
class Panel(Parent):
    """A screen reader announces changes in a box that `is_live`. A player fills one that has a `role`."""

    kind = "box"
    style: str = ""
    tag: str = "div"
    label: str = ""
    is_live: bool = False
    role: str = ""


@dataclass(frozen=True)
class Anchor(Parent):
    kind = "anchor"
    href: str
    style: str = ""
    current: bool = False
    carries: Sequence[str] = ()  # names that pages have given to `carry`


@dataclass(frozen=True)
class Fold(Parent):
    kind = "fold"
    label: str
    opened: bool = False
    style: str = ""


@dataclass(frozen=True)
class Prose(Node):
    kind = "prose"
    html: str
    style: str = ""


@dataclass(frozen=True)
class Plain(Node):
    """Text is shown exactly as it is. A user's words reach a page this way, or typeset and escaped."""

    kind = "plain"
    text: str
    style: str = ""
    tag: str = "p"


@dataclass(frozen=True)
class Button(Node):
    """A click applies `changes`, and shows up once as `page.action`.

    With `replaces`, every other setting returns to its default. With `glides`, sliders move to their new
    values slowly enough to be watched.
    """

    kind = "button"
    label: str
    changes: Changes = field(default_factory=dict)
    _: KW_ONLY
    action: str = ""
    style: str = ""
    pressed: bool | None = None
    replaces: bool = False
    glides: bool = False
    spoken: str = ""  # a screen reader's name for it, where the label is only a sign

    def data(self) -> dict[str, Any]:
        changes = {name: None if value is None else str(value) for name, value in self.changes.items()}
        return super().data() | {"changes": changes}


@dataclass(frozen=True)
class CopyLink(Node):
    """This button copies the address of this page, or of another `page`, with these `settings` alone."""

    kind = "copyLink"
    label: str
    settings: Mapping[str, str]
    page: str = ""


@dataclass(frozen=True)
class Code(Node):
    """Code comes with a button, named `label`, that copies it."""

    kind = "code"
    text: str
    label: str


@dataclass(frozen=True)
class Upload(Node):
    """A chosen file shows up once as `page.upload(name)`, or if `kept`, always as `page.kept_file(name)`."""

    kind = "upload"
    label: str
    accept: str
    limit: int  # bytes
    kept: bool = False


@dataclass(frozen=True)
class RestoreDraft(Node):
    """On a page with a draft, this button restores what an example or a file has replaced."""

    kind = "restoreDraft"
    label: str


@dataclass(frozen=True)
class Present(Node):
    """This button enlarges the page for a projector. A clicker then goes `back` and `onward` to these links.

    Going onward first presses any button with the style "reveal", or a screen's primary action.
    """

    kind = "present"
    back: str
    onward: str
    label: str = "Present"
    leave: str = "Leave"


@dataclass(frozen=True)
class Languages(Node):
    """These buttons choose among the languages, whose `names` are given by their codes."""

    kind = "languages"
    names: Mapping[str, str]
    chosen: str


@dataclass(frozen=True)
class Style(Node):
    kind = "style"
    css: str


@dataclass(frozen=True)
class Drawn(Node):
    """This node was drawn by another page, and is data already."""

    content: dict[str, Any]

    def data(self) -> dict[str, Any]:
        return self.content


@dataclass(frozen=True)
class Saved(Node):
    """Under this `name`, the browser keeps the `setting`'s value that has the highest `rank` so far.

    It puts that value back in the link whenever this rank is lower, as it is in an old link or after Back.
    """

    kind = "saved"
    setting: str
    value: str
    rank: int


@dataclass(frozen=True)
class History(Node):
    """These buttons undo and redo changes to the page's settings, other than the `ignored` ones."""

    kind = "history"
    undo: str
    redo: str
    ignored: Sequence[str]


@dataclass(frozen=True)
class Snapshot(Node):
    """This button saves the figure with this `role`. With none it films the player, and says `busy`."""

    kind = "snapshot"
    label: str
    role: str = ""
    busy: str = ""


@dataclass(frozen=True)
class Bookmark(Node):
    """The browser keeps the last settings that the reader made on this page, and this link returns to them.

    The `carried` settings stay in it while a view has none of its own. A new `name` may hide the link.
    """

    kind = "bookmark"
    label: str
    carried: Sequence[str]


@dataclass(frozen=True)
class ProgressBar(Node):
    kind = "progress"
    share: float
    text: str


@dataclass(frozen=True)
class Span(Node):
    """A bar covers this part of its track, as shares, and slides when they change. Text must say the same."""

    kind = "span"
    start: float
    end: float
    style: str = ""


@dataclass(frozen=True)
class HighScore(Node):
    """The browser keeps the highest `score` that it has seen under this `name`, and shows that one's text."""

    kind = "best"
    score: int
    texts: Sequence[tuple[str, str]]  # for each score, what is seen and what is spoken


@dataclass(frozen=True)
class Share(Node):
    """These buttons copy the page's link or the code that embeds it, and save it as a web page."""

    kind = "share"


@dataclass(frozen=True)
class Drawing(Node):
    """A drawing is filled SVG paths, each given as its `d` and a colour's name, in a box of `size`."""

    kind = "drawing"
    label: str
    size: tuple[float, float]
    paths: Sequence[tuple[str, str]]


Cell = str | tuple[str, str] | Node  # plain text, plain text with a style, or any node


def box(style: str, *children: Node | None, tag: str = "div", label: str = "", name: str = "") -> Panel:
    return Panel(children, style, tag, label, name=name)


def readout(*children: Node | None, style: str = "") -> Panel:
    """Make a panel for an outcome, which a screen reader announces when it changes."""
    return Panel(children, f"readout {style}", is_live=True)


def prose(markdown: str, style: str = "") -> Prose:
    """Show text of our own. A user's text must go through `plain`."""
    return Prose(to_html(markdown), style)


def plain(text: str, style: str = "", tag: str = "p") -> Plain:
    return Plain(text, style, tag)


def heading(text: str, level: int = 2) -> Plain:
    return Plain(text, tag=f"h{level}")


def anchor(href: str, text: str, style: str = "", current: bool = False) -> Anchor:
    return Anchor([Plain(text, tag="span")], href, style, current)


def fold(label: str, *children: Node | None, opened: bool = False) -> Fold:
    return Fold(children, label, opened)


def message(text: str) -> Plain:
    """Show a fault or a warning, without any advice that is meant for the command line."""
    return Plain(without_flags(text), "notice")


def table(label: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], style: str = "") -> Panel:
    def cell(content: Cell, tag: str) -> Node:
        if isinstance(content, Node):
            return Panel([content], tag=tag)
        return Plain(content, tag=tag) if isinstance(content, str) else Plain(*content, tag=tag)

    head = Panel([Panel([cell(title, "th") for title in header], tag="tr")], tag="thead")
    body = Panel([Panel([cell(content, "td") for content in row], tag="tr") for row in rows], tag="tbody")
    return Panel([Panel([head, body], tag="table")], f"table {style}", "section", label)
