"""Say where the paper is wrong or silent. The Notes page shows this, and `make docs` writes it out."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from chtcore.figures.numbers import number, percent
from chtcore.method import Grid, GuessedScales, MultiGrid, Schedule, pi
from chtcore.study.evidence.sources import CITATION, printed, recorded_summary
from chtcore.study.plan import CHT_METHODS
from chtcore.ui.kit.markup import link
from chtcore.ui.parts.plane.lemmas import LEMMAS, link_to
from chtcore.ui.parts.words.glossary import GLOSSARY

APP_ADDRESS = "http://127.0.0.1:8501/"
SAMPLES = 1_000_000
INTRODUCTION = (
    "Building a method is a close way of reading it. These are the places where we had to depart from the"
    " paper's text or fill a gap in it. None touches its central result: with β = α + 1, π gives the"
    " criterion's verdicts."
)
LEMMAS_INTRODUCTION = (
    "Each link opens the plane on a pair that the claim covers. Drag the pair, and try to break it."
)
CREDITS = (
    f"The method is that of {CITATION}. Please cite the paper when you use it.\n\nThe problems are those of"
    " CEC 2006 (Liang et al.) and CEC 2017 (Wu, Mallipeddi and Suganthan). The rival techniques are Deb's"
    " feasibility rules (2000), Runarsson and Yao's stochastic ranking (2000), Takahama and Sakai's ε level"
    " (2006), and Poláková's LSHADE44 (2017)."
)


class Note(NamedTuple):
    title: str
    text: str
    demonstration: str = ""


@cache
def notes() -> list[Note]:
    """Some are measured on a million samples, so they are worked out only once."""
    return [*_on_the_method(), *_on_the_experiments(), *_on_the_supplement()]


def _on_the_supplement() -> Iterator[Note]:
    yield Note(
        "Several objectives have no π",
        "The supplement extends the criterion (Eqs. S28–S35), but gives no score. With two objectives the"
        " sign of φ can contradict the side of the hyperplane. It does so for"
        f" {percent(MultiGrid([Grid(xi=0.8)] * 2).contradiction_rate(), 2)} of random pairs at α = 1, β = 2"
        " and ξ = 0.8.",
        link("lesson", chapter="objectives", answer="shown"),
    )
    yield Note(
        "Three supplementary tables are misaligned",
        "In the text that we worked from, the second header of Table S11 should read C15–C21, and Tables S6"
        " and S13 have shifted columns. We put the cells back in their columns, and changed no number.",
        link("results", view="tables", table="S11"),
    )


def _on_the_method() -> Iterator[Note]:
    slow, slower, coded = Schedule("eq38", p=1).at(0.5), Schedule("eq38").at(0.5), Schedule().at(0.5)
    yield Note(
        "Eq. 38 falls later for a larger p",
        f"The text says faster. Halfway through a run, Eq. 38 gives ξ = {number(slow)} for p = 1 and"
        f" {number(slower)} for p = 5. The authors' code uses ξ̄(1 − t/T)ᵖ instead, which gives"
        f" {number(coded)}. We offer both, and a constant. Both end at 0, where Eq. 35 divides by zero, so"
        " there we use its limit: the feasibility rules.",
        link("schedule", schedule="eq38", sweep="p"),
    )
    swamped = next(power for power in range(1, 30) if pi(1.0, 0, 10.0**-power) == pi(1.0001, 0, 10.0**-power))
    yield Note(
        "Do not select on the value of π",
        f"A feasible solution's π holds the offset Δf/ξ. With Δf = 1 and ξ = 1e−{swamped}, feasible solutions"
        " with f = 1 and f = 1.0001 get the same π in floating point. The offset also grows each generation,"
        " so a stored π cannot be compared with a fresh one. We keep f and ϑ, and compare them at the"
        " current ξ.",
    )
    scales = GuessedScales(Grid(xi=0.8, f_range=10, v_max=4), 20, 2)
    y, z = np.random.default_rng(1).uniform(-1, 1, (2, SAMPLES)) * [[10], [8]]
    sampled = np.mean(scales.grid.verdict(y, z) != -np.sign(scales.pi_difference(y, z)))
    yield Note(
        "Eq. 45 is off by Δf²",
        "Eq. 43 over Eq. 44 is μ = (ξ/8)(1 − ê/e), for ê ≤ e. At Δf = 10, ϑ̄ = 4, ξ = 0.8, f̂ = 20 and ϑ̂ ="
        f" 2 that is {number(scales.error_rate)}, and {SAMPLES:,} random pairs give {sampled:.4f}. Eq. 45"
        f" gives {number(scales.error_rate / scales.grid.f_range**2)}.",
        link("plane", frange=10, vmax=4, fhat=2, vhat=0.5, colour="disagree"),
    )
    broken, legal = pi([0, 0.9], [0.05, 0], xi=1, f_range=0.1, v_max=0.1)
    yield Note(
        "Corollaries 1, 2, 6 and 7 also need f̂ to be large enough",
        "The right ratio alone will not do. With Δf = ϑ̄ = ξ = 1 and f̂ = ϑ̂ = 0.1, an infeasible solution"
        f" (f = 0, ϑ = 0.05) scores {number(broken)}, and beats a feasible one (f = 0.9), which scores"
        f" {number(legal)}.",
        link("plane", xi=1, fhat=0.1, vhat=0.1, colour="disagree", y=-0.9, z=1.05),
    )
    yield Note(
        "Small slips",
        "The second line of Eq. 27 needs 1/e. Cases 4 and 5 of Eq. 32 should mirror Eq. 31. Eq. 33 leaves out"
        " the origin. Eq. 40 means f̂/ϑ̂ > Δf/ϑ̄. The ê of Eq. 41 has a stray minus. Section 5.4 says A4"
        " for A1.",
        link("plane", xi=0.66, colour="conditions"),
    )
    yield Note(
        "Property 2 holds only for all four kinds together",
        "No point belongs to all four kinds of pair, but two kinds do overlap. Two feasible solutions give z"
        " = 0, and so do two that are equally infeasible. Both are decided by f, so no verdict changes.",
        link("plane", alpha=0, beta=1, xi=1, colour="kinds", z=0),
    )


def _on_the_experiments() -> Iterator[Note]:
    ours = recorded_summary("cec2006").set_index(["method", "problem"])
    as_printed = recorded_summary("cec2006-printed")
    first = printed("cec2006_settings")["xi_max"].astype(float)
    yield Note(
        "ξ̄ was chosen for each problem",
        f"The paper says that ξ = 1 suits most cases. The authors' scripts use {number(first.max())} down to"
        f" {number(first.min())}, with chosen scales. With those, π solves {(ours['sr']['CHT1'] == 1).sum()}"
        f" of {len(as_printed)} problems in every one of our runs. With ξ̄ = 1 and Eq. 38 it solves"
        f" {(as_printed['sr'] == 1).sum()}, and the feasibility rules solve"
        f" {(ours['sr']['CHT2'] == 1).sum()}.",
        link("results"),
    )
    yield Note(
        "The paper's G03 is an easier problem",
        "The authors' code leaves out an absolute value, which turns G03's equality into an inequality. On"
        f" the real G03, CHT1 succeeds in {percent(ours['sr']['CHT1', 'G03'])} of our runs, and CHT2 in"
        f" {percent(ours['sr']['CHT2', 'G03'])}.",
        link("results", view="spread", problem="G03"),
    )
    table = printed("table_4").set_index("problem").drop("Avg")[list(CHT_METHODS)].astype(int)
    yield Note(
        "One entry of Table 4 looks misprinted",
        f"CHT1's {table['CHT1']['G05']:,} on G05 is set in bold, though it is the worst in its row. We"
        f" measure {ours['evaluations']['CHT1', 'G05']:,.0f}. As printed, CHT1 wins"
        f" {(table.idxmin(axis=1) == 'CHT1').sum()} rows, where the text counts 10. The CHT5 column repeats"
        " the figures that Takahama and Sakai published.",
        link("results", view="tables", table=4),
    )
    yield Note(
        "Sorting by a score is not linear",
        "Scoring l solutions is O(l), but sorting them is O(l log l). The feasibility rules cost the same,"
        " since they too have a sort key, (ϑ, f). What a score saves is the cost of calling a comparator.",
        link("results", view="sorting"),
    )


def as_markdown() -> str:
    lines = [
        "# Notes",
        "<!-- Written by `make docs` from chtcore/ui/pages/notes/fine_print.py and the glossary. -->",
    ]
    lines += ["## Where the paper is wrong or silent", f"{INTRODUCTION} The links need the app running."]
    for place, note in enumerate(notes(), start=1):
        shown = f" [See it]({APP_ADDRESS}{note.demonstration})." if note.demonstration else ""
        lines += [f"### {place}. {note.title}", note.text + shown]
    lines += ["## The lemmas", LEMMAS_INTRODUCTION]
    lines.append(
        "\n".join(
            f"- [{each.title}]({APP_ADDRESS}{link_to(name)}). {each.text}" for name, each in LEMMAS.items()
        )
    )
    symbols = [f"| {symbol} | {name} | {text} |" for symbol, (name, text) in GLOSSARY.items()]
    lines += ["## Symbols", "\n".join(["| Symbol | Name | Meaning |", "| --- | --- | --- |", *symbols])]
    return "\n\n".join([*lines, "## Citation", CREDITS]) + "\n"
