"""Make the player that every page uses. A reply carries only the frames that the browser lacks."""

import zlib
from collections.abc import Callable
from dataclasses import replace

from chtcore.ui.kit.charts import Brief, Frame, Player
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.parts.words.phrases import Words

WAITING = "Preparing the optimiser…"
RATE = 8  # frames a second
REST = 0.7  # seconds for which a dragged setting must stand still before its run is replayed


def digest(identity: object) -> str:
    return f"{zlib.crc32(repr(identity).encode()):08x}"


def player(
    page: Page,
    identity: object,
    frame: Callable[[int], Frame | str],
    count: int,
    setting: Whole | None = None,
    is_lazy: bool = True,
    expected: int | None = None,
    most: int | None = None,
) -> Player:
    """Play `count` frames. The browser starts afresh when `identity` changes.

    `setting` keeps the frame on show in the link. A lazy player is sent only its last frame until it is
    played. `expected` is how many frames there will be, if they are still being made. A reply has at
    `most` so many, so that it never holds up a drag.
    """
    name, link_name = digest(identity), setting.name if setting else ""
    if setting:
        page[setting]  # reading it gives a notice if the link's frame is no number
    held = page.frames_held(name)
    first = min(held or 0, count)
    is_wanted = not is_lazy or held is not None or link_name in page.params
    frames = [frame(i) for i in range(first, count)[:most]] if is_wanted else []
    poster = frame(count - 1) if first < count and expected is None else None
    total = count if expected is None else None
    return Player(name, link_name, first, frames, expected or count, total, poster, WAITING)


def brief_player(
    page: Page,
    words: Words,
    identity: object,
    frame: Callable[[int], Frame | str],
    count: int,
    rate: float = RATE,
    is_dragged: bool = False,
    loops: bool = False,
    most: int | None = None,
) -> Player:
    """Play at once, with one button. While a setting `is_dragged`, a reply carries only the last frame."""
    labels = {each: words(each.lower()) for each in ("Play", "Pause", "Replay", "Moment")}
    made = player(page, (words.section, identity), frame, count, is_lazy=is_dragged, most=most)
    return replace(made, autoplay=True, brief=Brief(labels, rate, REST if is_dragged else 0, loops))
