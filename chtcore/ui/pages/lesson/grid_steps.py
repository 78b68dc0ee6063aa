"""Build the steps in which the grid itself judges a search of the cabin."""

from functools import lru_cache

from chtcore.figures.numbers import number
from chtcore.handlers.names import handler_named
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.pages.lesson.scene import Scene
from chtcore.ui.parts.map.bare import map_chart
from chtcore.ui.parts.map.cabin_designs import F_RANGE, V_MAX
from chtcore.ui.parts.plane.duels import duels_chart
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.outcome import MOMENTS, ROUNDS, MapRun, play, typical, wins
from chtcore.ui.parts.runs.tracks import Marks, Track, run_player
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.steps import Phrase

CUTS = Choice("cuts", "The cuts", "fixed", {"fixed": "Stay put", "duels": "Follow the duels"}, buttons=True)
XI = Number("xi", "Tolerance ξ", 0.8, 0.01, 1, 0.01)
FIXED = f"alpha=1; beta=2; schedule=constant; f_range={F_RANGE:g}; v_max={V_MAX:g}"


def by_ranks(page: Page) -> Scene:
    """The line is not known yet, so where the ranks cancel, the smaller violation wins."""
    is_fixed = page[CUTS] == "fixed"
    return _scene(
        page, CUTS, f"{FIXED}; xi=0.8; wins=1:-1 2:-2" if is_fixed else "alpha=1; beta=2; cuts=duels"
    )


def by_the_line(page: Page) -> Scene:
    return _scene(page, XI, f"{FIXED}; xi={page[XI]}")


@lru_cache(32)
def _runs(method: str) -> list[MapRun]:
    return play(CABIN, handler_named(method))


def _scene(page: Page, setting: Choice | Number, method: str) -> Scene:
    words, runs = Words.common(), _runs(method)
    track = Track(CABIN, typical(runs), words)
    film = DuelFilm(CABIN, handler_named(method), track.run.seed, ROUNDS)

    def marks(moment: int) -> Marks:
        live = film.plane(min(MOMENTS[moment], track.run.rounds))
        return {"plane": live.marks(line_name="L" if setting is XI else None)}

    figures = [
        track.view(map_chart(CABIN, words, "cabin_map", ("walls", "roof")), "large square"),
        ChartView(duels_chart(names=("A", "B")), "large square main", bare=True, role="plane"),
    ]
    player = run_player(page, words, method, [track], marks, is_dragged=setting.name in page.params)
    values = {"wins": str(wins(runs)), "runs": str(len(runs)), "ending": Phrase(track.run.kind)}
    values["price"] = f"€{number(F_RANGE / V_MAX / page[XI], 2)}"
    return Scene(figures, [page.control(setting), player], values)
