"""Take another page's figures and results, and only those of its controls that a teacher has named."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from chtcore.support.checks import InputError, shown
from chtcore.ui.kit.nodes import Drawn

Data = dict[str, Any]
FIGURES, RESULTS = {"lane", "with-inset"}, {"said", "step-caption", "tally", "ending", "moment", "story"}
INCIDENTAL = {"v", "dare", "frame", "duel", "stage", "typed", "more"}  # a button may change these on its way


def styles(node: Data) -> set[str]:
    return set(node.get("style", "").split())


def found_in(
    node: Data | None, is_wanted: Callable[[Data], object], in_folds: bool = False
) -> Iterator[Data]:
    """Yield the outermost nodes that are wanted."""
    if node and is_wanted(node):
        yield node
    elif node and node["kind"] != "menu" and (in_folds or node["kind"] != "fold"):
        for child in node.get("children", ()):
            yield from found_in(child, is_wanted, in_folds)


def _settings_of_handle(handle: Data) -> set[str]:
    """The playground's handles rewrite a formula or a technique."""
    name = handle["names"][0] or handle["names"][1]
    if not handle["base"]:
        return set(filter(None, handle["names"]))
    return {"objective" if name == "move 0" else "constraints" if re.match("move|size", name) else "methods"}


def _setting_of_control(name: str) -> str:
    return "objective" if name == "row0" else "constraints" if re.fullmatch(r"row\d", name) else name


@dataclass(frozen=True)
class Embedded:
    """`page` is the other page's tree, and `params` its settings."""

    page: Data
    params: Mapping[str, str]
    named: Sequence[str]

    @property
    def notices(self) -> list[str]:
        return [
            each["text"] for each in found_in(self.page["children"][0], lambda node: node["kind"] == "plain")
        ]

    def check_names(self) -> None:
        offered = {
            _setting_of_control(each["name"])
            for each in found_in(self.page, lambda node: "typed" in node, True)
        }
        for chart in found_in(self.page, lambda node: node["kind"] == "chart"):
            offered.update(*map(_settings_of_handle, chart["handles"]))
        for button in found_in(self.page, lambda node: node["kind"] == "button", True):
            offered |= self._changed_by(button)
        for name in (each for each in self.named if each not in offered):
            listing = ", ".join(sorted(offered)) or "none"
            raise InputError(f"This view has no control {shown(name)}. Choose among: {listing}.")

    def figures(self) -> list[Drawn]:
        found = found_in(self.page, lambda node: node["kind"] == "chart" or styles(node) & FIGURES)
        return self._drawn([each for each in found if not styles(each) & {"convergence", "schedule"}])

    def whole(self) -> list[Drawn]:
        return self._drawn(self.page["children"][1:])

    def results(self) -> list[Drawn]:
        def is_result(node: Data) -> object:
            return styles(node) & (RESULTS | FIGURES | {"answer"}) or node["kind"] in ("legend", "progress")

        return self._drawn([each for each in found_in(self.page, is_result) if not styles(each) & FIGURES])

    def player(self) -> list[Drawn]:
        return self._drawn(list(found_in(self.page, lambda node: node["kind"] == "player")))

    def question(self) -> list[Drawn]:
        """A step of the lesson brings its question, if `answer` is named."""
        return [
            Drawn(each)
            for each in found_in(self.page, lambda node: "question" in styles(node))
            if "answer" in self.named
        ]

    def controls(self) -> list[Drawn]:
        def is_control(node: Data) -> object:
            return "typed" in node or node["kind"] == "button" or styles(node) & (RESULTS | {"question"})

        # A number that a handle sets needs no field of its own.
        charts = found_in(self.page, lambda node: node["kind"] == "chart")
        dragged = {name for chart in charts for handle in chart["handles"] for name in handle["names"]}
        found = [
            each
            for each in found_in(self.page, is_control, True)
            if each["kind"] != "field" or each["name"] not in dragged
        ]
        return self._drawn(
            [each for each in found if each["kind"] != "box" and ("typed" in each or not each["action"])]
        )

    def _changed_by(self, button: Data) -> set[str]:
        changes = button["changes"]
        changed = {name for name, value in changes.items() if self.params.get(name) != value}
        return (changed - INCIDENTAL) or {
            name for name, value in changes.items() if value is not None
        } - INCIDENTAL

    def _drawn(self, nodes: Sequence[Data | None]) -> list[Drawn]:
        return [Drawn(each) for each in map(self._allowed, nodes) if each]

    def _allowed(self, node: Data | None) -> Data | None:
        named = set(self.named)
        if not node or node["kind"] in ("anchor", "menu", "present", "history", "bookmark", "saved", "best"):
            return None
        if "typed" in node:
            return node if _setting_of_control(node["name"]) in named else None
        if node["kind"] == "button":
            is_a_way_back = set(node["changes"]) <= {"frame", "duel"} and node["changes"]
            changed = self._changed_by(node)
            return node if is_a_way_back or (changed and changed <= named and not node["replaces"]) else None
        if node["kind"] == "chart":
            handles = [each for each in node["handles"] if _settings_of_handle(each) <= named]
            return node | {
                "handles": handles,
                "areas": [each for each in node["areas"] if self._changed_by(each) <= named],
            }
        return node | {"children": list(map(self._allowed, node["children"]))} if "children" in node else node
