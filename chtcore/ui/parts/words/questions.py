"""Ask a question whose answers are buttons. The link holds the answer."""

from collections.abc import Callable

from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice

ANSWER, SHOWN = "answer", "shown"


def option_buttons(question: Choice, given: str | None = None, style: str = "option") -> list[Node]:
    """Make a button for each option. Pass the `given` answer, even if empty, where they outlast a click."""
    buttons: list[Node] = []
    for name, label in question.options.items():
        changes = dict.fromkeys(question.clears) | {question.name: name}
        pressed = None if given is None else name == given
        buttons.append(nodes.Button(label, changes, style=style, pressed=pressed))
    return buttons


def ask(page: Page, question: Choice, correct: str | None, explain: Callable[[str], str]) -> Node:
    """Ask the question's label. An answer that is none of its options reveals the `correct` one.

    `correct` is None while it is being worked out. `explain` gives what to say to an option.
    """
    given = page.params.get(question.name)
    labels = question.options
    if given is None or correct is None:
        feedback = "Finding out…" if given else ""
    elif given in labels:
        feedback = f"**{'✓ Right.' if given == correct else '✗ Not quite.'}** {explain(given)}"
    else:
        feedback = f"**The answer: {labels[correct]}.** {explain(correct)}"
    is_open = given is None or (given in labels and given != correct)
    show = nodes.Button("Just show me", dict.fromkeys(question.clears) | {question.name: SHOWN}, style="bare")
    buttons = nodes.box("row", *option_buttons(question, given or "", style=""), show if is_open else None)
    outcome = nodes.Panel([nodes.prose(feedback, "feedback")], is_live=True)
    return nodes.box("readout question moves-figure", nodes.prose(question.label, "prompt"), buttons, outcome)
