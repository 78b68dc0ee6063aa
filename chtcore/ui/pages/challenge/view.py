"""Draw a level: its settings, its map, and after a run the score and what went wrong."""

from dataclasses import replace
from typing import Any

from chtcore.figures.numbers import two_digits
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number, Setting, Toggle, Whole
from chtcore.ui.pages.challenge import homework
from chtcore.ui.pages.challenge.advice import diagnosis
from chtcore.ui.parts.homework.levels import LEVELS, PRICES, RUNS, Instance, Level, exercises_of
from chtcore.ui.parts.homework.scoring import (
    DEFAULTS,
    MOST_STARS,
    WINS_FOR_STARS,
    Score,
    par_against,
    rivals_rounds,
    runs_of,
)
from chtcore.ui.parts.homework.work import Work
from chtcore.ui.parts.map.bare import map_chart
from chtcore.ui.parts.runs.outcome import failure_or_typical, typical, wins
from chtcore.ui.parts.runs.tracks import Track, run_player, tally
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

FILE = "challenge.toml"
LEVEL = Whole("level", "level", 1, 1, len(LEVELS))
IS_RUN = Toggle("run", "run", False)


def draw(page: Page) -> None:
    if not page[homework.CLASS].strip():
        _level(page, page[LEVEL], None)
    elif work := homework.read(page):
        number = page[replace(LEVEL, high=homework.PAIRS_LEVEL)]
        if number == homework.PAIRS_LEVEL:
            homework.pairs(page, work)
        else:
            _level(page, number, work)


def _level(page: Page, number: int, work: Work | None) -> None:
    """With `work`, the level is a student's homework."""
    level, words = LEVELS[number - 1], Words.read(FILE, f"level{number}")
    seed_setting = Whole("seed", words("seed"), 1, 1, 10**6, help=words("seed_help"), clears=(IS_RUN.name,))
    instance = work.instance(number) if work else Instance(page[seed_setting])
    settings = _settings(level, words)
    values = {each.name: page[each] for each in settings}
    is_unclear = any(map(page.is_unclear, [seed_setting, *settings]))
    if is_unclear:
        page.change({IS_RUN.name: None})
    is_run = page[IS_RUN]
    # A result is the reader's own only if they ran it here. Otherwise it may be somebody's hand-in.
    if page.action == "run" and is_run:
        page.keep("own run", (number, instance, values))
        work = work and homework.with_try(page, work, number, values)
    is_own = page.kept("own run") == (number, instance, values)

    # Without a run the map shows the first designs, which no setting changes.
    runs = runs_of(number, instance, tuple(values.items()) if is_run else ())
    par, waiting = _par(page, number, instance, words) if is_run else (level.par, None)
    score = Score(runs, par) if is_run and par else None
    is_cleared = score is not None and score.stars == MOST_STARS
    shown = typical(runs) if is_cleared else failure_or_typical(runs)
    exercise = exercises_of(number, instance)[runs.index(shown)]
    track, chart = Track(exercise, shown, words, magnified=level.magnified), map_chart(exercise, words, "map")

    said: list[Node | None]
    if is_run:
        figure = [track.view(chart), run_player(page, words, (instance, values), [track])]
        said = [_stars(words, score) if score else waiting, tally(words, runs)]
        action: Node = nodes.plain(words("again"), "goal")
    else:
        figure = [track.still(chart), nodes.box("no-player")]
        goal = words("goal" if level.par else "goal_rival", wins=WINS_FOR_STARS[-1], runs=RUNS, par=level.par)
        said = [nodes.prose(goal, "goal")]
        action = nodes.Button(words("run", runs=RUNS), {IS_RUN.name: 1}, action="run", style="primary")
    if is_unclear:
        action = nodes.plain(words("mend"), "goal")
    if is_cleared:
        critical_price = words.euros(two_digits(exercise.multipliers[0]))
        said.append(nodes.prose(words("cleared", cliff=critical_price), "idea"))
        action = _onward(words, number, instance.seed, work)
    elif score:
        said.append(nodes.prose(diagnosis(words, number, instance, values, score), "idea"))
    if score and score.stars and not is_own and not work:
        said.append(nodes.plain(words("from_link"), "small"))

    to_teachers = nodes.anchor(link("teachers"), words("to_teachers"), "button")
    other_seeds = nodes.fold(
        words("for_class"), nodes.box("toolbar", page.control(seed_setting), to_teachers)
    )
    screen = Screen(
        words("lead"), figure, page.each(*settings), said, [action, None if work else other_seeds]
    )
    if work:
        page.add(*homework.header(work, number))
    else:
        page.add(_levels(words, number, instance.seed, score.stars if score and is_own else 0))
        page.add(nodes.plain(words("own_stars", seed=instance.seed), "small") if instance.seed != 1 else None)
    page.add(screen.node(words("title"), f"level-{number}"))


def _onward(words: Words, number: int, seed: int, work: Work | None) -> Node:
    address, text = link("challenge", level=number + 1, seed=seed), words("next")
    if work:
        address, text = homework.link_to(work, number + 1), words.of("level1")("next")
    elif number == len(LEVELS):
        address = link("problem")
    return nodes.anchor(address, text, "button primary onward")


def _settings(level: Level, words: Words) -> list[Setting[Any]]:
    clears = (IS_RUN.name,)
    return [
        Toggle(name, words(name), True, clears=clears)
        if isinstance(DEFAULTS[name], bool)
        else Number(name, words(name), DEFAULTS[name], *PRICES, log=True, clears=clears)
        for name in level.settings
    ]


def _par(page: Page, number: int, instance: Instance, words: Words) -> tuple[int | None, Node | None]:
    """Return the par, or while `critical` still races for it, how far that has got."""
    if (par := LEVELS[number - 1].par) is not None:
        return par, None
    job = page.job((number, instance), lambda: rivals_rounds(number, instance))
    if job.done:
        return par_against(job.items), None
    page.ask_again()
    return None, nodes.ProgressBar(len(job.items) / RUNS, words("rival_runs", done=len(job.items), runs=RUNS))


def _stars(words: Words, score: Score) -> Node:
    seen, spoken = homework.star_texts(words)[score.stars]
    stars = nodes.Panel([nodes.plain(seen, tag="span"), nodes.plain(spoken, "spoken", "span")], "stars")
    rounds = words("rounds" if wins(score.runs) else "only_par", rounds=score.rounds, par=score.par)
    return nodes.box("score", stars, nodes.prose(rounds))


def _levels(words: Words, current: int, seed: int, stars: int) -> Node:
    def chip(number: int) -> Node:
        earned = stars if number == current else 0
        best = nodes.HighScore(earned, homework.star_texts(words), name=f"challenge-{seed}-{number}")
        label = nodes.plain(words("level", number=number), tag="span")
        address = link("challenge", level=number, seed=seed)
        return nodes.Anchor([label, best], address, current=number == current)

    return nodes.box("levels", *map(chip, range(1, len(LEVELS) + 1)), tag="nav", label=words("levels"))
