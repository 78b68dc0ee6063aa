"""Typeset a problem as MathML. This reads the LaTeX that `to_latex` writes, and no other.

A reader may have no maths font, without which a browser can neither stretch a sign nor slant a letter.
So these get classes, and the style sheet draws them.
"""

import html
import re
from collections.abc import Iterator
from html.entities import name2codepoint

from chtcore.ui.kit import nodes

MAX_TYPESET = 8000  # characters of LaTeX; nobody reads more, and each keystroke would be slow
_LINE = re.compile(r"&\\text\{([a-z ]*)\} && (.*?)(?: \\\\)?$", re.MULTILINE)
_TOKEN = re.compile(r"\\(?:text|math)\w*\{[^}]*\}|\\(?:left|right)(?:\\[a-z]+|.)|\\[A-Za-z]+|[\d.]+|\\?\S")
_SIGNS = {"-": "−", r"\le": "≤", r"\ge": "≥", r"\in": "∈", r"\cdot": "·", r"\times": "×"}
_SYMBOLS = {r"\infty": "∞", r"\dots": "…", r"\{": "{", r"\}": "}"}
_FENCES = {
    r"\left(": ("round", "(", ")"),
    r"\left[": ("floor ceiling", "[", "]"),
    r"\left|": ("", "|", "|"),
    r"\left\lfloor": ("floor", "⌊", "⌋"),
    r"\left\lceil": ("ceiling", "⌈", "⌉"),
}
_INDEXED = re.compile("<mrow><msub>(.*)</msub></mrow>")
_STARTS_A_PIECE = re.compile(r'<mo form="infix">[^·×,]|<mspace')


def typeset(latex: str) -> nodes.Node:
    if len(latex) > MAX_TYPESET:
        return nodes.plain("The problem has no mistakes, but is too long to typeset.", "small")
    lines = "".join(
        f'<span class="small">{heading}</span><div>{_line(line)}</div>'
        for heading, line in _LINE.findall(latex)
    )
    return nodes.Prose(f'<div role="group" aria-label="The problem" tabindex="0">{lines}</div>', "typeset")


def _line(latex: str) -> str:
    """A browser never breaks a formula, so a line is made of pieces between which it can wrap."""
    pieces = [""]
    for item in _items(iter(_TOKEN.findall(latex))):
        if _STARTS_A_PIECE.match(item):
            pieces.append("")
        pieces[-1] += item
    return "".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)


def _items(tokens: Iterator[str]) -> list[str]:
    """Read up to the end of the group or the bracket that is open."""
    items: list[str] = []
    for token in tokens:
        if token == "}" or token.startswith(r"\right"):
            break
        if token == "{":
            items.append(f"<mrow>{''.join(_items(tokens))}</mrow>")
        elif token == "^" and (indexed := _INDEXED.fullmatch(items[-1])):
            items[-1] = f"<msubsup>{indexed[1]}{_argument(tokens)}</msubsup>"
        elif token in ("^", "_"):
            tag = "msup" if token == "^" else "msub"
            items[-1] = f"<{tag}>{items[-1]}{_argument(tokens)}</{tag}>"
        elif token == r"\frac":
            items.append(f"<mfrac>{_argument(tokens)}{_argument(tokens)}</mfrac>")
        elif token == r"\sqrt":
            items.append(f"<msqrt>{_argument(tokens)}</msqrt>")
        elif token in _FENCES:
            style, *signs = _FENCES[token]
            left, right = (f'<mo stretchy="false" lspace="0" rspace="0">{sign}</mo>' for sign in signs)
            items.append(f'<mrow class="fenced {style}">{left}{"".join(_items(tokens))}{right}</mrow>')
        elif token in _SIGNS or token in "+=<>,":
            is_prefix = not items or items[-1].endswith(("</mo>", "{</mi>", "</mtext>"))
            sign = html.escape(_SIGNS.get(token, token))
            items.append(f'<mo form="{"prefix" if is_prefix else "infix"}">{sign}</mo>')
        else:
            items.append(_operand(token))
    return items


def _argument(tokens: Iterator[str]) -> str:
    next(tokens)  # the opening brace
    return f"<mrow>{''.join(_items(tokens))}</mrow>"


def _operand(token: str) -> str:
    if token[0].isdecimal():
        return f"<mn>{token}</mn>"
    if token == r"\quad":
        return '<mspace width="1em"></mspace>'
    command, _, words = token.removesuffix("}").partition("{")
    words = html.escape(words.replace("\\", "")).replace(" ", "\u00a0")
    if command == r"\text":
        return f"<mtext>{words}</mtext>"
    if token[1:] in name2codepoint:  # HTML names the Greek letters as LaTeX does
        words = chr(name2codepoint[token[1:]])
    words = words or _SYMBOLS.get(token) or html.escape(token.lstrip("\\"))
    is_name = command in (r"\mathit", r"\textit") or token.isalpha()
    style = ' class="latin"' if is_name and not "Α" <= words[0] <= "ϵ" else ""
    return f'<mi mathvariant="normal"{style}>{words}</mi>'
