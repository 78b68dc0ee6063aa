"""Ask a question whose answers are buttons. The link holds the answer."""

from collections.abc import Callable

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import to_html
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice

ANSWER, SHOWN = "answer", "shown"


def option_buttons(
    question: Choice, given: str | None = None, style: str = "option", right: str = ""
) -> list[Node]:
    """Make a button for each option. Pass the `given` answer, even if empty, where they outlast a click.

    A clicker presses the `right` one.
    """
    buttons: list[Node] = []
    for name, label in question.options.items():
        changes = dict.fromkeys(question.clears) | {question.name: name}
        pressed = None if given is None else name == given
        own_style = f"{style} reveal" if name == right != given else style
        buttons.append(nodes.Button(label, changes, style=own_style, pressed=pressed))
    return buttons


def ask(
    page: Page, question: Choice, correct: str | None, explain: Callable[[str], str], is_html: bool = False
) -> Node:
    """Ask the question's label. An answer that is none of its options reveals the `correct` one.

    `correct` is None while it is being worked out. `explain` gives what to say to an option. That and the
    label are Markdown, unless each `is_html` already.
    """
    given, labels = page.params.get(question.name), question.options
    if given is None or correct is None:
        verdict, reason = "Finding out…" if given else "", ""
    elif given in labels:
        verdict, reason = f"**{'✓ Right.' if given == correct else '✗ Not quite.'}**", explain(given)
    else:
        verdict, reason = f"**The answer: {labels[correct]}.**", explain(correct)
    prompt = nodes.Prose(question.label if is_html else to_html(question.label), "prompt")
    feedback = to_html(verdict) + reason if is_html else to_html(f"{verdict} {reason}")
    is_open = given is None or (given in labels and given != correct)
    show = nodes.Button(
        "Just show me", dict.fromkeys(question.clears) | {question.name: SHOWN}, style="bare reveal"
    )
    buttons = nodes.box("row", *option_buttons(question, given or "", style=""), show if is_open else None)
    outcome = nodes.Panel([nodes.Prose(feedback, "feedback")], is_live=True)
    return nodes.box("readout question moves-figure", prompt, buttons, outcome)
