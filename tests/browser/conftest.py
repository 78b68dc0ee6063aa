import os
import shutil
import socket
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from filelock import FileLock

from benchmarks import harness

# A test is over before V8's best compiler has paid for itself. Benchmarks must not use this.
SHORT_LIVED = "--js-flags=--single-threaded --no-turbofan --liftoff-only"
SHORT_LIVED += " --no-flush-bytecode --min-semi-space-size=64"
AXE = """async ([within, runOnly]) => {
  const options = { resultTypes: ["violations"], ...(runOnly && { runOnly }) };
  return (await axe.run(within ?? document, options)).violations;
}"""
# Drafts and files are also kept in memory, so it is not enough to clear the tab's storage.
FORGET = """async () => {
  const beside = document.querySelector("link[href$='/frame.css']").href;
  const { store } = await import(new URL("storage.js", beside));
  for (const key of Object.keys(sessionStorage)) if (key.startsWith("cht-")) store(key.slice(4), null);
}"""
HOLD_PYTHON = """{
  const started = new Promise((resolve) => (window.startPython = resolve));
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) { started.then(() => post.call(this, message)); };
}"""


@pytest.fixture(scope="session")
def no_warm_up():
    """Each of the many servers would prepare runs that its test never starts."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHT_WARM_UP", "0")
        yield


@pytest.fixture(scope="session")
def browser(no_warm_up):
    # The shell is Chromium without its window, whose toolbar is laid out again at each change of address.
    shell = None if os.environ.get("CHT_CHROMIUM") else shutil.which("chromium-headless-shell")
    if not (program := shell or harness.find_chromium()):
        pytest.skip("no browser: install Chromium, or set CHT_CHROMIUM to one")
    with harness.chromium(SHORT_LIVED, program=program) as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as started:
        yield started.address


@pytest.fixture(scope="session")
def own_course():
    return Path(__file__).parents[1] / "app" / "stored" / "course_1"


@pytest.fixture(scope="session")
def site_folder(browser, tmp_path_factory, own_course):
    """The static site, with a teacher's course. It is built once for all of pytest's workers."""
    if not shutil.which("npm"):
        pytest.skip("no npm to fetch Pyodide with: install Node.js")
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "www"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            command = ["site", folder / harness.SUB_PATH, "--course", own_course]
            subprocess.run([sys.executable, "-m", "chtcore", *command], check=True)
    return folder


@pytest.fixture(scope="session")
def site(site_folder):
    with harness.serving_site(site_folder) as started:
        yield started.address


@pytest.fixture(scope="session")
def site_reader(browser):
    """A reader who has started Python once starts it again in a third of the time."""
    return browser.new_context(service_workers="block")


@pytest.fixture(scope="session")
def kept_site_tab(site_reader, site):
    page, faults = watched(site_reader.new_page(), site)
    page.goto(site + "notes/")
    harness.wait_for_python(page)
    return page, faults


@pytest.fixture
def open_site(browser, site_reader, site):
    """Opens a link on the site in a new tab. Python waits until the test calls `startPython()`."""
    opened = []

    def open_link(link, width=1366, height=768, at=site, tab=None, permissions=(), **options):
        media = {name: options.pop(name) for name in ("color_scheme", "reduced_motion") if name in options}
        if tab is None:
            reader = browser.new_context(**{"service_workers": "block"} | options) if options else site_reader
            reader.grant_permissions(permissions)
            opened.append(watched(tab := reader.new_page(), at))
            tab.set_viewport_size({"width": width, "height": height})
            tab.emulate_media(**media)
            tab.add_init_script(HOLD_PYTHON)
        if link is not None:
            tab.goto(at + link)
            tab.wait_for_selector("html[data-cht]", state="attached")
        return tab

    yield open_link
    for page, _ in opened:
        page.evaluate("localStorage.clear()")
        (page if page.context is site_reader else page.context).close()
    assert [fault for _, faults in opened for fault in faults] == []


@pytest.fixture(scope="session")
def fresh_server(browser):
    """Starts a server where the last one was, if that port is free, since a browser caches by address."""
    port = harness.free_port()

    def started(*arguments, **options):
        nonlocal port
        try:
            socket.create_server(("127.0.0.1", port)).close()
        except OSError:
            port = harness.free_port()
        return harness.serving(*arguments, port=port, **options)

    return started


def new_tab(browser, at, **options):
    return watched(browser.new_context(**options).new_page(), at)


def watched(page, at):
    """Return the tab, and a list of its script errors and its requests to anywhere but the app."""
    faults = []
    own = (at, at.replace("http", "ws"), "blob:", "data:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.on("websocket", lambda socket: socket.url.startswith(own) or faults.append(socket.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.set_default_timeout(60_000)
    return page, faults


@pytest.fixture(scope="session")
def idle_tabs():
    """A tab that has loaded the app from an address before does so again in a quarter of the time."""
    return defaultdict(list)


@pytest.fixture
def open_page(browser, server, idle_tabs):
    """Opens a link as a new reader, who may take over the `tab` of an earlier one.

    With None for the link, the tab stays on an empty page of the server.
    """
    taken = []

    def opened(
        link, width=1366, height=768, at=server, *, tab=None, color_scheme="light", permissions=(), **options
    ):
        if tab is None:
            idle = idle_tabs[at, repr(options)]
            tab, faults = idle.pop() if idle else new_tab(browser, at, **options)
            taken.append((tab, faults, idle))
        tab.goto(at + "_stcore/health")
        tab.evaluate("sessionStorage.clear(), localStorage.clear()")
        tab.set_viewport_size({"width": width, "height": height})
        tab.emulate_media(color_scheme=color_scheme, reduced_motion="no-preference")
        tab.context.clear_permissions()
        if permissions:
            tab.context.grant_permissions(permissions)
            tab.evaluate("navigator.clipboard.writeText('')")
        if link is not None:
            tab.goto(at + link)
            harness.settle(tab)
        return tab

    yield opened
    found = [fault for _, faults, _ in taken for fault in faults]
    for page, faults, idle in reversed(taken):  # so that the most used tab is the next to be taken
        if not found and not page.is_closed():
            page.mouse.up()
            page.goto("about:blank")
            idle.append((page, faults))
        else:
            page.context.close()
    assert found == []


@pytest.fixture(scope="session")
def kept_tab(browser, server):
    page, faults = new_tab(browser, server)
    page.goto(server + "notes")
    harness.settle(page)
    return page, faults


@pytest.fixture
def host():
    """A test that is parametrized on this follows its links on the "site" too."""
    return "server"


@pytest.fixture
def go_to(request, browser, host):
    """Follows a link in a tab that stays open, which takes a quarter of the time that a new reader does.

    A run that plays keeps the browser busy, so motion is reduced unless a test asks for it.
    """
    page, faults = request.getfixturevalue("kept_tab" if host == "server" else "kept_site_tab")

    def followed(link, width=1366, height=768, reduced_motion="reduce", finish=True):
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme="light", reduced_motion=reduced_motion)
        if finish:
            harness.follow(page, link)
        else:
            page.evaluate(harness.FOLLOW, link)
        return page

    yield followed
    page.mouse.up()
    harness.follow(page, "notes")
    page.evaluate(FORGET)
    found, faults[:] = faults[:], []
    assert found == []


@pytest.fixture(scope="session")
def violations():
    """Runs axe on a page, or `within` a selector. Loading axe costs as much as a run, so a page keeps it."""

    def found(page, within=None, rules=None):
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE_SCRIPT)
        return page.evaluate(AXE, [within, rules])

    return found


@pytest.fixture(scope="session", autouse=True)
def patient():
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)  # a first run compiles its kernels
