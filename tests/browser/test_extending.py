"""The manual's recipes for a new technique and a new page work, on a copy of the project."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.harness import choose_page, unfold

ROOT = Path(__file__).resolve().parents[2]
MANUAL = (ROOT / "docs" / "architecture.md").read_text("utf-8")
RECIPE = r"as\s`([\w/.]+)`:\n\n```\w+\n(.*?)```\n\nThen add the line `(.*?)` to `(\w+)` in `(.*?)`"
COMMANDS = """
from chtcore.cli import main
for words in ("solve G24 --method log --max-evals 2000", "rank mine.csv",
              "study run --problems G24 --methods log --runs 2 --max-evals 2000 --workers 1 --out s"):
    print("$", words)
    assert main(words.split()) == 0
"""


@pytest.fixture
def extended(tmp_path):
    for part in ("chtcore", "pages", "data", ".streamlit"):
        shutil.copytree(ROOT / part, tmp_path / part, ignore=shutil.ignore_patterns("*.nb?"))
    shutil.copy(ROOT / "app.py", tmp_path)
    recipes = re.findall(RECIPE, MANUAL, re.DOTALL)
    assert len(recipes) == 2
    for file, code, line, name, listing in recipes:
        (tmp_path / file).write_text(code, "utf-8")
        source = (tmp_path / listing).read_text("utf-8")
        added = re.sub(rf"(?ms)(^{name} = .*?)(^ *[\]}}])", rf"\1    {line}\n\2", source, count=1)
        (tmp_path / listing).write_text(added, "utf-8")
    return tmp_path


def test_one_file_and_one_line_add_a_technique_or_a_page(extended, open_page, fresh_server):
    (extended / "mine.csv").write_text("name,f,violation\nlegal,9,0\nnear,5,0.1\nfar,1,7\n")
    env = {"PYTHONPATH": str(extended), "NUMBA_OPT": "0"}  # the copy compiles anew, for a few short runs
    ran = subprocess.run(
        [sys.executable, "-c", COMMANDS], cwd=extended, env=os.environ | env, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    solved, ranked, _ = ran.stdout.split("$ ")[1:]
    assert "Feasible" in solved and " log" in ranked
    assert (extended / "s" / "runs.csv").read_text().count(",log,") == 2

    with fresh_server(env=env, cwd=extended) as app:
        page = open_page("compare?techniques=pi,log", at=app.address)
        expect(page.locator(".technique", has_text="Log penalty")).to_contain_text("the lower score wins")
        unfold(page, "Rank many solutions")
        page.get_by_role("button", name="A population").click()
        expect(page.get_by_role("columnheader", name="Log penalty")).to_be_visible()

        page.goto(app.address + "run?problem=G24&budget=2000")
        page.get_by_label("Techniques", exact=True).select_option("log")
        expect(page.locator(".standings tr", has_text="Log penalty")).to_contain_text(
            re.compile(r"Feasible−5\.50")
        )
        assert "LogPenalty()" in page.locator(".code pre").text_content()
        script = page.locator(".code pre").text_content()

        choose_page(page, "Learn", "Halfway")
        expect(page.locator(".readout")).to_have_text("Halfway, the tolerance is 0.25.")
        page.get_by_role("slider", name="Power").press("ArrowRight")
        expect(page.locator(".readout")).to_have_text("Halfway, the tolerance is 0.125.")
        expect(page).to_have_url(app.address + "halfway?p=3")
        page.goto("about:blank")
    assert subprocess.run([sys.executable, "-c", script], cwd=extended, env=os.environ | env).returncode == 0
