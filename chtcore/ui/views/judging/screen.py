"""A screen is something to do, a figure that answers, and then the reason and the name."""

from collections.abc import Sequence
from dataclasses import dataclass

from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node


@dataclass(frozen=True)
class Screen:
    """`lead` says what to do. `said` is the result and what it means, and `actions` what to do next."""

    lead: str
    figure: Sequence[Node | None]
    controls: Sequence[Node | None] = ()
    said: Sequence[Node | None] = ()
    actions: Sequence[Node | None] = ()
    style: str = ""

    def node(self, title: str, name: str) -> Node:
        """A new `name` makes the browser build the screen afresh."""
        return nodes.box(
            f"screen {name} {self.style}",
            nodes.box("lead", nodes.heading(title, 1), nodes.prose(self.lead)),
            nodes.box("stage", *self.figure),
            nodes.box("dials", *self.controls),
            nodes.Box(self.said, "said", is_live=True),
            nodes.box("actions", *self.actions),
            name=name,
        )
