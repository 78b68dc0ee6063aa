"""Compare A1 on CEC 2017 with and without the authors' settings, against the paper and against its rivals."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.study.evidence.paper_tables import with_violation
from chtcore.study.evidence.sources import paper_summary, printed, recorded, recorded_summary
from chtcore.study.plan import A1_VERSIONS, A_METHODS, plans_at
from chtcore.study.summary import INDICATORS, count_wins
from chtcore.support.arrays import Bools

RELATIVE, ABSOLUTE = 0.01, 1e-4  # two medians match if they are within either
RIVALS = A_METHODS[1:]


def are_matching(ours: ArrayLike, theirs: ArrayLike) -> Bools:
    gap = np.abs(np.subtract(ours, theirs))
    return np.asarray(gap <= np.maximum(RELATIVE * np.abs(theirs), ABSOLUTE))


def runs_at(dim: int) -> int:
    return min(recorded(plan).settings["runs"] for plan in plans_at(dim))


@cache
def against_the_paper(dim: int) -> pd.DataFrame:
    """Compare each version's median with the paper's, wherever the paper's A1 is ever feasible."""
    paper = paper_summary(dim).query("method == 'A1' and fr > 0").set_index("problem")
    ours, outcomes = recorded_summary(*plans_at(dim)), {}
    for method in A1_VERSIONS:
        own = ours[ours["method"] == method].set_index("problem").loc[paper.index]
        gap = own["median"] - paper["median"]
        is_near = are_matching(own["median"], paper["median"])
        cases = [own["fr"] == 0, is_near, gap < 0]
        outcomes[method] = np.select(cases, ["worse", "matches", "better"], "worse")
    return pd.DataFrame(outcomes, index=paper.index)


def matches() -> pd.DataFrame:
    """Count, for each D and version of A1, the medians that match the paper's, or are better or worse."""
    rows = []
    for dim in DIMENSIONS:
        outcomes = against_the_paper(dim)
        for method, label in A1_VERSIONS.items():
            words = ("matches", "better", "worse")
            counts = {word.title(): int((outcomes[method] == word).sum()) for word in words}
            rows.append({"D": dim, "Runs": runs_at(dim), "A1": label, "Problems": len(outcomes)} | counts)
    return pd.DataFrame(rows)


def mismatches(dim: int) -> pd.DataFrame:
    """Return the medians, and the shares of feasible runs, wherever `A1-authors` does not match the paper."""
    outcomes = against_the_paper(dim)["A1-authors"]
    problems = outcomes.index[outcomes != "matches"]
    summaries = {"Paper": paper_summary(dim).query("method == 'A1'")}
    summaries |= {
        label[0].upper() + label[1:]: recorded_summary(*plans_at(dim)).query("method == @method")
        for method, label in A1_VERSIONS.items()
    }
    columns = {}
    for heading, summary in summaries.items():
        rows = summary.set_index("problem").loc[problems]
        texts = zip(with_violation(rows, "median"), rows["fr"], strict=True)
        columns[heading] = [f"{text} ({share:.0%} feasible)" if share < 1 else text for text, share in texts]
    return pd.DataFrame({"Problem": problems, "Ours is": outcomes[problems].to_numpy()} | columns)


def _leads(counts: pd.DataFrame) -> pd.Series:
    medians = counts.pivot(index="rival", columns="outcome", values="median").astype(int)
    return (medians["+"] - medians["−"])[list(RIVALS)]


@cache
def leads(dim: int, zero: float = 0.0) -> pd.DataFrame:
    """Return medians won minus lost, by rival (rows) and by the paper and each version (columns)."""
    summary = recorded_summary(*plans_at(dim))
    paper = _leads(printed("tables_5_to_8").query("dim == @wanted", local_dict={"wanted": str(dim)}))
    return pd.DataFrame({"paper": paper} | {m: _leads(count_wins(summary, m, zero)) for m in A1_VERSIONS})


def leads_table() -> pd.DataFrame:
    labels = {"paper": "the paper's"} | A1_VERSIONS
    rows = [
        {"D": dim, "Runs": 25 if source == "paper" else runs_at(dim), "A1": label}
        | {f"Against {rival}": f"{lead:+d}".replace("-", "−") for rival, lead in leads(dim)[source].items()}
        for dim in DIMENSIONS
        for source, label in labels.items()
    ]
    return pd.DataFrame(rows)


def recount() -> pd.DataFrame:
    """Count the paper's own Tables S1–S16 by our rule, and say how near that comes to its Tables 5–8."""
    rows = []
    for dim in DIMENSIONS:
        ours = count_wins(paper_summary(dim), "A1", zero=0).set_index(["rival", "outcome"])[list(INDICATORS)]
        paper = printed("tables_5_to_8").query("dim == @wanted", local_dict={"wanted": str(dim)})
        gaps = (ours - paper.set_index(["rival", "outcome"])[list(INDICATORS)].astype(int)).abs()
        for rival in RIVALS:
            own = gaps.loc[rival]
            rows.append([dim, rival, int((own == 0).sum(axis=None).sum()), int(own.max(axis=None))])
    return pd.DataFrame(rows, columns=["D", "A1 against", "Counts that agree, of 18", "Largest gap"])
