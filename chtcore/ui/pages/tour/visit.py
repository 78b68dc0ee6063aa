"""What every stop knows of its reader, and the bar of stops above it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Changes, Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number, Setting, Whole
from chtcore.ui.pages.tour.duels import BORROWED, HIGHEST, LOWEST, PICKS, SAVINGS, price_of
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

FILE, STOPS = "tour.toml", 9
STOP = Whole("stop", "stop", 1, 1, STOPS)
PART = Whole("part", "part", 1, 1, 4)  # some stops have several screens
FIRST, LAST = (Number(name, name, 1, 0.1, 100_000) for name in ("first", "last"))
CARRIED: list[Setting[Any]] = [PICKS, FIRST, LAST]  # links keep these for later stops to show


@dataclass
class Visit:
    """This is one reader at one stop."""

    page: Page
    stop: int
    title: str = "title"  # the name of its phrase

    @cached_property
    def words(self) -> Words:
        return Words.read(FILE, f"stop{self.stop}")

    def words_of(self, stop: int) -> Words:
        return self.words.of(f"stop{stop}")

    def title_of(self, stop: int) -> str:
        return (self.words.of("ranks") if stop == 6 else self.words_of(stop))("title")

    @property
    def has_chosen(self) -> bool:
        return len(self.page[PICKS]) == len(SAVINGS)

    @property
    def picks(self) -> str:
        return self.page[PICKS] if self.has_chosen else BORROWED

    @property
    def price(self) -> float:
        return price_of(self.picks)

    @property
    def guess(self) -> Number:
        return Number("guess", "guess", self.price, LOWEST, HIGHEST)

    @cached_property
    def _carried(self) -> dict[str, str]:
        is_set = (each for each in (*CARRIED, self.guess) if self.page[each] != each.default)
        return {each.name: each.text(self.page[each]) for each in is_set}

    def link(self, stop: int) -> str:
        return link("tour", stop=stop, **self._carried)

    def onward(self, stop: int | None = None) -> Node:
        return nodes.anchor(self.link(stop or self.stop + 1), self.words("next"), "button primary onward")

    def button(self, phrase: str, changes: Changes, style: str = "primary", glides: bool = False) -> Node:
        return nodes.Button(self.words(phrase), changes, style=style, glides=glides)

    def result(self, phrase: str, /, **values: object) -> Node:
        return nodes.prose(self.words(phrase, **values), "result")

    def idea(self, phrase: str = "idea", /, **values: object) -> Node:
        return nodes.prose(self.words(phrase, **values), "idea")

    def own(self, phrase: str) -> str:
        """Return the name of a phrase about the reader's own judge, or of its like for a borrowed one."""
        return phrase if self.has_chosen else f"{phrase}_borrowed"

    def borrowing(self) -> str:
        """Tell a reader who has skipped the duels whose judge this is."""
        if self.has_chosen:
            return ""
        return self.words("borrowed", price=self.words.euros(self.price), link=self.link(1)) + " "

    def layout(self, screen: Screen) -> list[Node]:
        words = self.words
        lesson = link(
            "lesson", step=words("lesson_step"), tour=urlencode({STOP.name: self.stop} | self.page.params)
        )
        screen = replace(screen, actions=[*screen.actions, nodes.anchor(lesson, words("lesson"), "more")])
        carried = [each.name for each in (*CARRIED, self.guess)]
        bookmark = nodes.Bookmark(words("carry_on"), carried, name=f"stop-{self.stop}")
        return [self._progress(), bookmark, screen.node(words(self.title), f"stop-{self.stop}")]

    def _progress(self) -> Node:
        def step(stop: int) -> Node:
            name = nodes.plain(f"{stop}. {self.title_of(stop)}", "spoken", "span")
            style = "done" if stop < self.stop else ""
            return nodes.Anchor([name], self.link(stop), style, stop == self.stop)

        count = nodes.plain(self.words("progress", stop=self.stop, stops=STOPS), "small", "span")
        back, onward = (
            self.link(each) if 1 <= each <= STOPS else "" for each in (self.stop - 1, self.stop + 1)
        )
        present = nodes.Present(back, onward, self.words("present"), self.words("leave"))
        return nodes.box(
            "stops", *map(step, range(1, STOPS + 1)), count, present, tag="nav", label=self.words("stops")
        )
