import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from chtcore.ui.hosts.browser import archives

ROOT = Path(__file__).resolve().parents[1]


@pytest.mark.slow
def test_the_wheel_holds_the_whole_app_under_one_name(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    names = set(wheel.namelist())
    assert {name.split("/")[0] for name in names if ".dist-info/" not in name} == {"chtcore"}
    assert not any("__pycache__" in name or name.endswith(".lock") for name in names)
    assert {
        "chtcore/_app/app.py",
        "chtcore/_app/.streamlit/config.toml",
        "chtcore/_app/data/lesson/01-dilemma.md",
        "chtcore/ui/kit/browser/page.js",
        "chtcore/ui/hosts/streamlit/browser/main.js",
        "chtcore/ui/hosts/browser/page.html",
        "chtcore/ui/pages/lesson/style.css",
    } <= names

    metadata = wheel.read(next(name for name in names if name.endswith("/METADATA"))).decode()
    assert "License-Expression: MIT" in metadata and "License-File: NOTICE.md" in metadata
    wheel.extractall(tmp_path / "site")
    code = "from chtcore import cli, paths; print(paths.APP_FOLDER); cli.main(['study', 'table', '4'])"
    ran = subprocess.run([sys.executable, "-c", code], cwd=tmp_path / "site", capture_output=True, text=True)
    assert str(tmp_path / "site") in ran.stdout and "64501" in ran.stdout
    code = "import sys, chtcore.ui.hosts.browser.archives as a; print(sorted(a.app({}, ['zh'])))"
    packed = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path / "site", capture_output=True, text=True
    ).stdout
    # A site is the same from the wheel as from the checkout.
    assert packed.strip() == str(sorted(archives.app({}, ["zh"])))
