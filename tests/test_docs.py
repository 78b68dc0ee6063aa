import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
PAGES = {path.name: path for path in (*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md")))}


def examples(name):
    return re.findall(
        r"^```python\n(.*?)^```", PAGES[name].read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.parametrize("name", [name for name in PAGES if examples(name)])
def test_the_examples_run_in_order(name, tmp_path, monkeypatch):
    """Only a study needs a Python of its own, since its workers import the script."""
    script = "\n".join(examples(name))
    (tmp_path / "example.py").write_text(script, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    if "run_study" in script:
        ran = subprocess.run([sys.executable, "-X", "utf8", "example.py"], capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
    else:
        assert runpy.run_path("example.py", run_name="__main__")["__name__"] == "__main__"


@pytest.mark.parametrize("name", PAGES)
def test_links_to_files_lead_somewhere(name):
    targets = re.findall(r"\]\((?!http)([^)#]+)[^)]*\)", PAGES[name].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


def test_each_headline_in_the_readme_is_a_figure_of_the_manual():
    readme = PAGES["README.md"].read_text(encoding="utf-8")
    headlines = readme.partition("## Headline figures")[2].partition("\n## ")[0]
    manual = "".join(PAGES[name].read_text(encoding="utf-8") for name in ("results.md", "performance.md"))
    figures = re.findall(r"\d[\d,.]*\d", headlines)
    assert headlines.count("\n- ") == 3 and figures and [each for each in figures if each not in manual] == []
    for condition in ("known optimum", "no target", "developed on", "SLSQP", "compiled", "plain Python"):
        assert condition in " ".join(headlines.split())


def test_the_readme_opens_with_a_moving_picture_under_a_megabyte():
    picture = ROOT / re.search(r"!\[.*\]\((.*)\)", PAGES["README.md"].read_text("utf-8")[:300])[1]
    with Image.open(picture) as film:
        assert film.n_frames > 20 and picture.stat().st_size < 1_000_000


@pytest.mark.parametrize("name", PAGES)
def test_commands_can_be_pasted_into_cmd(name):
    """It takes a single quote and a # for part of an argument."""
    blocks = re.findall(
        r"^```(?:sh|bat)\n(.*?)^```", PAGES[name].read_text("utf-8"), re.DOTALL | re.MULTILINE
    )
    assert re.findall("['#].*", "".join(blocks)) == []
