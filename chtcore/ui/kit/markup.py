"""Turn our own Markdown into HTML. Users' text never passes through here: see `nodes.plain`.

There are two additions to CommonMark. [words]{colour} is a term in that colour, and lights up the marks of
that name while it is pointed at. [words]{colour:mark} names the marks apart, and [words]{colour|a hint}
shows that hint when it is touched. A line $$ … $$ is a formula, in
the notation of formulas.py.
"""

import re
from functools import lru_cache
from urllib.parse import urlencode

from markdown_it import MarkdownIt

from chtcore.ui.kit.formulas import to_mathml

MAX_QUERY = 2000  # characters; longer settings follow a #, as browser/address.js explains

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")
_TERM = re.compile(r"\[([^\[\]]+)\]\{(\w+)(?::([\w-]+))?(?:\|([^{}<>]+))?\}")
_UNBROKEN = re.compile(
    r" (?== )|(?<= =) |(?<=\d) (?=(?:W|[cm]m)\b)"
)  # an equation or a quantity stays on one line
UNSEEN = "\u200b"  # neither a space nor punctuation
_CHINESE, _STARS = re.compile("[\u3000-\u9fff]"), re.compile(r"(?<=[^\s*\\])\*+(?=[^\s*])")
_FORMULA = re.compile(r"^\$\$(.+?)\$\$[ \t]*$", re.MULTILINE)


@lru_cache(1024)
def to_html(markdown: str) -> str:
    pieces = _FORMULA.split(markdown.strip())
    return "".join(to_mathml(piece) if i % 2 else _text_to_html(piece) for i, piece in enumerate(pieces))


def _text_to_html(markdown: str) -> str:
    return with_terms(rendered(_MARKDOWN, _UNBROKEN.sub("\u00a0", markdown)).strip())


def rendered(parser: MarkdownIt, markdown: str) -> str:
    """CommonMark takes no ** for emphasis between punctuation and a letter, where Chinese has no space."""
    if _CHINESE.search(markdown):
        markdown = _STARS.sub(rf"{UNSEEN}\g<0>{UNSEEN}", markdown)
    return parser.render(markdown).replace(UNSEEN, "")


def with_terms(html: str) -> str:
    return _TERM.sub(_term, html)


def _term(found: re.Match[str]) -> str:
    words, hue, mark, hint = found.groups()
    hinted = f' tabindex="0" data-hint="{hint}"' if hint else ""
    return f'<span class="hue hue-{hue}" data-mark="{mark or hue}"{hinted}>{words}</span>'


def link(page: str, /, **settings: object) -> str:
    """Return the relative address of a page with these settings."""
    text = urlencode(settings, safe=",")
    return (page or "./") + ("#" if len(text) > MAX_QUERY else "?" if text else "") + text
