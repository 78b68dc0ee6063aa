"""Work out the order of the lesson's screens, by the long way or by a short one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from chtcore.ui.kit.markup import link
from chtcore.ui.parts.words.steps import Chapter, Step


class Place(NamedTuple):
    """A chapter's recap is a screen of its own, which keeps the last step's figure."""

    chapter: Chapter
    step: Step
    is_recap: bool = False


def opening(chapter: Chapter) -> Place:
    return Place(chapter, chapter.steps[0])


def _screens(chapter: Chapter) -> list[Place]:
    recap = [Place(chapter, chapter.steps[-1], is_recap=True)] if chapter.recap else []
    return [*(Place(chapter, step) for step in chapter.steps), *recap]


@dataclass(frozen=True)
class Route:
    """A reader is `here`. Links remember whether they `went_short`, so that Back retraces their steps.

    They also remember the settings of the `tour`, if the reader came from there.
    """

    chapters: Sequence[Chapter]
    here: Place
    went_short: bool = False
    tour: str | None = None

    @property
    def long_way(self) -> list[Chapter]:
        return [each for each in self.chapters if not each.instead_of]

    def skipped_by(self, short_way: Chapter) -> list[Chapter]:
        return [each for each in self.chapters if each.name in short_way.instead_of]

    def neighbour(self, offset: int) -> Place | None:
        """Return the screen after this one for +1, or the one before for −1."""
        screens = [screen for each in self._way(self._is_short(self.here)) for screen in _screens(each)]
        at = screens.index(self.here) + offset
        return screens[at] if 0 <= at < len(screens) else None

    @property
    def fork(self) -> Chapter | None:
        """The short way that branches off after this screen, if one does."""
        if self.here == _screens(self.here.chapter)[-1]:
            way = self._way(is_short=True)
            after = way[way.index(self.here.chapter) + 1 :] if self.here.chapter in way else []
            if after and after[0].instead_of:
                return after[0]
        return None

    def address(self, screen: Place, settings: Mapping[str, str] | None = None) -> str:
        flags = {"recap": screen.is_recap, "short": self._is_short(screen)}
        kept = {name: text for name, text in (settings or {}).items() if name not in flags}
        if self.tour is not None:
            kept["tour"] = self.tour
        kept["step"] = screen.step.name
        return link("lesson", **kept, **{name: 1 for name, is_set in flags.items() if is_set})

    def _is_short(self, screen: Place) -> bool:
        if any(screen.chapter.name in each.instead_of for each in self.chapters):
            return False
        return self.went_short or bool(screen.chapter.instead_of or self.here.chapter.instead_of)

    def _way(self, is_short: bool) -> list[Chapter]:
        way = self.long_way
        if not is_short:
            return way
        for short_way in (each for each in self.chapters if each.instead_of):
            skipped = self.skipped_by(short_way)
            way = [short_way if each is skipped[0] else each for each in way if each not in skipped[1:]]
        return way
