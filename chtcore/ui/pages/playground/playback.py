"""Play one run on the map and on the plane together, or show one of its duels on both."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Trace
from chtcore.figures.numbers import number
from chtcore.handlers import Pi
from chtcore.handlers.registry import technique_of
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame, Handle
from chtcore.ui.kit.language import spoken
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.pages.playground import figures, technique
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.form import PAUSED, Form
from chtcore.ui.pages.playground.handles import handles_of
from chtcore.ui.parts.map.bare import designs, label, mark, star
from chtcore.ui.parts.plane.duels import WINDOW, LivePlane, duels_chart
from chtcore.ui.parts.runs.outcome import MOMENTS
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.runs.tracks import Track
from chtcore.ui.parts.words.phrases import Words

FRAME = Whole("frame", "Frame", len(MOMENTS), 0, len(MOMENTS))
DUEL = Whole("duel", "Duel", 0, 0, 40)
MOST_STARS, FRAMES_IN_A_REPLY = 8, 6


@dataclass(frozen=True, eq=False)
class Playback:
    """While a handle `is_moving`, the magnifier is left out, since it would hide the map."""

    page: Page
    words: Words
    form: Form
    own: SeedRuns
    is_moving: bool

    @cached_property
    def first(self) -> LivePlane:
        return self.own.film(1).plane(1)

    @cached_property
    def _stars(self) -> np.ndarray:
        """The best places, beginning with the one near which the run ends."""
        run, places = self.own.shown, self.own.best.places
        end = np.median(run.places[run.last_moment], axis=0)
        return places[np.hypot(*(places - end).T).argsort()[:MOST_STARS]]

    @cached_property
    def _handles(self) -> list[Handle]:
        if self.form.mistake:
            return []
        end = np.median(self.own.shown.places[self.own.shown.last_moment], axis=0)
        return list(handles_of(self.form.drawing, np.vstack([self._stars, end]), self.words))

    @cached_property
    def _track(self) -> Track:
        stars, marked = self._stars, [each.at for each in self._handles]
        if not len(stars):
            return Track(self.form.drawing.around(np.zeros(2), marked), self.own.shown, None, star_size=0)
        problem = self.form.drawing.around(stars[0], marked)
        return Track(problem, self.own.shown, self.words, may_magnify=not self.is_moving)

    def views(self) -> tuple[Node, Node, Node]:
        """Return the map, the plane, and under them the player or the story of a duel."""
        page, words, form, run = self.page, self.words, self.form, self.own.shown
        chart = figures.map_chart(form.drawing, words("map"), self._handles)
        on_map = replace(self._track.view(chart, "main"), handles=self._handles)
        cells = technique.cell_areas(self.first, words)
        on_plane = ChartView(
            duels_chart(maximize=form.drawing.problem.maximize),
            handles=list(technique.plane_handles(self.first, self.own.method, words)),
            areas=[replace(area, changes=form.with_method(name)) for area, name in cells],
            bare=True,
            role="plane",
            picks=DUEL.name,
        )
        if page[DUEL]:
            return self._duel(on_map, on_plane, page[DUEL] - 1)
        is_changed = bool(page.params) and not page.is_opening
        identity = dict(form.fields), self.own.method, run.seed, bool(page.params)
        most = FRAMES_IN_A_REPLY if is_changed else None
        player = brief_player(
            page, words, identity, self._frame, run.last_moment + 1, is_dragged=is_changed, most=most
        )
        return on_map, on_plane, replace(player, setting=FRAME.name)

    def _generation(self, moment: int) -> int:
        """In the end the plane returns to the first duels, where its handles are."""
        return max(MOMENTS[moment], 1) if moment < self.own.shown.last_moment else 1

    def _plane(self, generation: int) -> LivePlane:
        return self.first if generation == 1 else self.own.film(self.own.shown.rounds).plane(generation)

    def _frame(self, moment: int) -> Frame:
        state, generation = self._track.state(moment), self._generation(moment)
        marks = [*state.marks, *map(star, self._stars[1:])]
        if not self.page.params and self._handles:
            marks.append(label(self._handles[1].at, self.words("hint"), "ink", 40, "bottom center"))
        plane = ChartState(self._plane_marks(self._plane(generation), generation))
        clock = self.words("generation", number=min(MOMENTS[moment], self.own.shown.rounds))
        return Frame(clock, {"map": replace(state, marks=marks), "plane": plane})

    def _plane_marks(self, live: LivePlane, generation: int) -> list[Trace]:
        handler = live.handler
        text = self.words("duels_of", number=generation) if generation > 1 else self.words("first_duels")
        note = label((-1.04, 1.3), text, "muted", 6, "bottom right", 12)
        if type(handler) is not Pi:
            # In a grid, L decides only the cells that it parts, where the colours show it.
            return [*live.marks(line_name=None if live.cells else "L"), note]
        if handler.samples or handler.f_range:
            price = figures.priced(self.words, handler.xi, live.spans[0] / live.spans[1])
            return [*live.marks(line_name=""), label((-1, -1), price, "ink", 8, "top right", 14), note]
        f_range, v_max = self.form.drawing.landscape.scales
        true_slope = handler.xi * v_max / f_range * live.spans[0] / live.spans[1]
        return [*live.marks(line_name=""), *WINDOW.line(true_slope, "L", is_guess=True), note]

    def _reason(self, live: LivePlane, index: int) -> str:
        duel, words = live.duels.duel(index), self.words
        if np.isinf(duel[1::2]).any():
            return words("undefined_loses")
        text, compared = technique_of(live.handler).explain(live.handler, duel)
        said = [spoken.get().message(f"{text}.")]
        if compared is not None:
            first, second = (number(each, digits_to_tell_apart(compared, 3, 17)) for each in compared)
            is_negated = self.form.drawing.problem.maximize and compared != duel[1::2]
            said.append(words("against_negated" if is_negated else "against", first=first, second=second))
        return " ".join(said)

    def _duel(self, on_map: ChartView, on_plane: ChartView, index: int) -> tuple[Node, Node, Node]:
        words, drawing, generation = self.words, self.form.drawing, self._generation(self.page[FRAME])
        live, pair = self._plane(generation), self.own.film(generation).pair(generation)
        trials, parents = (pair[..., :2] - drawing.sheet.low) / drawing.sheet.size
        marks = [designs(parents, opacity=0.25), *map(star, self._stars)]
        for place, name, hue, side in (
            (trials[index], "trial", "first", "top"),
            (parents[index], "parent", "second", "bottom"),
        ):
            marks += [mark(place, hue, "circle", 15), label(place, words(name), hue, 20, f"{side} center")]
        chosen = self._plane_marks(live, generation) + live.chosen(index, words("this_duel"))
        winner = words("trial_wins" if live.duels.first_wins[index] else "parent_wins")
        reason = self._reason(live, index)
        story = nodes.readout(
            nodes.prose(f"{winner} {reason}"), nodes.Button(words("back"), PAUSED), style="story"
        )
        return (
            replace(on_map, marks=marks, role=""),
            replace(on_plane, marks=chosen, role="", handles=()),
            story,
        )
