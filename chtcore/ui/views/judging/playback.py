"""Play runs on their maps."""

import zlib
from collections.abc import Callable, Mapping, Sequence

from chtcore.figures.chart import Trace
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import Brief, ChartState, Frame, Player
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.views.judging.outcome import MOMENTS, Outcome
from chtcore.ui.views.judging.words import Words

RATE = 8  # moments a second
REST = 0.7  # seconds for which a dragged setting must stand before its run is replayed

Marks = Mapping[str, Sequence[Trace]]  # by each chart's role


def player(
    page: Page,
    words: Words,
    identity: object,
    frame: Callable[[int], Frame],
    count: int,
    rate: float = RATE,
    is_dragged: bool = False,
    loops: bool = False,
) -> Player:
    """Play at once. While a setting `is_dragged`, show only the end, which is all that a reply then carries."""
    name = f"{zlib.crc32(repr((words.section, identity)).encode()):08x}"
    first = page.frames_held(name)
    frames = [] if is_dragged and first is None else [frame(i) for i in range(first or 0, count)]
    labels = {each: words(each.lower()) for each in ("Play", "Pause", "Replay", "Moment")}
    brief = Brief(labels, rate, REST * is_dragged, loops)
    return Player(
        name, "", first or 0, frames, count, count, "", frame(count - 1), autoplay=True, brief=brief
    )


def run_player(
    page: Page,
    words: Words,
    identity: object,
    outcomes: Sequence[Outcome],
    marks: Callable[[int], Marks],
    ending: Node | None = None,
    is_dragged: bool = False,
    loops: bool = False,
) -> Player:
    """Play until the last of these runs has ended. The `ending` then fills the box of that role."""
    last = max(each.last_moment for each in outcomes)

    def frame(moment: int) -> Frame:
        charts = {role: ChartState(traces, glides=True) for role, traces in marks(moment).items()}
        clock = words("round", round=min(MOMENTS[moment], max(each.rounds for each in outcomes)))
        return Frame(clock, charts, {"ending": ending} if ending and moment == last else {})

    return player(page, words, identity, frame, last + 1, is_dragged=is_dragged, loops=loops)


def ending_box() -> Node:
    return nodes.Box([], "ending", is_live=True, role="ending")


def tally(words: Words, outcomes: Sequence[Outcome], text: str = "") -> Node:
    """Show a mark for each run, filled if it found the star, and say how many did."""
    count = sum(each.is_won for each in outcomes)
    marks = [nodes.Box([], "won" if i < count else "", "i") for i in range(len(outcomes))]
    text = text or words("tally", wins=count, runs=len(outcomes))
    return nodes.box("tally", nodes.Box(marks, "marks"), nodes.prose(text))
