"""Let the reader judge pairs by hand, and check each step."""

from dataclasses import replace

from chtcore.figures.numbers import number, operand, signed
from chtcore.figures.plane import Layers, plane_chart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Text, Whole, as_number
from chtcore.ui.pages.lesson.scene import WINNER, Scene, is_revealed
from chtcore.ui.parts.homework.pairs import GRID, KINDS, Calculation, PracticePair, exercise
from chtcore.ui.parts.plane.pair import fixed_plane
from chtcore.ui.parts.words.questions import ANSWER, ask

WORK = (ANSWER, *(f"my_{step.name}" for step in PracticePair(0, 0, 0, 0).steps))
SET = Whole(
    "seed", "Set", 1, help="The same number gives a whole class the same pairs.", clears=(*WORK, "pair")
)
PAIR = Choice(
    "pair", "Pair", "1", {str(i + 1): str(i + 1) for i in range(len(KINDS))}, buttons=True, clears=WORK
)
WHICH = Choice(ANSWER, "Which is better?", "", {"x1": "x₁", "x2": "x₂", "tie": "A tie"})


def scene(page: Page) -> Scene:
    index = int(page[PAIR]) - 1
    task = exercise(page[SET], index)
    pair, steps = task.pair, task.steps
    done = next((i for i, step in enumerate(steps) if _typed(page, step) != step.value), len(steps))
    values = {
        "f_range": f"{GRID.f_range:g}",
        "v_max": f"{GRID.v_max:g}",
        "xi": f"{GRID.xi:g}",
        "slope": number(GRID.slope),
        "y_cut": number(GRID.y_cuts[0]),
        "z_cuts": " and ".join(map(number, GRID.z_cuts)),
    }
    given = nodes.prose(
        f"[x₁]{{first}} has f = **{task.f1}** and ϑ = **{task.v1}**. [x₂]{{second}} has f = **{task.f2}** and"
        f" ϑ = **{task.v2}**."
    )
    worked = nodes.box("", *(nodes.plain(f"✓ {step.working}") for step in steps[:done]))
    current = _verdict_question(page, task) if done == len(steps) else _step_node(page, steps[done])
    is_finished = done == len(steps) and is_revealed(page)
    onward = {**dict.fromkeys(WORK), PAIR.name: (index + 1) % len(KINDS) + 1}
    next_pair = nodes.box("row", nodes.Button("Next pair", onward)) if is_finished else None
    work = nodes.box("stack", given, worked, current, next_pair)

    layers = Layers(phi=done == len(steps), line=is_finished)
    figure = plane_chart(pair.scales, "verdict" if is_finished else "blank", layers=layers)
    return Scene([fixed_plane(figure, pair if done >= 2 else None)], page.each(PAIR, SET), values, task=work)


def _field(step: Calculation) -> Text:
    return Text(f"my_{step.name}", f"What is {step.label}?", "", longest=40, placeholder="Type a number")


def _typed(page: Page, step: Calculation) -> float | str:
    return as_number(page[_field(step)])


def _step_node(page: Page, step: Calculation) -> Node:
    typed = _typed(page, step)
    feedback = "" if typed in ("", "-", "+", "−") else f"**✗ Not yet.** {step.diagnosis(typed)}"
    show = nodes.Button("Just show me", {_field(step).name: f"{step.value:g}"}, style="bare")
    field = replace(page.control(_field(step)), focus=step.name != "y")
    entry = nodes.box("toolbar", field, show)
    return nodes.readout(entry, nodes.prose(feedback, "feedback"), style="question")


def _verdict_question(page: Page, task: PracticePair) -> Node:
    pair, explanation = task.pair, task.pair.reason
    if GRID.phi(pair.y, pair.z) == 0:
        height = signed(pair.z + GRID.slope * pair.y)
        explanation += f" z + e·y = {number(pair.z)} + {number(GRID.slope)} · {operand(pair.y)} = {height}."
    return ask(page, WHICH, WINNER[pair.verdict], lambda _: explanation)
