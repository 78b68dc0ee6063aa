"""The small markup of our own prose. Users' text never passes through here: see `nodes.plain`.

**bold**, *emphasis*, `code`, [words]{colour name} and [words](link).
"""

import html
import re
from urllib.parse import urlencode

MAX_QUERY = 2000  # characters; longer settings follow a #, as browser/address.js explains

_RULES = [
    (re.compile(r"`([^`]+)`"), r"<code>\1</code>"),
    (re.compile(r"\*\*(.+?)\*\*"), r"<strong>\1</strong>"),
    (re.compile(r"(?<![\w*])\*(\w[^*]*)\*"), r"<em>\1</em>"),
    (re.compile(r"\[([^\[\]]+)\]\{(\w+)\}"), r'<span class="hue hue-\2">\1</span>'),
    (re.compile(r"\[([^\[\]]+)\]\(([^()\s]+)\)"), r'<a href="\2">\1</a>'),
]


def to_html(markup: str) -> str:
    """Paragraphs are separated by a blank line."""
    text = html.escape(markup.strip()).replace(" = ", "\u00a0=\u00a0")  # an equation stays on one line
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return "".join(f"<p>{paragraph}</p>" for paragraph in re.split(r"\n\s*\n", text))


def link(page: str, **settings: object) -> str:
    """The relative address of a page with these settings."""
    text = urlencode(settings, safe=",")
    return (page or "./") + ("#" if len(text) > MAX_QUERY else "?" if text else "") + text
