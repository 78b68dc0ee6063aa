"""Point at a mistake in typed text."""

from chtcore.support.checks import InputError, without_flags
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node


def mistake(error: InputError) -> Node:
    """Show the message, and under it the line with a caret where there is one."""
    message, _, pointer = without_flags(str(error)).partition("\n")
    line = nodes.box("table", nodes.plain(pointer, tag="pre"), tag="section", label="The mistake")
    return nodes.readout(nodes.plain(message), line if pointer else None, style="notice")
