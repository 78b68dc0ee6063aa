"""A screen is something to do, a figure that answers, and then the reason and the name."""

from collections.abc import Sequence
from dataclasses import dataclass

from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node


@dataclass(frozen=True)
class Screen:
    """`lead` says what to do. `said` is the result and what it means, and `actions` what to do next.

    The folds in `more` hold the rest of what a page can do. The figure stays in view while they are used.
    """

    lead: str
    figure: Sequence[Node | None]
    controls: Sequence[Node | None] = ()
    said: Sequence[Node | None] = ()
    actions: Sequence[Node | None] = ()
    style: str = ""
    more: Sequence[Node | None] | None = None

    def node(self, title: str, name: str) -> Node:
        """A new `name` makes the browser build the screen afresh."""
        return nodes.box(
            f"screen {name} {self.style}" + ("" if self.more is None else " with-more"),
            nodes.box("lead", nodes.heading(title, 1), nodes.prose(self.lead)),
            nodes.Panel(self.figure, "stage"),
            nodes.Panel(self.controls, "dials"),
            nodes.Panel(self.said, "said", is_live=True),
            nodes.Panel(self.actions, "actions") if self.more is None else nodes.Panel(self.more, "more"),
            name=name,
        )
