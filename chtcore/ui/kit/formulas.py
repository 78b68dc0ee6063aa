"""Typeset a line of arithmetic as MathML, which browsers draw and screen readers speak.

The notation is plain text, in which a term can have a colour:
f_A has a subscript, frac(a | b) is a fraction, and [term]{colour} or [term]{colour:mark} is as in markup.py.
"""

import html
import re
from collections.abc import Iterator

_TOKEN = re.compile(
    r"(?P<open>\[|frac\()|(?P<close>\]\{[\w:-]+\}|\|)|(?P<number>[€]?\d+(?:[.,]\d+)*(?:e−?\d+)?%?)"
    r"|(?P<words>[A-Za-z]{2,}(?: [A-Za-z']{2,})*|W\b)"
    r"|(?P<symbol>Δ?[^\W\d_])(?P<accent>[\u0302\u0304])?(?P<star>\*)?(?:_(?P<index>\w+))?|(?P<sign>\S)"
)
_ACCENTS = {"\u0302": '<mo class="hat">ˆ</mo>', "\u0304": '<mo class="bar">¯</mo>'}


def to_mathml(formula: str) -> str:
    """Return HTML in which the formula can wrap, before an = or at a ;."""
    statements: list[list[list[str]]] = [[[]]]
    for item in _row(_TOKEN.finditer(formula))[0]:
        if item == _operator(";"):
            statements.append([[]])
        elif item == _operator("=") and statements[-1][-1]:
            statements[-1].append([item])
        else:
            statements[-1][-1].append(item)
    spans = (
        "".join(f'<math displaystyle="true">{"".join(chunk)}</math>' for chunk in chunks if chunk)
        for chunks in statements
    )
    return f'<div class="formula"><span>{"</span><span>".join(spans)}</span></div>'


def _row(tokens: Iterator[re.Match[str]], in_fraction: bool = False) -> tuple[list[str], str]:
    """Read items up to a closing token, and return them with that token."""
    items: list[str] = []
    depth, last = 0, "sign"
    for token in tokens:
        kind, text = "symbol" if token["symbol"] else token.lastgroup or "", token[0]
        depth += (text == "(") - (text == ")")
        if kind == "close" or (in_fraction and depth < 0):
            return items, text
        gap = "" if last == "sign" else '<mspace width="0.25em"></mspace>'
        if kind == "open":
            items.append(gap + (_term(tokens) if text == "[" else _fraction(tokens)))
        elif kind == "sign":
            items.append(_operator(text, is_prefix=last == "sign" and text in "+−"))
        else:
            items.append(gap + _operand(token))
        last = "value" if text == ")" else kind
    return items, ""


def _term(tokens: Iterator[re.Match[str]]) -> str:
    items, end = _row(tokens)
    hue, _, mark = end[2:-1].partition(":")
    return f'<mrow class="term hue-{hue}" data-mark="{mark or hue}" tabindex="0">{"".join(items)}</mrow>'


def _fraction(tokens: Iterator[re.Match[str]]) -> str:
    above, below = ("".join(_row(tokens, in_fraction=True)[0]) for _ in range(2))
    return f"<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>"


def _operand(token: re.Match[str]) -> str:
    if not token["symbol"]:
        tag = "mn" if token["number"] else "mtext"
        return f"<{tag}>{html.escape(token[0])}</{tag}>"
    # The style sheet slants Latin letters. The default would swap in letters that few fonts have.
    style = ' class="latin"' if token["symbol"].isascii() else ""
    symbol = f'<mi mathvariant="normal"{style}>{token["symbol"]}{token["star"] or ""}</mi>'
    if token["accent"]:  # few fonts can place an accent on a Greek letter themselves
        symbol = f'<mover accent="true">{symbol}{_ACCENTS[token["accent"]]}</mover>'
    return f"<msub>{symbol}<mtext>{token['index']}</mtext></msub>" if token["index"] else symbol


def _operator(sign: str, is_prefix: bool = False) -> str:
    if sign in ":,":
        return f'<mo lspace="0" rspace="0.3em">{sign}</mo>'
    form = ' form="prefix"' if is_prefix or sign == "(" else "" if sign == ")" else ' form="infix"'
    return f'<mo stretchy="false"{form}>{html.escape(sign)}</mo>'
