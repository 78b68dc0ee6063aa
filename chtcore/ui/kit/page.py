"""A page reads its settings from the link, and sends its nodes to the browser."""

import base64
import logging
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from types import TracebackType
from typing import Any
from uuid import uuid4

from chtcore.support.checks import InputError, check_name
from chtcore.ui.kit import nodes, uploads
from chtcore.ui.kit.charts import Drag
from chtcore.ui.kit.controls import Control
from chtcore.ui.kit.exchange import Exchange, answer
from chtcore.ui.kit.jobs import Item, Job
from chtcore.ui.kit.language import ENGLISH, Language, spoken
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.patches import patch
from chtcore.ui.kit.settings import Setting, Value
from chtcore.ui.kit.site import Site
from chtcore.ui.kit.typed_numbers import UnclearNumberError

AFRESH = "Change the settings, or [start this page afresh]({{link}})."
REST_SECONDS = 0.12
UPLOADED = "uploaded"  # the action of the request after an upload, whose reply must repeat the file's notices


class Page:
    """Inside `with page:`, read settings with `page[setting]`, and `page.add` nodes.

    With `has_draft`, the browser keeps the page's settings while the reader is elsewhere.
    """

    def __init__(self, site: Site, name: str, exchange: Exchange, has_draft: bool = False) -> None:
        self.site, self.name, self.style = site, name, ""
        self._exchange, self._reader, self._request = exchange, exchange.reader, exchange.request
        self.is_opening, self.is_recorded = "id" not in self._request, self._reader.is_recorder
        self.params = {str(key): str(value) for key, value in self._request.get("params", {}).items()}
        # The browser keeps these in the address itself, so only a first request has them as settings.
        self._asked_language = self.params.pop("lang", "") or self.held("lang") or ENGLISH.code
        self.is_presenting = self.params.pop("present", "") == "1" or bool(self.held("present"))
        # A host may run a page again with the same request. A click must count once.
        is_new = self._request.get("id") != (self._reader.latest or ("", {}))[1].get("id")
        self._reader.latest = name, {key: value for key, value in self._request.items() if key != "event"}
        self._event: dict[str, Any] = self._request.get("event", {}) if is_new else {}
        self.action: str = self._event.get("action", "")
        self.drag = Drag(**self._event["drag"]) if "drag" in self._event else None
        self.is_partial = False  # whether it shows an unfinished job's results, which a saved copy then says
        self._nodes: list[Node | None] = []
        self._notices: dict[str, str] = {}
        self._opening: Mapping[str, str] = {}
        self._questions: dict[str, Node] = {}
        self._reply: dict[str, Any] = {"changes": {}, "has_draft": has_draft}

    def __enter__(self) -> "Page":
        self._reader.turn.acquire()
        self._language = ENGLISH
        try:
            self._reply["languages"] = codes = list(self.site.languages())
            self._language = self.site.read_language(check_name("language", self._asked_language, codes))
        except InputError as error:
            self.notice(str(error))
        self._outer_language = spoken.set(self._language if self.name in self.site.translated else ENGLISH)
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> bool:
        self._reader.turn.release()
        own, language = spoken.get(), self._language
        spoken.reset(self._outer_language)
        if error is not None and not isinstance(error, Exception):
            return False  # a host may stop and restart scripts with such signals
        if isinstance(error, InputError):
            self.notice(str(error))
        elif error is not None:
            logging.getLogger(__name__).error("The %r page failed", self.name, exc_info=error)
            self.notice("This view could not be drawn, through a fault of ours. The server's log says why.")
        if error is not None and not self._reply["has_draft"]:
            self.add(nodes.prose(own.filled(AFRESH, {"link": link(self.name)})))
        reply = {"page": self.name, "answers": self._request.get("id")} | self._tree_or_patch(self._tree(own))
        reply |= {"lang": language.code, "page_lang": own.code, "title": self.site.title(self.name, language)}
        if self.held("words") != language.code:
            reply["words"] = self.site.browser_words(language)
        self._exchange.send(reply | {"params": self.params} | self._look() | self._reply)
        return True

    def _tree(self, own: Language) -> dict[str, Any]:
        """The bar is in the reader's language, and the page in its `own`."""
        if self._questions:  # whatever the page has worked out rests on a number that the reader did not give
            self._nodes = [_only_controls(node) for node in self._nodes]
            self._reply.pop("again", None)
            self._reply.pop("download", None)
        said = [*map(nodes.message, self._notices.values()), *self._questions.values()]
        notices = nodes.Panel(said, "notices", is_live=True)
        main = nodes.box(f"page page-{self.name or 'home'}", notices, *self._nodes)
        style = f"{self.style} partial" if self.is_partial else self.style
        bar = self.site.navigation(self.name, self._language)
        parts = self._language.tree(bar.data()), own.tree(main.data())
        return nodes.box(f"frame {style}", *map(nodes.Drawn, parts)).data()

    def _tree_or_patch(self, tree: dict[str, Any]) -> dict[str, Any]:
        """A browser names the tree that it holds. Any other caller gets the whole tree, which is not kept."""
        if (held := self.held("tree")) is None:
            return {"tree": tree}
        (last_id, last), tree_id = self.kept("tree") or (None, None), uuid4().hex
        self.keep("tree", (tree_id, tree))
        return {"tree": patch(last, tree) if held == last_id else tree, "tree_id": tree_id}

    def _look(self) -> dict[str, Any]:
        """Return the site's colours and style sheets, unless the browser says that it has them."""
        if self.held("look"):
            return {}
        css = "".join(path.read_text("utf-8") for path in self.site.style_sheets(self.name))
        return {"look": {"palette": self.site.palette, "css": css, "icon": self.site.icon.read_text("utf-8")}}

    def __getitem__(self, setting: Setting[Value]) -> Value:
        """Return the setting's value. A bad one gets a notice and the default, and stays in its field.

        A number with two readings gets a question. Until it is answered, the page shows only its controls.
        """
        if setting.name not in self.params:
            return setting.default
        try:
            return setting.parse(self.params[setting.name])
        except UnclearNumberError as error:
            answers = [nodes.Button(f"Use {each:.10g}", {setting.name: each}) for each in error.choices]
            self._questions[setting.name] = nodes.box("notice row", nodes.plain(str(error)), *answers)
        except InputError as error:
            default = setting.text(setting.default).strip()[:60]
            instead = f"Using {default} for now." if default else "It is left out for now."
            self._notices[setting.name] = f"{error} {instead}"
        return setting.default

    def is_unclear(self, setting: Setting[Any]) -> bool:
        """Return whether the setting was refused or asked about, so that its default only stands in."""
        self[setting]
        return setting.name in self._notices or setting.name in self._questions

    def control(self, setting: Setting[Any]) -> Control:
        value, invalid = setting.text(self[setting]), self.is_unclear(setting)
        typed, default = self.params[setting.name] if invalid else value, setting.text(setting.default)
        return Control(
            setting.widget(), setting.label, setting.help, default, value, typed, invalid, setting.clears,
            name=setting.name,
        )  # fmt: skip

    def each(self, *settings: Setting[Any]) -> list[Node]:
        return [self.control(setting) for setting in settings]

    def controls(self, *settings: Setting[Any]) -> Node:
        return nodes.box("controls", *self.each(*settings))

    def open_on(self, settings: Mapping[str, str]) -> None:
        """Give a link with no settings these. They cannot be the defaults, which are part of saved links."""
        self._opening = settings
        if not self.params:
            self.change(settings)

    def fold(self, label: str, *children: Node | None) -> Node:
        """Make a fold that opens if the link sets any of its controls."""
        return nodes.fold(label, *children, opened=any(map(self._is_set, children)))

    def _is_set(self, node: Node | None) -> bool:
        if isinstance(node, Control):
            return node.name in self.params and node.typed not in (node.default, self._opening.get(node.name))
        return isinstance(node, nodes.Parent) and any(map(self._is_set, node.children))

    def carry(self, name: str, settings: Mapping[str, str]) -> None:
        """Have the navigation add these settings to its links to the pages that take this `name`."""
        self._reply.setdefault("carried", {})[name] = dict(settings)

    def example(
        self, label: str, settings: Mapping[str, object], ignoring: Sequence[str] = ()
    ) -> nodes.Button:
        """Make a button that replaces every setting. It looks pressed while they stand, `ignoring` some."""
        wanted = {name: str(value) for name, value in settings.items() if name not in ignoring}
        is_current = wanted == {name: text for name, text in self.params.items() if name not in ignoring}
        return nodes.Button(label, settings, style="quiet", pressed=is_current, replaces=True)

    def add(self, *content: Node | None) -> None:
        self._nodes += content

    def introduce(self, title: str, lede: str) -> None:
        self.add(nodes.box("intro", nodes.heading(title, 1), nodes.prose(lede, "lede")))

    def notice(self, text: str) -> None:
        self._notices[text] = text

    def change(self, changes: Mapping[str, str | None], replaces: bool = False) -> None:
        """Set settings from Python, here and in the browser's link. With `replaces`, a draft is set aside."""
        self._reply["replaces"] = replaces or self._reply.get("replaces", False)
        self._reply["changes"] |= changes
        self.params = {name: text for name, text in {**self.params, **changes}.items() if text is not None}

    def redirect(self, address: str) -> None:
        """Open another page in this one's place. Until it is there, show a link to it."""
        self._reply["redirect"] = address
        self.add(nodes.anchor(address, "This view has moved. Open it →", "button"))

    def embed(self, name: str, params: Mapping[str, str]) -> dict[str, Any]:
        """Run another page on this request with these settings, and return its reply. Its job goes on."""
        held = {
            **self._request.get("held", {}),
            "tree": None,
            "look": True,
            "present": self.is_presenting,
            "lang": self._language.code,
        }
        request = self._request | {"params": dict(params), "event": self._event, "held": held}
        latest, self._reader.latest = self._reader.latest, None
        try:
            reply = answer(self.site.script(name), request, self._reader)
        finally:
            self._reader.latest = latest
        self._reply |= {each: reply[each] for each in ("again", "pause", "busy", "download") if each in reply}
        return reply

    def offer(self, filename: str, text: str) -> None:
        """Have the browser save a file."""
        self._reply["download"] = _file(filename, text)

    def download(self, label: str, filename: str, text: Callable[[], str]) -> Node:
        """Make a button that saves a file. A recorded reply carries the file along."""
        action = f"save {filename}"
        if self.is_recorded:
            self._reply.setdefault("downloads", {})[action] = _file(filename, text())
        elif self.action == action:
            self.offer(filename, text())
        return nodes.Button(label, action=action, style="quiet")

    def upload(self, name: str, max_bytes: int) -> tuple[str, bytes] | None:
        """Return the name and content of the file that was just chosen with `nodes.Upload`."""
        file = self._event.get("file")
        if not file or file.get("for") != name:
            return None
        content = base64.b64decode(file.get("base64", ""))
        if (size := max(len(content), int(file["size"]))) > max_bytes:
            raise InputError(
                f"That file has {size:,} bytes, and the limit is {max_bytes:,}. Choose a smaller one."
            )
        # A host may hold on to a reader's last request, so that must not be the file.
        self.ask_again(UPLOADED)
        return str(file["name"])[:100], content

    def is_new_file(self, name: str) -> bool:
        file = self._event.get("file") or {}
        return file.get("for") == name and not file.get("again")

    def kept_file(self, name: str, max_bytes: int) -> tuple[str, bytes] | None:
        """Return the file last chosen with a kept `nodes.Upload`, even if the server has restarted."""
        self._reply["wants_file"] = True
        if not self.held("file"):
            return None
        key = self._reader.kept.setdefault("uploader", object()), str(self.held("file"))
        if upload := self.upload(name, max_bytes):
            uploads.hold(key, upload)
        if (file := uploads.find(key)) is None:
            # The browser sends the file and repeats the action, and leaves the page as it is meanwhile.
            self._reply["again"] = {"action": self.action, "file": True}
            raise InputError("Your file is being sent again.")
        return file

    def kept(self, name: str) -> Any:
        """Return what `keep` stored for this reader, which outlives the page, or None."""
        return self._reader.kept.get(name)

    def keep(self, name: str, value: object) -> None:
        self._reader.kept[name] = value

    def held(self, name: str) -> Any:
        """Return what the browser says that it already has of `name`."""
        return self._request.get("held", {}).get(name)

    def frames_held(self, player: str) -> int | None:
        """Return how many frames the browser has for this player, or None if it has not seen it."""
        held_id, count = self.held("player") or (None, 0)
        return int(count) if held_id == player else None

    def job(self, key: object, steps: Callable[[], Iterator[Item | None]]) -> Job[Item]:
        """Take this reader's one job a slice further. It begins anew when `key` changes."""
        job: Job[Item] | None = self.kept("job")
        if job is None or job.key != (self.name, key):
            if job:
                job.release()
            job = self._reader.job_type((self.name, key), steps)
            self.keep("job", job)
        if self.action in ("stop", "resume"):
            job.stopped = self.action == "stop"
        # A page that has just opened is drawn first, to say what it waits for.
        if not self.is_opening and not self._questions:
            job.advance()
        self.is_partial = not job.done
        self._reply["pause"] = 0.0 if job.done else job.pause
        if not job.done and not job.stopped and (reason := job.busy or self.site.busy()):
            self._reply["busy"] = reason
            self.ask_again()  # otherwise the notice would stay after the wait has ended
        return job

    def live_job(
        self, key: object, steps: Callable[[], Iterator[Item | None]], total: int = 0, unit: str = ""
    ) -> tuple[Job[Item], Node | None]:
        """Run a job that goes on by itself.

        Until it is done, also return a progress bar with a Stop button.
        """
        job = self.job(key, steps)
        if job.done:
            return job, None
        if not job.stopped:
            self.ask_again()
        count = len(job.items)
        bar = (
            nodes.ProgressBar(count / total, f"{count} of {total} {unit}")
            if total
            else nodes.plain("Stopped." if job.stopped else "Working…")
        )
        switch = (
            nodes.Button("Resume", action="resume") if job.stopped else nodes.Button("Stop", action="stop")
        )
        return job, nodes.box("row", bar, switch)

    def has_rested(self, key: object) -> bool:
        """Return whether the last request had this key too, and if not, ask again after a moment.

        Work that waits for this does not slow a drag.
        """
        is_same = self.kept("resting") == key
        self.keep("resting", key)
        if is_same or self.is_opening or self.is_recorded:
            return True
        self._reply["pause"] = REST_SECONDS
        self.ask_again()
        return False

    def ask_again(self, action: str = "") -> None:
        """Have the browser send another request at once, so that a job goes on."""
        self._reply["again"] = {"action": action}


def _file(name: str, text: str) -> dict[str, str]:
    if name.endswith(".csv"):  # without a byte order mark, Excel garbles every letter outside ASCII
        text = "\ufeff" + text.removeprefix("\ufeff")
    return {"name": name, "text": text}


def _only_controls(node: Node | None) -> Node | None:
    """Keep the controls and the introduction where they are, so that no field loses the focus."""
    if isinstance(node, Control) or (isinstance(node, nodes.Panel) and node.style == "intro"):
        return node
    if isinstance(node, nodes.Plain) and node.tag == "h1":
        return node
    if isinstance(node, nodes.Parent) and any(children := [_only_controls(each) for each in node.children]):
        return replace(node, children=children)
    return None


def file_stem(text: str) -> str:
    """Return a safe name for a download."""
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:40] or "cht"
