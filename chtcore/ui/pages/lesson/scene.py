"""A scene is what Python adds to a step's words: figures, controls, numbers, and the right answer."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from chtcore.method import GuessedScales
from chtcore.support.checks import InputError
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.parts.words.questions import ANSWER, ask
from chtcore.ui.parts.words.steps import Step

WINNER = {-1: "x1", 1: "x2", 0: "tie"}
SIDES = {-1: "below", 0: "on", 1: "above"}

Values = Mapping[str, str]


@dataclass(frozen=True)
class Scene:
    """`values` fill the placeholders. `asked` and `answered` replace some in the prompt and feedback.

    `correct` names the right option, where that can be computed. While it `is_pending`, it is being worked
    out. An answer clears the settings in `resets`, and the scene gives those settings other defaults for each
    answer, since a link may hold an answer and nothing else. A `task` takes the place of the question.
    """

    figures: Sequence[Node]
    controls: Sequence[Node | None] = ()
    values: Values = field(default_factory=dict)
    correct: str | None = None
    resets: Sequence[str] = ()
    asked: Values = field(default_factory=dict)
    answered: Values = field(default_factory=dict)
    is_pending: bool = False
    task: Node | None = None


def is_revealed(page: Page) -> bool:
    return ANSWER in page.params


def is_untouched(page: Page) -> bool:
    """Return whether the step is as it opens. Any other setting is an answer, a recap or a moved figure."""
    return page.params.keys() <= {"step", "short", "tour"}


def strictness(scales: GuessedScales) -> str:
    """Name the option that says what guessed scales do to the slope."""
    if math.isclose(scales.slope, scales.grid.slope, rel_tol=1e-5):
        return "same"
    return "strict" if scales.slope < scales.grid.slope else "lax"


def jump_in_z(change: float, v_max: float) -> str:
    """Name the option that says which way z jumps, if it does."""
    if abs(change) < v_max / 2:
        return "same"
    return "down" if change < 0 else "up"


def question(page: Page, step: Step, scene: Scene) -> Node | None:
    """Ask the step's question. A wrong answer gets feedback of its own, and the reader may try again."""
    if not step.prompt:
        return None
    correct = scene.correct or next((name for name, option in step.options.items() if option.is_marked), None)
    if not scene.is_pending and correct not in step.options:
        fix = f"Give it an option {{#{correct}}}." if correct else "Put ✓ in front of the right one."
        raise InputError(f"{step.file}: the question of the step {step.name} has no right answer. {fix}")
    values = {**scene.values, **scene.asked}
    labels = {name: step.fill(option.label, values) for name, option in step.options.items()}

    def explain(name: str) -> str:
        return step.fill(step.options[name].feedback, {**values, **scene.answered})

    choice = Choice(ANSWER, step.fill(step.prompt, values), "", labels, clears=tuple(scene.resets))
    return ask(page, choice, None if scene.is_pending else correct, explain)
