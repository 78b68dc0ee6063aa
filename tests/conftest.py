import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import settings

# BLAS's spare threads spin while they wait, and slow the other tests. It reads this when NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from chtcore.problems.cec2017.instances import DATA_VARIABLE, data_folder

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# A job in the background starts with Ctrl-C ignored, and some tests send one.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).resolve().parents[1]


def find_official_data():
    """Look where the library would, and then for cec2017/inputData in or below a folder beside the clone."""
    beside = [*ROOT.parent.glob("cec2017/inputData"), *ROOT.parent.glob("*/cec2017/inputData")]
    return data_folder() or min(beside, default=None)


OFFICIAL_DATA = find_official_data()


def place_in_queue(item):
    """Browser tests come first, since an idle worker takes tests from the end of another's queue.

    So it starts a browser only when nothing else is left, and then for tests that need a new server anyway.
    """
    return "browser" not in item.fixturenames, "fresh_server" in item.fixturenames


def pytest_collection_modifyitems(config, items):
    """Without the data its group is left out, and not skipped, since a skip fails in CI."""
    items.sort(key=place_in_queue)
    if OFFICIAL_DATA is None and "official_data" not in config.getoption("markexpr").replace(
        "not official_data", ""
    ):
        config.hook.pytest_deselected(
            items=[item for item in items if item.get_closest_marker("official_data")]
        )
        items[:] = [item for item in items if not item.get_closest_marker("official_data")]


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Spare each garbage collection the walk through every imported package."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_terminal_summary(terminalreporter):
    found = f"found in {OFFICIAL_DATA}" if OFFICIAL_DATA else "not found, so its tests were left out"
    terminalreporter.write_line(f"Official CEC 2017 data: {found}.")


@pytest.fixture(scope="session")
def reference():
    return ROOT / "tests" / "reference"


@pytest.fixture(scope="session", autouse=True)
def no_installed_data(tmp_path_factory):
    """Tests see neither the developer's CEC 2017 data nor their folder for it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv(DATA_VARIABLE, raising=False)
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data_home")))
        yield


@pytest.fixture
def official_data(request, monkeypatch):
    assert request.node.get_closest_marker("official_data"), "Mark this test with pytest.mark.official_data."
    assert OFFICIAL_DATA, f"The official data was not found. Run `cht data install`, or set {DATA_VARIABLE}."
    monkeypatch.setenv(DATA_VARIABLE, str(OFFICIAL_DATA))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails in CI: {report.longrepr}"
    return report
