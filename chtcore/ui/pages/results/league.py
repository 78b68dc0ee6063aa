"""Show the league table of all techniques on CEC 2006, and their run lengths."""

from functools import cache

import numpy as np
import pandas as pd

from chtcore.figures.chart import Chart, curve
from chtcore.figures.palette import CRITICAL_STYLE, STYLES, Style, colour
from chtcore.handlers import Pi
from chtcore.study.evidence.league import OURS, STRONGER, TUNED, league, league_runs, rivals_ahead
from chtcore.study.evidence.sources import recorded_summary
from chtcore.study.summary import count_wins
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results.data_tables import data_table, origin
from chtcore.ui.pages.results.table_style import BestCells
from chtcore.ui.parts.choosing.techniques import LABELS
from chtcore.ui.parts.runs.distributions import run_length_chart

LEDE = (
    "Every technique drives the same differential evolution from the same seeds, on CEC 2006's 22 problems."
    f" [Race your own]({link('technique')})."
)
NAMES = LABELS | {
    "epsilon-equalities": "ε level, equalities only",
    TUNED: "π, tuned for each problem",
    "epsilon": "ε level, on every problem",
    "CHT4": "ε level with elites (CHT4)",
    "CHT5": "ε level with elites and repair (CHT5)",
    "penalty": "Static penalty of 1,000",
    "penalty-million": "Static penalty of 1,000,000",
    "stochastic": "Stochastic ranking, in single duels",
    "stochastic-falling": "Stochastic ranking, with a falling chance",
    "stochastic-sorted": "Stochastic ranking, as a sort",
}
NAMES |= {name: f"{NAMES.get(name, name)} (ours)" for name in OURS}
SETTING = (
    "**π's one setting** is ξ = {0.xi_max:g}·(1 − t/T)^{0.p:g}, with Δf and ϑ̄ taken from the spreads among"
    " each generation's infeasible members. It is not the paper's: we chose it on these problems, where our"
    " own techniques were developed too."
)
KEY = (
    "Each technique has one setting for all problems, but for the tuned π. The ε level's authors keep ε at"
    " zero where there is no equality, as “equalities only” and CHT5 do. Elites, repair and the sort also"
    " change the optimiser. The falling chance is our adaptation to single duels. Several rivals were"
    " designed for other optimisers, and may do better there. A run succeeds within 0.0001 of the optimum,"
    " and a failure counts as its whole budget of 500,000. A technique beats π on a problem if a rank-sum"
    " test of the runs says so, at 5% after Holm's correction over the whole table."
)
BUDGETS = np.geomspace(1000, 500_000, 80).round()
FOLLOWED = Style("ink", "circle", "dash")


def view(page: Page) -> list[Node]:
    table = league()
    rivals = [name for name in table.index if name not in ("pi", "critical-penalty")]
    follow = Choice("row", "Pick out", "lagrangian", {name: NAMES[name] for name in rivals})
    shown = table[["sr", "always_solved", "evaluations"]].copy()
    shown["Beats π on"] = table["beats"].map(", ".join).replace("", "none")
    shown["Loses to π on"] = table["loses"].map(_named_or_counted)
    shown.loc["pi", ["Beats π on", "Loses to π on"]] = ""
    shown.insert(0, "Technique", table.index.map(NAMES))
    best = BestCells({"sr": 1, "always_solved": 1, "evaluations": -1})
    side = nodes.box("stack", nodes.prose(_findings(table)), page.control(follow))
    return [
        nodes.box("columns", ChartView(_chart(page[follow]), "league-chart"), side),
        nodes.box("league", data_table(page, "The league table", shown.reset_index(drop=True), best=best)),
        nodes.prose(SETTING.format(Pi().schedule), "small"),
        nodes.plain(KEY, "small"),
        nodes.prose(_elsewhere()),
        origin("techniques", STRONGER, "ranks", "critical", "no-tuning", "cec2006", "critical-penalty-d10"),
    ]


def _named_or_counted(problems: list[str]) -> str:
    return f"{len(problems)} problems" if len(problems) > 3 else ", ".join(problems) or "none"


def _findings(table: pd.DataFrame) -> str:
    pi, first = table.loc["pi"], table.iloc[0]
    field = table.drop(index=["pi", TUNED, *OURS])
    quicker = (field["evaluations"] < pi["evaluations"]).sum()
    return (
        f"**{NAMES[str(first.name)]}** leads: {first['sr']:.1%} of its runs succeed, after"
        f" {first['evaluations']:,.0f} evaluations on average. [π]{{pi}}, with one setting for all problems,"
        f" has {pi['sr']:.1%} and {pi['evaluations']:,.0f}.\n\n{who_is_ahead()}\n\n"
        f"Of the field's {len(field)} entries, {quicker or 'none'} took fewer evaluations than π on"
        f" average, and {field['beats'].map(bool).sum()} beat it on some problems. The table names those."
    )


def who_is_ahead() -> str:
    rates = [f"{NAMES[str(name)]}, {rate:.1%}" for name, rate in rivals_ahead()["sr"].items()]
    if not rates:
        return "None of the field's techniques succeeds more often than π."
    return f"**These rivals succeed more often than π with one setting:** {'; '.join(rates)}."


@cache
def _solved() -> dict[str, list[float]]:
    runs = league_runs()
    lengths = runs["evaluations"].where(runs["success"].astype(bool), np.inf)
    return {
        str(method): (each.to_numpy()[:, None] <= BUDGETS).mean(axis=0).round(3).tolist()
        for method, each in lengths.groupby(runs["method"])
    }


def _chart(followed: str) -> Chart:
    styles = {followed: FOLLOWED, "pi": STYLES["pi"], "critical-penalty": CRITICAL_STYLE}
    curves = {NAMES[name]: (BUDGETS.tolist(), _solved()[name]) for name in styles}
    chart = run_length_chart("Run lengths", curves, list(styles.values()))
    others = [
        curve(BUDGETS, each, FOLLOWED, is_thin=True) for name, each in _solved().items() if name not in styles
    ]
    for each in others:
        each["line"]["color"] = colour("muted", 0.3)
    others[0] |= {"name": "the others", "showlegend": True}
    chart.traces[:0] = others
    return chart


@cache
def _elsewhere() -> str:
    """Count medians on CEC 2017 as the paper's Table 5 does."""
    summary = recorded_summary("critical-penalty-d10", "critical-d10", "cec2017-authors-d10")
    counts = count_wins(summary, "A1-critical-penalty").set_index(["rival", "outcome"])["median"]

    def against(rival: str, name: str) -> str:
        better, equal, worse = (counts[rival, sign] for sign in "+=−")
        return f"better than {name}'s on {better}, equal on {equal} and worse on {worse}"

    return (
        "**Does the lead carry over?** critical-penalty's rule was not tuned on CEC 2017. On its 28 problems,"
        f" with 10 variables, its median answer is {against('A1-critical', 'critical')}. It is"
        f" {against('A1-authors', 'the tuned π')}."
    )
