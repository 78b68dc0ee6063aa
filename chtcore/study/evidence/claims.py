"""Judge each of the paper's headline claims from the recorded results, by a rule that is stated here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from chtcore.problems import get_problem
from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.study.evidence.league import STRONGER
from chtcore.study.evidence.sorting import timings
from chtcore.study.evidence.sources import printed, recorded_summary, share
from chtcore.study.evidence.tuning import leads, runs_at
from chtcore.study.plan import AUTHORS_METHODS, CHT_METHODS, FIG14_METHODS
from chtcore.study.summary import ZERO

HOLDS, WITH_TUNING, NOT_REPRODUCED = "Holds", "Holds with tuning", "Did not reproduce"
TUNED, UNTUNED = "CHT1", "printed"


@dataclass(frozen=True)
class Claim:
    """A claim's `evidence` has a row for each thing compared, and columns "ours", "paper" or "untuned"."""

    statement: str
    table: str  # where the paper shows it
    verdict: str
    finding: str
    measure: str
    evidence: pd.DataFrame
    explanation: str = ""  # what was tried, and what may be the cause, wherever we fall short of the paper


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
        _explain_misses(missed, count),
    )

    rates = 100 * both(pd.Series.mean)
    rate = rates["ours"]
    yield Claim(
        "π succeeds more often than the feasibility rules and the paper's ε level",
        "3",
        _judged(lambda method: rate[method] > max(rate["CHT2"], rate["CHT3"])),
        f"Tuned, it succeeds in {rate[TUNED]:.1f}% of runs, against {rate['CHT2']:.1f}% and "
        f"{rate['CHT3']:.1f}%. With ξ̄ = 1 and Eq. 38 everywhere, it succeeds in {rate[UNTUNED]:.1f}%.",
        "runs that succeed, %",
        rates,
        _stronger_epsilon(rate),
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


def _stronger_epsilon(rate: pd.Series) -> str:
    plain = 100 * recorded_summary(STRONGER).query("method == 'epsilon-equalities'")["sr"].mean()
    others = {"kept at zero where there is no equality, as its authors keep it": plain}
    others |= {"given elites": rate["CHT4"], "given repair too": rate["CHT5"]}
    ahead = ", or ".join(f"{how} ({value:.1f}%)" for how, value in others.items() if value > rate[TUNED])
    return f"But the ε level succeeds more often than the tuned π if it is {ahead}." if ahead else ""


def _explain_misses(missed: pd.DataFrame, count: int) -> str:
    if missed.empty:
        return ""
    others = missed[missed["problem"] != "G03"]
    failures, runs = round(((1 - others["sr"]) * others["runs"]).sum()), (count - 1) * missed["runs"].max()
    return (
        "We tried both of those settings. The authors' code leaves an absolute value out of G03, and so"
        f" solves an easier problem than ours. On the other {count - 1}, {failures} of our {runs} runs fail."
        " That may be chance, or a detail of their code that we lack."
    )


def _on_cec2017(rival: str, name: str) -> Claim:
    """It holds if A1's median is better on more problems than it is worse, at every D, as they count."""
    found = pd.DataFrame([leads(dim).loc[rival] for dim in DIMENSIONS], index=DIMENSIONS)
    ahead, sizes = (found > 0).sum(), len(found)
    is_tuned_ahead = max(ahead[method] for method in AUTHORS_METHODS) == sizes
    with_floor = sum(leads(dim, ZERO)["A1-authors"][rival] > 0 for dim in DIMENSIONS)
    behind = "; ".join(
        f"at D = {dim} its lead is {row['A1-authors']} without them and {row['A1-elites']} with them"
        for dim, row in found[found["A1-authors"] <= 0].iterrows()
    ).replace("-", "−")
    evidence = found.rename(columns={"A1-authors": "ours", "A1": "untuned"})[["paper", "ours", "untuned"]]
    fewer = "".join(f" At D = {dim} we have {runs_at(dim)} runs." for dim in DIMENSIONS if runs_at(dim) < 25)
    floor = f" If values below 1e-8 tie, it leads at {with_floor}, tuned."
    tried = (
        f"We tried the elites too: {behind}. The cause may be too few runs, or that the authors' scripts"
        " for single problems depart from their table of settings."
    )
    return Claim(
        f"On CEC 2017, a simple DE with π beats {name}",
        "5",
        HOLDS if ahead["A1"] == sizes else WITH_TUNING if is_tuned_ahead else NOT_REPRODUCED,
        f"With the authors' settings it leads at {ahead['A1-authors']} of {sizes} sizes, and with their 3"
        f" elites too at {ahead['A1-elites']}. Untuned, it leads at {ahead['A1']}.{fewer}"
        + (floor if with_floor != ahead["A1-authors"] else ""),
        "medians won minus lost, of 28",
        evidence.rename(index="D = {}".format),
        tried if behind else "",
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
