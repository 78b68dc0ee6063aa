"""A scene is what Python adds to a step's words: figures, controls, numbers, and the right answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from chtcore.support.checks import InputError
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.parts.words.questions import ANSWER, ask
from chtcore.ui.parts.words.steps import Step

WINNER = {-1: "x1", 1: "x2", 0: "tie"}

Values = Mapping[str, str]


@dataclass(frozen=True)
class Scene:
    """`values` fill the placeholders. `asked` and `answered` replace some in the prompt and feedback.

    `correct` names the right option, where that can be computed. While it `is_pending`, it is being worked
    out. An answer clears the settings in `resets`. A link may hold an answer and nothing else, so it is the
    scene's defaults that must move the figure for each answer. A `task` takes the place of the question.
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
    return page.params.keys() <= {"step", "present", "short", "tour"}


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
