"""Show a race as it goes: success and evaluations with their uncertainty, and at its end who is ahead."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Chart, axis, curve, layout, lines, ticks
from chtcore.figures.numbers import listed, percent
from chtcore.figures.palette import Style, colour, distinct_styles
from chtcore.study.inference import LEVEL, holm, mean_interval, share_interval, sign_test
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Cell, Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choices, Whole
from chtcore.ui.pages.technique.opening import OUTCOMES
from chtcore.ui.pages.technique.race import (
    BUDGET,
    PROBLEMS,
    RIVALS,
    RUNS,
    PlannedRun,
    RunOutcome,
    planned_runs,
    running,
)
from chtcore.ui.parts.choosing.techniques import legend

AGAINST = Choices(
    "rivals",
    "Against",
    ("pi", "rules", "critical-penalty"),
    RIVALS,
    most=4,
    help="critical and critical-penalty are ours. They estimate the right price during the run.",
)
RUN_COUNT = Whole("runs", "Runs", RUNS, 5, 100, help="Seeds for each technique and problem, from 5 to 100.")
EVALUATIONS = Whole("budget", "Budget", BUDGET, 400, 40_000, help="Evaluations a run, up to 40,000.")
LEANING = 0.15  # a p-value, before correction. Four seeds to none is below it
YOURS, YOUR_STYLE = "Yours", Style("ink", "circle", "solid")
KEY = "Runs solved on four problems, as evaluations are spent. Brackets give the likely range."
METHOD = (
    "Every technique drives the same differential evolution from the same first populations. A run succeeds"
    " at a feasible point within 0.0001 of the optimum, and a failure counts as the whole budget. Brackets"
    " hold 95% intervals: Wilson's for success, and a bootstrap for the mean. One technique is called ahead"
    " only if it needs fewer evaluations on so many seeds that a sign test rules out chance, at 5% after"
    " Holm's correction over all the comparisons shown."
)
LEADS = {1: "[ahead]{feasible}", -1: "[behind]{error}"}

Match = tuple[str, str]  # a problem and a rival
Outcomes = Mapping[PlannedRun, RunOutcome]


@dataclass(frozen=True)
class Race:
    """`lengths[problem][label]` has each finished seed's evaluations to success, or infinity."""

    lengths: Mapping[str, Mapping[str, Floats]]
    budget: int

    def tallies(self) -> dict[Match, tuple[int, int]]:
        """Return for each problem and rival the seeds on which the reader was faster, and slower."""
        return {
            (problem, label): (int(np.sum(each[YOURS] < theirs)), int(np.sum(each[YOURS] > theirs)))
            for problem, each in self.lengths.items()
            for label, theirs in each.items()
            if label != YOURS
        }

    def leads(self) -> dict[Match, int]:
        """Return for each problem and rival +1 if the reader is clearly ahead, −1 if behind, and else 0."""
        tallies = self.tallies()
        is_clear = holm([sign_test(*each) for each in tallies.values()]) < LEVEL
        return {
            pair: int(np.sign(wins - losses)) if clear else 0
            for (pair, (wins, losses)), clear in zip(tallies.items(), is_clear, strict=True)
        }


def standings(page: Page, method: str) -> Node:
    rivals = [name for name in page[AGAINST] if name != method] or ["rules"]
    labels = {method: YOURS} | {name: RIVALS[name] for name in rivals}
    styles = dict(zip(labels.values(), [YOUR_STYLE, *distinct_styles(rivals)], strict=True))
    budget, known = page[EVALUATIONS], OUTCOMES.found
    planned = planned_runs(list(labels), page[RUN_COUNT], budget)
    outcomes = {run: known[run] for run in planned if run in known}
    status = None
    if missing := [run for run in planned if run not in known]:
        job, status = page.live_job(missing, lambda: running(missing), len(missing), "runs")
        outcomes |= dict(job.items)
    race = Race({problem: _lengths(outcomes, problem, labels) for problem in PROBLEMS}, budget)
    if status:
        text = f"These are partial results, from {len(outcomes)} of the race's {len(planned)} runs."
        said = [status, nodes.plain(text)]
    else:
        said = summaries(race, page[RUN_COUNT])
    cards = [_card(race, problem, styles) for problem in PROBLEMS]
    return nodes.box(
        "section race",
        nodes.box("toolbar", nodes.heading("Race it"), *page.each(AGAINST, RUN_COUNT, EVALUATIONS)),
        nodes.readout(*said, style="outcome"),
        _undefined(list(outcomes.values())),
        legend(KEY, styles),
        nodes.box("race-cards", *cards),
        nodes.plain(METHOD, "small"),
    )


def _lengths(outcomes: Outcomes, problem: str, labels: Mapping[str, str]) -> dict[str, Floats]:
    """Keep the seeds that every technique has finished."""
    found: dict[str, dict[int, float]] = {label: {} for label in labels.values()}
    for run, outcome in outcomes.items():
        if run.problem == problem:
            found[labels[run.method]][run.seed] = outcome.evaluations or np.inf
    seeds = sorted(set.intersection(*map(set, found.values())))
    return {label: np.array([each[seed] for seed in seeds]) for label, each in found.items()}


def summaries(race: Race, runs: int) -> list[Node]:
    tallies, leads = race.tallies(), race.leads()
    needed = next(count for count in itertools.count(1) if sign_test(count, 0) * len(tallies) < LEVEL)
    if runs < needed:
        text = (
            f"**{runs} runs are too few to call anyone ahead.** With {len(tallies)} comparisons, even a"
            f" win on every seed would not rule out luck. Raise Runs to {needed} or more."
        )
        return [nodes.prose(text)]
    rivals = dict.fromkeys(rival for _, rival in tallies)
    remark = "Ahead means that it needs fewer evaluations to succeed, by more than luck would explain."
    if any(leads.values()) and any(not leads[pair] and not _leans(*tallies[pair]) for pair in tallies):
        remark += " Elsewhere, these runs show no clear difference."
    return [*(nodes.prose(_summary(tallies, leads, rival)) for rival in rivals), nodes.plain(remark, "small")]


def _leans(wins: int, losses: int) -> bool:
    """Return whether a split is too uneven to be called no difference, whether or not it passes the test."""
    return sign_test(wins, losses) < LEANING


def _summary(tallies: Mapping[Match, tuple[int, int]], leads: Mapping[Match, int], rival: str) -> str:
    by_lead: dict[int, list[str]] = {1: [], -1: [], 0: []}
    for problem, title in PROBLEMS.items():
        won, lost = tallies[problem, rival]
        lead = leads[problem, rival]
        if lead:
            by_lead[lead].append(title.lower())
        elif _leans(won, lost):
            by_lead[0].append(f"{title.lower()} ({won} seeds won, {lost} lost)")
    parts = [f"{words} on {listed(by_lead[lead])}" for lead, words in LEADS.items() if by_lead[lead]]
    more = f"takes more runs to call {listed(by_lead[0])}." if by_lead[0] else ""
    if parts:
        return f"Against **{rival}**, yours is {', and '.join(parts)}." + (f" It {more}" if more else "")
    if more:
        return f"Against **{rival}**, it {more}"
    return f"Against **{rival}**, these runs show no clear difference on any problem."


def _undefined(outcomes: Sequence[RunOutcome]) -> Node | None:
    judged = sum(each.judged for each in outcomes)
    undefined = sum(each.undefined for each in outcomes)
    if not undefined:
        return None
    return nodes.plain(
        f"Your formula was undefined for {undefined:,} of {judged:,} points or pairs judged"
        f" ({percent(undefined / judged, 2)}), as after a division by zero. A point with no score loses, and"
        " in a pair with no verdict the smaller violation wins.",
        "warning",
    )


def _card(race: Race, problem: str, styles: Mapping[str, Style]) -> Node:
    rows: list[list[Cell]] = [
        [(label, f"hue hue-{styles[label].hue}"), *_cells(tuple(lengths.tolist()), race.budget)]
        for label, lengths in race.lengths[problem].items()
    ]
    return nodes.box(
        "stack race-card",
        ChartView(_chart(race, problem, styles), bare=True),
        nodes.table(f"The race on {problem}", ["Technique", "Success", "Mean evaluations"], rows),
    )


@lru_cache(256)  # the page is drawn again many times a second, and most cells have not changed
def _cells(lengths: tuple[float, ...], budget: int) -> list[Cell]:
    if not lengths:
        return ["…", "…"]
    solved, costs = int(np.isfinite(lengths).sum()), np.minimum(lengths, budget)
    low, high = share_interval(solved, len(lengths))
    spread = "({:,.0f} to {:,.0f})".format(*mean_interval(costs)) if np.ptp(costs) else ""
    texts = (f"{solved} of {len(lengths)}", f"({low:.0%} to {high:.0%})"), (f"{costs.mean():,.0f}", spread)
    return [nodes.box("", nodes.plain(value), nodes.plain(interval, "small")) for value, interval in texts]


def _chart(race: Race, problem: str, styles: Mapping[str, Style]) -> Chart:
    traces, ends = [], []
    for label, lengths in reversed(list(race.lengths[problem].items())):
        solved = np.sort(lengths[np.isfinite(lengths)])
        shares = np.arange(len(solved) + 1).repeat(2) / max(len(lengths), 1)
        traces.append(curve(np.r_[0, solved.repeat(2), race.budget], shares.round(3), styles[label]))
        ends.append(f"{label} {shares[-1]:.0%}")
    marks = {share * race.budget: f"{share * race.budget:,.0f}" for share in (0, 0.5, 1)}
    across = axis("", (0, race.budget), showgrid=False, **ticks(marks))
    upright = axis("", (-0.03, 1.03), showgrid=False, **ticks({0: "0", 0.5: "50%", 1: "100%"}))
    description = f"The share of runs solved within each budget. In the end: {', '.join(reversed(ends))}."
    frame = lines([[(0, share), (race.budget, share)] for share in (0, 0.5, 1)], colour("muted", 0.2))
    title = f"{PROBLEMS[problem]}, {problem}" if problem.isupper() else PROBLEMS[problem]
    return Chart(title, description, [frame, *traces], layout(across, upright, l=42, r=22, b=22))
