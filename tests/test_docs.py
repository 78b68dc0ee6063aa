import re
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
PAGES = {path.name: path for path in (*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md")))}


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
