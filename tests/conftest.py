import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference values and official data, which is kept outside the repository."""
    folder = Path(os.environ.get("CHT_REFERENCE", Path(__file__).resolve().parents[2] / "shared"))
    if not folder.is_dir():
        pytest.skip("no reference data: set CHT_REFERENCE to its folder")
    return folder


@pytest.fixture(scope="session", autouse=True)
def no_installed_data(tmp_path_factory):
    """Tests see neither the developer's CEC 2017 data nor their folder for it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("CHT_CEC2017_DATA", raising=False)
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data_home")))
        yield


@pytest.fixture
def official_data(shared, monkeypatch):
    monkeypatch.setenv("CHT_CEC2017_DATA", str(shared / "cec2017" / "inputData"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails in CI: {report.longrepr}"
    return report
