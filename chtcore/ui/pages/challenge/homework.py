"""The challenge as homework: a student's name, their answers so far, and their pairs to rank by hand."""

from collections.abc import Sequence

from chtcore.figures.chart import Chart, dot, layout, lines, polygons, rectangle
from chtcore.figures.numbers import number, signed
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Plane
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Text, Whole
from chtcore.ui.parts.homework.levels import LEVELS
from chtcore.ui.parts.homework.pairs import GRID, PracticePair, exercise
from chtcore.ui.parts.homework.scoring import MOST_STARS, marked, score_of
from chtcore.ui.parts.homework.work import LONGEST_NAME, PAIRS, Settings, Work, plain_name, read_work
from chtcore.ui.parts.map.bare import bare_axis
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.screen import Screen

CLASS, STUDENT = (Text(name, name, "", longest=LONGEST_NAME) for name in ("class", "student"))
PAIR = Whole("pair", "pair", 1, 1, PAIRS)
PAIRS_LEVEL, ANSWERS = len(LEVELS) + 1, ("chi", "lam", "winner")


def _words() -> Words:
    return Words.read("homework.toml", "homework")


def read(page: Page) -> Work | None:
    """Return the student's work. Until they have given their name, ask for it."""
    words, group = _words(), page[CLASS]
    typed = Text("name", words("name"), "", longest=LONGEST_NAME)
    if page.action == "start" and plain_name(page[typed]):
        page.change({STUDENT.name: page[typed].strip(), typed.name: None})
    student = page[STUDENT]
    page.add(
        nodes.Saved(
            STUDENT.name, student, int(STUDENT.name in page.params), name=f"class {plain_name(group)}"
        )
    )
    if not plain_name(student):
        asking = nodes.box(
            "toolbar", page.control(typed), nodes.Button(words("start"), action="start", style="primary")
        )
        missing = nodes.plain(words("no_name"), "notice") if page.action == "start" else None
        title = nodes.heading(words("title", group=group), 1)
        page.add(nodes.box("stack asking", title, nodes.prose(words("lead")), asking, missing))
        return None
    try:
        return read_work(group, student, page.params.get("work", ""))
    except InputError:
        page.notice(words("damaged"))
        return Work(group, student)


def with_try(page: Page, work: Work, level: int, settings: Settings) -> Work:
    """Keep these settings if they do at least as well as the level's best so far."""
    tries = [settings, work.levels.get(level, settings)]
    scores = [score_of(level, work.instance(level), each) for each in tries]
    work = work.with_level(
        level, tries[(scores[1].stars, -scores[1].rounds) > (scores[0].stars, -scores[0].rounds)]
    )
    page.change({"work": work.text})
    return work


def _settings(work: Work) -> dict[str, str]:
    return {CLASS.name: work.group, STUDENT.name: work.student, "work": work.text}


def link_to(work: Work, level: int) -> str:
    """A level that has been tried opens on its best try."""
    best = {name: f"{value:.10g}" for name, value in work.levels.get(level, {}).items()}
    return link("challenge", **_settings(work), level=level, **best, **({"run": 1} if best else {}))


def star_texts(words: Words) -> Sequence[tuple[str, str]]:
    return [
        ("★" * n + "☆" * (MOST_STARS - n), words("stars", stars=n, most=MOST_STARS))
        for n in range(MOST_STARS + 1)
    ]


def header(work: Work, current: int) -> list[Node]:
    words, marks = _words(), marked(work)
    of_levels = Words.read("challenge.toml", "level1")

    def chip(level: int, label: str, seen: str, spoken: str) -> Node:
        score = nodes.Panel(
            [nodes.plain(seen, tag="span"), nodes.plain(spoken, "spoken", "span")], "best", "span"
        )
        return nodes.Anchor(
            [nodes.plain(label, tag="span"), score], link_to(work, level), current=level == current
        )

    chips = [
        chip(i, of_levels("level", number=i), *star_texts(of_levels)[stars])
        for i, stars in enumerate(marks.stars, start=1)
    ]
    chips.append(chip(PAIRS_LEVEL, words("pairs"), f"{marks.right_pairs}/{PAIRS}", ""))
    other = dict.fromkeys(["work", "level", "run", PAIR.name]) | {STUDENT.name: ""}
    whose = nodes.plain(
        words("whose", student=work.student, stars=sum(marks.stars), most=MOST_STARS * len(LEVELS))
    )
    return [
        nodes.Saved("work", work.text, work.count, name=f"work {work.owner}"),
        nodes.box(
            "row student",
            whose,
            nodes.Button(words("not_you"), other, style="bare"),
            nodes.CopyLink(words("hand_in"), _settings(work)),
        ),
        nodes.box("levels", *chips, tag="nav", label=of_levels("levels")),
    ]


def pairs(page: Page, work: Work) -> None:
    """Each pair can be answered once, since its working is then shown."""
    words, index = _words(), page[PAIR] - 1
    task = exercise(work.seed_of_pairs, index)
    options = [
        {str(rank): signed(rank) for rank in range(-most, most + 1)}
        for most in (GRID.alpha + 1, GRID.beta + 1)
    ]
    options.append({"-1": "x₁", "0": words("tie"), "1": "x₂"})
    questions = [
        Choice(name, words(name), "", each, buttons=True) for name, each in zip(ANSWERS, options, strict=True)
    ]
    given = [page[each] for each in questions]
    if page.action == "check" and all(given) and index not in work.pairs:
        chi, lam, winner = map(int, given)
        work = work.with_pair(index, (chi, lam, winner))
        page.change({"work": work.text})
    answer, cleared = work.pairs.get(index), dict.fromkeys(ANSWERS)
    steps = [
        nodes.Button(str(i + 1), cleared | {PAIR.name: i + 1}, style="quiet", pressed=i == index)
        for i in range(PAIRS)
    ]
    pair = nodes.prose(words("given", f1=task.f1, v1=task.v1, f2=task.f2, v2=task.v2), "result")
    controls = [nodes.box("row tight", *steps), pair, *(page.each(*questions) if answer is None else ())]
    said: list[Node] = []
    action: Node = (
        nodes.Button(words("check"), action="check", style="primary")
        if all(given)
        else nodes.plain(words("once"), "goal")
    )
    if answer:
        y, z = task.pair.y, task.pair.z
        ranks = {"chi": signed(GRID.y_rank(y)), "lam": signed(GRID.z_rank(z))}
        working = words(
            "working", y=number(y), z=number(z), **ranks, winner=options[2][str(task.pair.verdict)]
        )
        said = [nodes.prose(words(task.mistake(*answer) or "right"), "idea"), nodes.prose(working)]
        action = nodes.Button(words("next_pair"), cleared | {PAIR.name: index + 2}, style="primary")
        if index + 1 == PAIRS:
            action = nodes.plain(words("last_pair"), "goal")
    lead = words("pairs_lead", v_max=number(GRID.v_max), slope=number(GRID.slope))
    screen = Screen(lead, [_plane(words, task if answer else None)], controls, said, [action])
    page.add(*header(work, PAIRS_LEVEL), screen.node(words("pairs_title"), "pairs"))


def _plane(words: Words, task: PracticePair | None) -> Node:
    plane = Plane(1.05 * GRID.f_range, 2.1 * GRID.v_max)
    spans = (-plane.width, plane.width), (-plane.height, plane.height)
    traces = [
        polygons([rectangle(*spans[0], *spans[1])], colour("muted", 0.07)),
        lines(plane.verticals(GRID.y_cuts), colour("cost"), 1.5),
        lines(plane.horizontals(GRID.z_cuts), colour("violation"), 1.5),
        plane.axes(),
        *plane.line(GRID.slope),
        dot((task.pair.y, task.pair.z) if task else None, colour("ink"), size=15),
    ]
    across, up = (
        bare_axis(title, span, {side * cut: signed(side * cut) for cut in (0, *cuts) for side in (1, -1)})
        for title, span, cuts in zip(
            ("y = f₁ − f₂", "z = θ₁ − θ₂"), spans, (GRID.y_cuts, GRID.z_cuts), strict=True
        )
    )
    return ChartView(Chart("", words("plane"), traces, layout(across, up, l=52, r=4, t=4, b=42)), bare=True)
