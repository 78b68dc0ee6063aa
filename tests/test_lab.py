import json
import re
from pathlib import Path

import pytest


@pytest.mark.slow
def test_the_lab_runs_and_shows_what_it_asks_about(capsys):
    notebook, names = json.loads((Path(__file__).parents[1] / "docs" / "lab.ipynb").read_text("utf-8")), {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    wins = {name: int(count) for name, count in re.findall(r"(.*): (\d+) of 20", capsys.readouterr().out)}
    assert wins["alpha=1; beta=1; cuts=duels"] == wins["mine"] == wins["ranks"] == 20
    assert wins["alpha=0; beta=0; cuts=duels"] == wins["rules"] < 5 > wins["alpha=3; beta=1; cuts=duels"]
    assert list(names["results"]) == ["mine", "pi", "ranks"]
