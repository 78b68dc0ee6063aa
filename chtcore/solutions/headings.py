"""Parse a column's heading by its words alone."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from chtcore.solutions.formats import CURRENCY

LIMIT = re.compile(
    rf"(<=|=<|≤|⩽|<|>=|=>|≥|⩾|>|==|=)\s*(?:(?i:{CURRENCY})\s*)?"
    r"([-+−]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(\s*%)?"
)
_WORDS = {
    "objective": r"f|fx|fun|fval|obj|objective(value|function)?",
    "candidate": r"f[0-9]+|(objective|obj|values)[0-9]+|values.+|value|fitness|(total)?cost|loss|score",
    "violation": r"(total|sum)?(constraint|constr)?violations?|cv|maxcv",
    "label": r"label|name|solution|id|design",
    "index": r"|unnamed:0|index|number|no\.?|trial",
    "optuna": r"systemattrsconstraints.*",
    "constraint": r"(userattrs)?constraints?([0-9].*)?|(con|constr|ineq|eq)[0-9]+",
}


class Heading(NamedTuple):
    """`kind` is a key of _WORDS, "g", "h" or "". `word` leaves out case, spaces and what is in brackets."""

    kind: str
    word: str
    remark: str  # what is in brackets, or follows a comparison

    @property
    def is_plain(self) -> bool:
        """Whether this is a numbered g or h, and nothing more."""
        return bool(re.fullmatch("[gh][0-9]+", self.word)) and not self.remark

    @property
    def is_constraint(self) -> bool:
        return self.kind in ("violation", "g", "h", "optuna", "constraint") or bool(LIMIT.search(self.remark))


@lru_cache(2048)
def parse_heading(heading: str) -> Heading:
    text = re.sub("[\"'\u200b]", "", unicodedata.normalize("NFKC", heading[:100])).casefold().strip("# ")
    text = re.sub(r"\(x\)", "", re.sub(r"^([fgh])[ _]?[(\[]([0-9]+)[)\]]", r"\1\2", text))
    name, remark = re.split(r"(?=[(\[<>=≤≥⩽⩾]|$)", text, maxsplit=1)
    word = re.sub(r"[\s_\-]", "", name)
    if re.fullmatch(r"[gh](?:[\s_\-.]?[0-9]+)?(?:[\s_\-:].*)?", name.strip()):
        return Heading(word[0], word, remark)
    kind = next((kind for kind, words in _WORDS.items() if re.fullmatch(words, word)), "")
    return Heading("" if kind == "index" and remark else kind, word, remark)
