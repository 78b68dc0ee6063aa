"""A site is everything that the kit is told about the app whose pages it draws."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from chtcore.ui.kit import nodes
from chtcore.ui.kit.language import ENGLISH, Language
from chtcore.ui.kit.markup import link

BROWSER_FOLDER = Path(__file__).with_name("browser")

TRANSLATED = (
    "Home, the tour, the playground and the challenge are model-translated. The other pages are in English."
    " To correct a phrase, edit its file in data/languages."
)

Rgb = tuple[int, int, int]


@dataclass(frozen=True)
class Menu(nodes.Parent):
    """A button that shows its children until one is chosen. It is `current` if it leads to this page."""

    kind = "menu"
    label: str
    current: bool = False
    style: str = ""
    spoken: str = ""  # a screen reader's name for it, where the label is only a sign


@dataclass(frozen=True)
class Site:
    """`groups` has the titles of each group's pages by name. The home page has an empty name and no group.

    A group of one page is a plain link. `purposes` say in a line what each page is for, and `carried` names
    what it takes along from other pages.

    `palette` has each colour's light and dark version. `style_sheets` gives a page's own CSS files, and
    `busy` says why work is slow just now, if it knows. `subpages` names the setting that an address such as
    /page/part stands for. The pages' scripts are in `folder`. From the launch on, a worker does the job
    `prepare_worker`, and another the jobs that it yields. The server calls `prepare_server` in between.

    The `translated` pages can be had in any of the `languages`, which gives their names by their codes.
    """

    name: str
    description: str
    icon: Path
    groups: Mapping[str, Mapping[str, str]]
    palette: Mapping[str, tuple[Rgb, Rgb]]
    style_sheets: Callable[[str], list[Path]]
    busy: Callable[[], str]
    purposes: Mapping[str, str]
    carried: Mapping[str, Sequence[str]]
    subpages: Mapping[str, str]
    folder: Path
    prepare_worker: Callable[[], Iterator[Any]]
    prepare_server: Callable[[], None]
    translated: Collection[str]
    languages: Callable[[], Mapping[str, str]]
    read_language: Callable[[str], Language]
    browser_words: Callable[[Language], Mapping[str, str]]

    @property
    def titles(self) -> dict[str, str]:
        return {name: title for pages in self.groups.values() for name, title in pages.items()}

    def title(self, page: str, language: Language = ENGLISH) -> str:
        return f"{language.message(self.titles[page])} · {self.name}" if page else self.name

    def script(self, page: str) -> Path:
        return self.folder / (f"pages/{page}.py" if page else "app.py")

    def navigation(self, current: str, language: Language = ENGLISH) -> nodes.Node:
        def entry(name: str, title: str) -> nodes.Anchor:
            if language.code != ENGLISH.code and name not in self.translated:
                title = f"{title} (in English)"
            words = [nodes.plain(title, "", "b"), nodes.plain(self.purposes.get(name, ""), "small", "span")]
            carries = () if name == current else self.carried.get(name, ())
            return nodes.Anchor(words, link(name), current=name == current, carries=carries)

        entries: list[nodes.Node] = [nodes.anchor(link(""), self.name, "brand", current=not current)]
        for group, pages in self.groups.items():
            if len(pages) == 1:
                (name,) = pages
                entries.append(
                    replace(entry(name, group), children=[nodes.plain(group, tag="span")], style="pages")
                )
            else:
                entries.append(
                    Menu([entry(*each) for each in pages.items()], group, current in pages, "pages")
                )
        note = nodes.plain(TRANSLATED, "small") if language.code != ENGLISH.code else None
        sharing = Menu(
            [nodes.Share(), nodes.Languages(self.languages(), language.code), note], "Share", style="sharing"
        )
        return nodes.box("navigation", *entries, sharing, tag="nav", label="Pages")
