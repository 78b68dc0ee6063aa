"""A site is everything that the kit is told about the app whose pages it draws."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link

BROWSER_FOLDER = Path(__file__).with_name("browser")

Rgb = tuple[int, int, int]


@dataclass(frozen=True)
class Site:
    """`titles` lists the pages by name, apart from the home page, whose name is empty.

    `palette` has each colour's light and dark version. `style_sheets` gives a page's own CSS files, and
    `busy` says why work is slow just now, if it knows. `subpages` names the setting that an address such as
    /page/part stands for. The pages' scripts are in `folder`. From the launch on, a worker does the job
    `prepare_worker`, and another the jobs that it yields. The server calls `prepare_server` in between.
    """

    name: str
    icon: Path
    titles: Mapping[str, str]
    palette: Mapping[str, tuple[Rgb, Rgb]]
    style_sheets: Callable[[str], list[Path]]
    busy: Callable[[], str]
    subpages: Mapping[str, str]
    folder: Path
    prepare_worker: Callable[[], Iterator[Any]]
    prepare_server: Callable[[], None]

    def title(self, page: str) -> str:
        return f"{self.titles[page]} · {self.name}" if page else self.name

    def script(self, page: str) -> Path:
        return self.folder / (f"pages/{page}.py" if page else "app.py")

    def navigation(self, current: str) -> nodes.Node:
        links = [
            nodes.anchor(link(name), title, current=name == current) for name, title in self.titles.items()
        ]
        brand = nodes.anchor(link(""), self.name, "brand", current=not current)
        return nodes.box(
            "navigation", brand, nodes.box("pages", *links), nodes.Share(), tag="nav", label="Pages"
        )
