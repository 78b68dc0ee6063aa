import pytest

from benchmarks import harness


@pytest.fixture(scope="session")
def browser():
    if not harness.find_chromium():
        pytest.skip("no browser: install Chromium, or set CHT_CHROMIUM to one")
    with harness.chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as started:
        yield started.address


@pytest.fixture
def open_page(browser, server):
    """Opens a link as a new reader. A script error, or a request to anywhere but the app, fails the test."""
    contexts, faults = [], []

    def opened(link, width=1366, height=768, at=server, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        contexts.append(context)
        page = context.new_page()
        own = (at, at.replace("http", "ws"), "blob:", "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.on("websocket", lambda socket: socket.url.startswith(own) or faults.append(socket.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.set_default_timeout(60_000)
        page.goto(at + link)
        harness.settle(page)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="session", autouse=True)
def patient():
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)  # a first run compiles its kernels
