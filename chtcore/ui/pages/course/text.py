"""Turn a teacher's Markdown into HTML, with LaTeX and pictures. Any HTML in it stays text."""

import base64
import html
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import tostring

from markdown_it import MarkdownIt

from chtcore.support.checks import InputError, shown
from chtcore.ui.kit.formulas import to_mathml
from chtcore.ui.kit.markup import rendered, with_terms

PICTURES = {"png": "png", "jpg": "jpeg", "jpeg": "jpeg", "gif": "gif", "webp": "webp", "svg": "svg+xml"}
# As in Pandoc, a $ with a space inside it or a digit after it is money.
_FORMULA = re.compile(r"\$\$(.+?)\$\$|\$(?=\S)([^$\n]*[^$\s\\])\$(?!\d)", re.DOTALL)
_IS_LATEX = re.compile(r"[\\^]|(?<!\])\{")  # or else a displayed formula is in the lesson's notation
_LOOKS = (
    "display",
    "displaystyle",
    "mathvariant",
    "stretchy",
    "fence",
    "form",
    "accent",
    "width",
    "columnalign",
    "linethickness",
    "minsize",
    "maxsize",
)


class TextError(InputError):
    """`culprit` is the text at fault, by which its line is found."""

    def __init__(self, message: str, culprit: str) -> None:
        super().__init__(message)
        self.culprit = culprit


def to_html(markdown: str, read_file: Callable[[str], bytes]) -> str:
    def picture(_: object, tokens: Any, index: int, *__: object) -> str:
        name, words = unquote(tokens[index].attrs["src"]), tokens[index].content
        if (kind := PICTURES.get(name.rpartition(".")[2].lower())) is None:
            raise TextError(f"{shown(name)} is no picture. Use one of: {', '.join(PICTURES)}.", name)
        content = base64.b64encode(read_file(name)).decode()
        return f'<img alt="{html.escape(words)}" src="data:image/{kind};base64,{content}">'

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.inline.ruler.before("escape", "formula", _read_formula)
    parser.add_render_rule("formula", lambda _, tokens, index, *__: tokens[index].content)
    parser.add_render_rule(
        "text", lambda _, tokens, index, *__: with_terms(html.escape(tokens[index].content))
    )
    parser.add_render_rule("image", picture)
    return rendered(parser, markdown)


def _read_formula(state: Any, is_silent: bool) -> bool:
    if not (found := _FORMULA.match(state.src, state.pos)):
        return False
    if not is_silent:
        is_plain = found[1] and not _IS_LATEX.search(found[1])
        mathml = (
            to_mathml(found[1]).replace("<div", "<span").replace("</div", "</span")
            if is_plain
            else _latex(found[1] or found[2], bool(found[1]))
        )
        state.push("formula", "", 0).content = mathml
    state.pos = found.end()
    return True


def _latex(source: str, is_displayed: bool) -> str:
    from latex2mathml.converter import convert_to_element

    first_line = source.strip().partition("\n")[0]
    try:
        if len(re.findall(r"(?<!\\)\{", source)) != len(re.findall(r"(?<!\\)\}", source)):
            raise ValueError
        math = convert_to_element(source, display="block" if is_displayed else "inline")
    except Exception:  # the library has many kinds, and passes on some of Python's own
        raise TextError(
            f"The LaTeX {shown(source.strip())} cannot be read. Check its braces.", first_line
        ) from None
    # The library's own text would leave a < as markup, and its attributes can hold links.
    for each in math.iter():
        each.text = each.text and html.unescape(each.text)
        each.attrib = {name: value for name, value in each.attrib.items() if name in _LOOKS}
        if re.fullmatch(r"\\[A-Za-z]+", each.text or ""):
            raise TextError(f"LaTeX has no command {each.text} here. Check its spelling.", each.text or "")
    return tostring(math, encoding="unicode", short_empty_elements=False)
