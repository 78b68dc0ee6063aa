"""What a chapter consists of, and how its question is asked and marked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from chtcore.ui import nodes
from chtcore.ui.nodes import Changes, Node
from chtcore.ui.page import Page

ANSWER, SHOWN = "answer", "shown"
WHO_WINS = {"x1": "x₁", "x2": "x₂", "tie": "A tie"}
WINNER = {-1: "x1", 1: "x2", 0: "tie"}


@dataclass(frozen=True)
class Question:
    """`correct` is a key of `options`, or None while it is being worked out. Answering applies `reveal`.

    A link may hold an answer and nothing else, so once there is one, the defaults must show it too.
    """

    prompt: str
    options: Mapping[str, str]
    correct: str | None
    explanation: str
    reveal: Changes = field(default_factory=dict)

    def node(self, page: Page) -> Node:
        given = page.params.get(ANSWER)
        buttons = [
            nodes.button(label, {ANSWER: option, **self.reveal}, pressed=option == given)
            for option, label in self.options.items()
        ]
        if given is None:
            buttons.append(nodes.button("Just show me", {ANSWER: SHOWN, **self.reveal}, style="bare"))
            feedback = ""
        elif self.correct is None:
            feedback = "Finding out…"
        elif given == self.correct:
            feedback = f"**✓ Right.** {self.explanation}"
        else:
            opening = "✗ Not quite. The answer:" if given in self.options else "The answer:"
            feedback = f"**{opening} {self.options[self.correct]}.** {self.explanation}"
        prompt = nodes.prose(self.prompt, "prompt")
        return nodes.box(
            "readout question", prompt, nodes.box("row", *buttons), nodes.prose(feedback, "feedback")
        )


@dataclass(frozen=True)
class Scene:
    text: str
    figures: Sequence[Node]
    controls: Sequence[Node | None]
    task: Question | Node


def is_revealed(page: Page) -> bool:
    return ANSWER in page.params
