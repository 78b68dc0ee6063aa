import pytest

from benchmarks import harness


@pytest.fixture(scope="session")
def no_warm_up():
    """Each of the many servers would prepare runs that its test never starts."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHT_WARM_UP", "0")
        yield


@pytest.fixture(scope="session")
def browser(no_warm_up):
    if not harness.find_chromium():
        pytest.skip("no browser: install Chromium, or set CHT_CHROMIUM to one")
    with harness.chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as started:
        yield started.address


def new_reader(browser, at, link, faults, **options):
    """Open a link in a tab of its own.

    Script errors, and requests to anywhere but the app, go to `faults`.
    """
    page = browser.new_context(**options).new_page()
    own = (at, at.replace("http", "ws"), "blob:", "data:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.on("websocket", lambda socket: socket.url.startswith(own) or faults.append(socket.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.set_default_timeout(60_000)
    page.goto(at + link)
    harness.settle(page)
    return page


@pytest.fixture(scope="session")
def idle_tabs():
    """A tab that has loaded the app before does so again in a quarter of the time."""
    return []


@pytest.fixture
def open_page(browser, server, idle_tabs):
    """Opens a link as a new reader."""
    taken = []

    def opened(link, width=1366, height=768, at=server, **options):
        viewport, is_plain = {"width": width, "height": height}, at == server and not options
        if is_plain and idle_tabs:
            page, faults = idle_tabs.pop()
            page.set_viewport_size(viewport)
            page.emulate_media(color_scheme="light", reduced_motion="no-preference")
            page.goto(at + link)
            harness.settle(page)
        else:
            page = new_reader(browser, at, link, faults := [], viewport=viewport, **options)
        taken.append((page, faults, is_plain))
        return page

    yield opened
    found = [fault for _, faults, _ in taken for fault in faults]
    for page, faults, is_plain in taken:
        if is_plain and not found and not page.is_closed():
            page.mouse.up()
            page.goto(server + "_stcore/health")
            page.evaluate("sessionStorage.clear(), localStorage.clear()")
            idle_tabs.append((page, faults))
        else:
            page.context.close()
    assert found == []


@pytest.fixture(scope="session")
def kept_tab(browser, server):
    faults = []
    return new_reader(browser, server, "notes", faults), faults


@pytest.fixture
def go_to(kept_tab):
    """Follows a link in a tab that stays open, which takes a quarter of the time that a new reader does."""
    page, faults = kept_tab

    def followed(link, width=1366, height=768):
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme="light", reduced_motion="no-preference")
        harness.follow(page, link)
        return page

    yield followed
    page.mouse.up()
    harness.follow(page, "notes")
    found, faults[:] = faults[:], []
    assert found == []


@pytest.fixture(scope="session", autouse=True)
def patient():
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)  # a first run compiles its kernels
