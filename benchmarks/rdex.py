"""Set a study of auto on CEC 2017 at D = 30 beside RDEx. `cht study run auto-d30` makes one."""

import argparse

from chtcore.study import load_study
from chtcore.study.evidence.rdex import PLAN, against_rdex
from chtcore.support.paths import DATA_FOLDER

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.rdex", description=__doc__)
    parser.add_argument("folder", nargs="?", default=DATA_FOLDER / "results" / PLAN, help="default: ours")
    runs = load_study(parser.parse_args().folder).runs
    runs = runs.query("method == 'auto' and dim == 30 and instance == 'official'")
    if runs.empty:
        parser.error("That study has no run of auto on the official data at D = 30. Run the plan auto-d30.")
    table = against_rdex(runs)
    print(table.to_string(index=False), table["outcome"].value_counts().to_string(), sep="\n\n")
