"""Read the numbers that ship in data/: the paper's tables as printed, and our recorded studies."""

from functools import cache

import pandas as pd

from chtcore.study.store import Study, load_study
from chtcore.study.summary import STATISTICS, summarise
from chtcore.support.paths import DATA_FOLDER

CITATION = (
    "Ting Huang, Qiang Zhang, Witold Pedrycz and Shanlin Yang, “A quantitative pairwise comparison-based "
    "constraint handling technique for constrained optimization”"
)


@cache
def printed(name: str) -> pd.DataFrame:
    """Return one of data/paper's tables, every cell as the text that the paper prints."""
    return pd.read_csv(DATA_FOLDER / "paper" / f"{name}.csv", dtype=str, keep_default_na=False)


def paper_summary(dim: int) -> pd.DataFrame:
    """Return Tables S1–S16 at one D as numbers, laid out like `summarise`. A missing violation is NaN."""
    text = printed("tables_s1_to_s16").query("dim == @wanted", local_dict={"wanted": str(dim)})
    table = text[["problem", "method"]].assign(dim=dim, instance="official", maximize=False)
    table["fr"] = share(text["fr"])
    for name in STATISTICS:
        f, _, violation = (part for _, part in text[name].str.partition("/").items())
        table[name] = f.astype(float)
        table[f"{name}_violation"] = violation.replace({"": "0", "-": "nan"}).astype(float)
    return table


def share(percentages: pd.Series) -> pd.Series:
    return percentages.str.rstrip("%").astype(float) / 100


@cache
def recorded(plan: str) -> Study:
    """Return our results for a ready plan."""
    return load_study(DATA_FOLDER / "results" / plan)


@cache
def recorded_summary(*plans: str) -> pd.DataFrame:
    if len(plans) > 1:
        return pd.concat(map(recorded_summary, plans), ignore_index=True)
    return summarise(recorded(*plans).runs)
