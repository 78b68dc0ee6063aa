"""Put English into the reader's language. A translation is found by its English, so a stale one is not used.

A page's own phrases are translated before their values are filled in. Messages and labels that come from
code are whole sentences by then, and are recognised by their English with its placeholders.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

PLACEHOLDER = re.compile(r"\{\{\s*([\w-]+)\s*((?:\|\w+:[^|{}]*)*)\}\}")  # {{n}}, or {{n|one:run|other:runs}}
_NUMBER = re.compile(r"[≤+−-]?\d[\d,]*(\.\d+)?(e[−-]?\d+)?")
_BETWEEN_SENTENCES = re.compile(r"(?<=[.?]) ")
_WORDED = {"label", "spoken", "help", "text", "title", "description", "ticktext", "hint", "waiting"}
_NOT_WORDED = {"x", "y", "z", "changes", "settings", "customdata", "shape", "marker", "line"}


@dataclass(frozen=True, eq=False)
class Language:
    """`phrases` has the translations by their English, of which `messages` come from code.

    `symbols` are the decimal mark and the mark between thousands. `plural` names a number's plural form.
    """

    code: str = "en"
    phrases: Mapping[str, str] = field(default_factory=dict)
    messages: Sequence[str] = ()
    symbols: str = ".,"
    plural: Callable[[str], str] = lambda _: "other"

    def filled(self, english: str, values: Mapping[str, Any]) -> str:
        def value(found: re.Match[str]) -> str:
            text = str(values[found[1]])
            if not found[2]:
                return self._number(text)
            forms = dict(each.split(":", 1) for each in found[2].split("|")[1:])
            form = self.plural(re.sub(r"[^\d.]", "", text)) if _NUMBER.fullmatch(text) else "other"
            return forms.get(form, forms["other"])

        return PLACEHOLDER.sub(value, self.phrases.get(english, english))

    def _number(self, text: str) -> str:
        return (
            text.translate(dict(zip(b".,", self.symbols, strict=True))) if _NUMBER.fullmatch(text) else text
        )

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], str]]:
        """The longest come first, so that a general one never takes a special one's place."""
        patterns = []
        for english in sorted(self.messages, key=lambda each: -len(PLACEHOLDER.sub("", each))):
            words = map(re.escape, PLACEHOLDER.split(english)[::3])
            patterns.append((re.compile("(.+?)".join(words), re.DOTALL), english))
        return patterns

    @lru_cache(4096)  # noqa: B019, since a language lasts as long as its files do
    def message(self, text: str) -> str:
        """Translate a label, a number or each of some sentences. What is not known stays as it is."""
        if not self.phrases or len(text) > 1000:
            return text
        return " ".join(map(self._sentence, _BETWEEN_SENTENCES.split(text)))

    def _sentence(self, text: str) -> str:
        for pattern, english in self._patterns:
            if found := pattern.fullmatch(text):
                names = PLACEHOLDER.split(english)[1::3]
                inner = (each if _NUMBER.fullmatch(each) else self._sentence(each) for each in found.groups())
                return self.filled(english, dict(zip(names, inner, strict=True)))
        return self._number(text)

    def tree(self, data: Any, key: str = "") -> Any:
        """Return a copy of a page's data, with its labels and messages translated."""
        if not self.phrases or key in _NOT_WORDED:
            return data
        if isinstance(data, str):
            return self.message(data) if key in _WORDED else data
        if key == "options":
            return [(value, self.message(label)) for value, label in data]
        if isinstance(data, list | tuple):
            return [self.tree(each, key) for each in data]
        if not isinstance(data, Mapping) or data.get("tag") == "pre":
            return data
        own = {"name": self.message(data["name"])} if data.get("showlegend") else {}
        return {name: self.tree(each, name) for name, each in data.items()} | own


ENGLISH = Language()
spoken: ContextVar[Language] = ContextVar("language", default=ENGLISH)  # of the page that is being drawn
