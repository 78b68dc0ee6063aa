"""The paper's headline claims, each judged from the recorded results by a rule stated here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from chtcore.problems import get_problem
from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.study.plan import CHT_METHODS, FIG14_METHODS
from chtcore.study.sorting import timings
from chtcore.study.sources import printed, recorded_summary, share
from chtcore.study.summary import count_wins

HOLDS, WITH_TUNING, NOT_REPRODUCED = "Holds", "Holds with tuning", "Did not reproduce"
TUNED, UNTUNED = "CHT1", "printed"


@dataclass(frozen=True)
class Claim:
    """`evidence` has a row for each thing compared, and a column for "ours" and, if it gives one, "paper"."""

    statement: str
    table: str  # where the paper shows it
    verdict: str
    finding: str
    measure: str
    evidence: pd.DataFrame


def claims() -> Iterator[Claim]:
    yield from _on_cec2006()
    for rival, name in (("A2", "the feasibility rules"), ("A3", "the ε level"), ("A4", "LSHADE44")):
        yield _on_cec2017(rival, name)
    yield _on_lowering_xi()
    yield _on_sorting()


def _judged(holds_for: Callable[[str], bool]) -> str:
    """Tuning is the authors' choice of ξ̄ and p for each problem, which the paper does not mention."""
    return HOLDS if holds_for(UNTUNED) else WITH_TUNING if holds_for(TUNED) else NOT_REPRODUCED


def _on_cec2006() -> Iterator[Claim]:
    ours = pd.concat([recorded_summary("cec2006-printed"), recorded_summary("cec2006")])
    paper = printed("table_3").assign(sr=lambda table: share(table["sr"]))

    def both(measure: Callable[[pd.Series], float]) -> pd.DataFrame:
        sides = {"paper": paper, "ours": ours}
        found = {side: rows.groupby("method")["sr"].agg(measure) for side, rows in sides.items()}
        return pd.DataFrame(found).reindex([UNTUNED, *CHT_METHODS])

    solved, count = both(lambda rates: (rates == 1).sum()), paper["problem"].nunique()
    missed = ours[(ours["method"] == TUNED) & (ours["sr"] < 1)]
    misses = ", ".join(f"{row.problem} ({row.sr:.0%})" for row in missed.itertuples()) or "none"
    yield Claim(
        f"π solves all {count} CEC 2006 problems in every run",
        "3",
        _judged(lambda method: solved["ours"][method] == count),
        f"With the authors' settings it solves {solved['ours'][TUNED]:.0f}, and misses {misses}. "
        f"With the settings in the paper's text it solves {solved['ours'][UNTUNED]:.0f}.",
        "problems solved in every run",
        solved,
    )

    rates = 100 * both(pd.Series.mean)
    rate = rates["ours"]
    yield Claim(
        "π succeeds more often than the feasibility rules and the ε level",
        "3",
        _judged(lambda method: rate[method] > max(rate["CHT2"], rate["CHT3"])),
        f"Tuned, it succeeds in {rate[TUNED]:.1f}% of runs, against {rate['CHT2']:.1f}% and "
        f"{rate['CHT3']:.1f}%. With ξ̄ = 1 and Eq. 38 everywhere, it succeeds in {rate[UNTUNED]:.1f}%.",
        "runs that succeed, %",
        rates,
    )

    mean = ours.groupby("method")["evaluations"].mean().reindex(solved.index)
    average = printed("table_4").set_index("problem").loc["Avg", list(CHT_METHODS)].astype(float)
    rival = mean[list(CHT_METHODS[1:])].idxmin()
    yield Claim(
        "π needs the fewest evaluations of the five techniques",
        "4",
        _judged(lambda method: mean[method] < mean[rival]),
        f"Tuned, it needs {mean[TUNED]:,.0f} on average, and the best rival, {rival}, {mean[rival]:,.0f}. "
        f"As printed it needs {mean[UNTUNED]:,.0f}.",
        "mean evaluations",
        pd.DataFrame({"paper": average, "ours": mean}).reindex(solved.index),
    )


def _on_cec2017(rival: str, name: str) -> Claim:
    """It holds if A1's median is better on more problems than it is worse, at every D."""

    def lead(counts: pd.DataFrame) -> int:
        medians = counts[counts["rival"] == rival].set_index("outcome")["median"].astype(int)
        return medians["+"] - medians["−"]

    paper = printed("tables_5_to_8")
    leads = {
        f"D = {dim}": (
            lead(paper[paper["dim"] == str(dim)]),
            lead(count_wins(recorded_summary(f"cec2017-d{dim}"), "A1")),
        )
        for dim in DIMENSIONS
    }
    evidence = pd.DataFrame.from_dict(leads, orient="index", columns=["paper", "ours"])
    ahead = int((evidence["ours"] > 0).sum())
    return Claim(
        f"On CEC 2017, a simple DE with π beats {name}",
        "5",
        HOLDS if ahead == len(evidence) else NOT_REPRODUCED,
        f"A1 leads {rival} at {ahead} of {len(evidence)} sizes, with ξ̄ = 1, p = 5 and sampled scales on"
        " every problem. The authors' scripts tune it by problem, with settings that the paper does not"
        " give.",
        "medians won minus lost, of 28",
        evidence,
    )


def _on_lowering_xi() -> Claim:
    """It holds if the smallest ξ̄ ends feasible more often than the largest."""
    rates = 100 * recorded_summary("fig14").set_index("method")["fr"][list(FIG14_METHODS)]
    rates.index = rates.index.str.removeprefix("A1-xi-")
    lax, strict = rates.iloc[0], rates.iloc[-1]
    return Claim(
        "Lowering ξ̄ turns infeasible runs on C08 into feasible ones",
        "Fig. 14",
        HOLDS if strict > lax else NOT_REPRODUCED,
        f"At ξ̄ = 1, {lax:.0f}% of runs end feasible, and at ξ̄ = 0.00001, {strict:.0f}%.",
        "runs that end feasible, %",
        rates.to_frame("ours"),
    )


def _on_sorting() -> Claim:
    """It holds if the score beats the comparator. Measured now, since it depends on the machine."""
    timing = next(timings(get_problem("boundary"), [200]))
    return Claim(
        "Sorting by a score is faster than comparing pairs",
        "Fig. 11",
        HOLDS if timing.score < timing.comparator else NOT_REPRODUCED,
        f"Just now, a comparator took {timing.comparator / timing.score:.1f} times as long as the score. But"
        f" the feasibility rules also have a sort key, which took {timing.key / timing.score:.1f} times as"
        " long.",
        "µs to sort 200 solutions",
        pd.Series({way: getattr(timing, way) for way in ("score", "key", "comparator")}).to_frame("ours"),
    )
