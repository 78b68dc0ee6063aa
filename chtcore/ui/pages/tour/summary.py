"""Stop 9: three questions about a new problem, and then the reader's own tour in five pictures."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from chtcore.figures.chart import Chart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.tour import cliff, plane, ranking, rising
from chtcore.ui.pages.tour.exercises import BEND, BOARD, ISLANDS
from chtcore.ui.pages.tour.limits import runs_on
from chtcore.ui.pages.tour.schedule import schedule_chart
from chtcore.ui.pages.tour.searching import CHEAP, cabin_run
from chtcore.ui.pages.tour.visit import FIRST, LAST, PART, Visit
from chtcore.ui.parts.map.bare import map_chart, without_words
from chtcore.ui.parts.runs.exercises import CABIN, Exercise
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import MOMENTS, MapRun, commonest_failure, play, typical
from chtcore.ui.parts.runs.tracks import Track, run_player
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.questions import option_buttons
from chtcore.ui.parts.words.screen import Screen

GOOD, DEAR = 50, 20_000  # euros for a centimetre of bend
MICROMETRES = 10_000  # in a centimetre


class Question(NamedTuple):
    """The map shows a run at the price `before`, and then at the price that each answer leads to."""

    before: float | None
    after: dict[str, float]
    right: str


QUESTIONS = [
    Question(DEAR, {"raise": 100 * DEAR, "lower": GOOD}, "lower"),
    Question(None, {"low": 10, "middle": GOOD, "high": DEAR}, "middle"),
    Question(GOOD, dict.fromkeys(("same", "outside", "stuck"), GOOD * MICROMETRES), "stuck"),
]


@cache
def board_run(price: float) -> MapRun:
    return typical(play(BOARD, Judge(price), range(1, 6)))


def what_you_now_know(visit: Visit) -> Screen:
    part = visit.page[PART]
    return _ask(visit, part) if part <= len(QUESTIONS) else _summary(visit)


def _ask(visit: Visit, part: int) -> Screen:
    page, words, question = visit.page, visit.words, QUESTIONS[part - 1]
    labels = {
        name: words(f"q{part}_{name}", price=words.euros(price)) for name, price in question.after.items()
    }
    answer = Choice("answer", "answer", "", labels)
    given = page[answer]
    price = question.after[given] if given else question.before
    chart = map_chart(BOARD, words, "board_map", ("width", "thickness"))
    track = Track(BOARD, board_run(price or GOOD), words if given else None)
    film = run_player(page, words, (part, given), [track]) if price else None
    figure = [track.view(chart) if price else track.still(chart), film]
    values = {"bend": BEND, "cliff": words.euros(round(BOARD.multipliers[0])), "price": words.euros(GOOD)}
    is_right = given == question.right
    verdict = (
        f"**{words('right' if is_right else 'wrong')}** {words(f'q{part}_{given}_why', **values)}"
        if given
        else ""
    )
    onward = visit.button(
        "next_question" if part < len(QUESTIONS) else "sum_up", {PART.name: part + 1, answer.name: None}
    )
    is_mended = is_right and question.before == DEAR  # the map no longer shows the search that failed
    return Screen(
        words("q1_mended" if is_mended else f"q{part}", **values),
        figure,
        [nodes.box("options", *option_buttons(answer, given, right=question.right))],
        [nodes.prose(verdict, "idea")],
        [onward if is_right else None],
    )


def _summary(visit: Visit) -> Screen:
    page, words = visit.page, visit.words
    own = cabin_run(visit.price)
    failed = cabin_run(CHEAP) if own.is_won else own
    height = plane.height_for(visit.picks, visit.price)
    at_plane, at_cliff, at_rise = (visit.words_of(stop) for stop in (6, 4, 5))
    marks = [*plane.judge_marks(visit.price, height), *plane.pick_marks(visit.picks, visit.price, 8)]
    by_ranks = words.of("ranks")
    is_rising = page[FIRST] < rising.CLIFF <= page[LAST]
    judge = Judge(page[FIRST], page[LAST]) if is_rising else rising.RISING
    pictures = {
        "price": _small(plane.plane_chart(at_plane, height), marks),
        "failures": _small_map(CABIN, failed, words, "cabin_map"),
        "cliff": _small(
            cliff.sweep_chart(at_cliff),
            [*cliff.sweep_marks(size=3), *cliff.guess_marks(at_cliff, page[visit.guess])],
        ),
        "rising": _small(schedule_chart(at_rise, judge, rising.PRICES, rising.CLIFF), []),
        "ranks": _small(ranking.quadrant_chart(by_ranks), ranking.quadrant_marks(ranking.first_duels())),
        "pi": _small_map(
            ISLANDS, commonest_failure(runs_on("islands", True)), visit.words_of(7), "islands_map"
        ),
    }
    phrases = {name: f"point_{name}" for name in pictures} | {"price": visit.own("point_price")}
    rows = [
        nodes.box("point", picture, nodes.prose(words(phrases[name], price=words.euros(visit.price))))
        for name, picture in pictures.items()
    ]
    ways = [nodes.anchor(link(name), words(f"to_{name}"), "button") for name in ("playground", "problem")]
    challenge = nodes.anchor(link("challenge"), words("to_challenge"), "button primary onward")
    points, said = nodes.box("points", *rows, name="points"), [nodes.prose(words("handover"), "handover")]
    return Screen(words("lead"), [points], said=said, actions=[*ways, challenge], style="summary")


def _small_map(exercise: Exercise, run: MapRun, words: Words, description: str) -> Node:
    track, chart = Track(exercise, run, None), map_chart(exercise, words, description)
    return _small(chart, [*track.view(chart).marks, *track.state(len(MOMENTS)).marks])


def _small(chart: Chart, marks: Sequence[Mapping[str, Any]]) -> Node:
    wordless = [each for each in marks if "text" not in each]
    return ChartView(without_words(chart), "small-picture", marks=wordless, bare=True)
