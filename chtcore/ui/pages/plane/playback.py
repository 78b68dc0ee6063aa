"""Play the duels of a grid's median run, above its tally."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from chtcore.handlers.names import handler_named
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.plane.tallies import generations_for
from chtcore.ui.parts.choosing.problems import Chosen
from chtcore.ui.parts.plane.duels import duels_chart
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, SEEDS
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import tally_of
from chtcore.ui.parts.words.phrases import Words


@lru_cache(100)
def _shared_frames(code: str, method: str) -> dict[int, str]:
    """A class's readers share the frames. They are kept as JSON, which takes far less memory."""
    return {}


def typical_run(page: Page, chosen: Chosen, method: str, firsts: Floats) -> tuple[Node, Node]:
    """Return the run, and a still of it. That stands in during a drag, which playing would slow."""
    problem, frames = chosen.problem, _shared_frames(chosen.code, method)
    solved, generations = firsts[firsts < np.inf], generations_for(problem)
    middle = int(np.argsort(firsts, kind="stable")[len(firsts) // 2])
    last = max(int(min(firsts[middle], generations)), 1)
    film = DuelFilm(problem, handler_named(method), SEEDS[middle], generations, last)
    shown = sorted({max(round(last * moment / ROUNDS), 1) for moment in MOMENTS})

    def frame(index: int) -> str:
        if index not in frames:
            duels = ChartState(film.plane(shown[index]).marks())
            frames[index] = Frame(f"Generation {shown[index]}", {"duels": duels}).encoded()
        return frames[index]

    text = f"**{len(solved)} of {len(firsts)}** runs find the optimum"
    if len(solved):
        text += f", in {np.median(solved):.0f} generations at the median"
    plane = ChartView(
        duels_chart("This grid judging a search", problem.maximize), "live-duels", bare=True, role="duels"
    )
    identity, result = (method, chosen.code), tally_of(len(solved), len(firsts), text + ".")
    player = brief_player(page, Words.common(), identity, frame, len(shown), is_dragged=not page.is_opening)
    still = replace(player, id="still", first=0, frames=[], poster=frame(len(shown) - 1), autoplay=False)
    return nodes.box("stack", plane, player, result), nodes.box("stack stale", plane, still, result)
