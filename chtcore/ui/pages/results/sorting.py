"""Table 1 and Figs. 11–13: sorting time, measured while the reader waits."""

from collections.abc import Iterator

from chtcore.problems import Problem, get_problem
from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.study.evidence.sorting import SIZES, WAYS, Timing, timings
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.results.figures import timing_chart
from chtcore.ui.parts.choosing.problems import choose_problem

LEDE = "π's score beats a comparator, but the feasibility rules can be sorted by a key just as well."
ELSEWHERE = "The installed app, `cht`, times all three on your own machine and draws Figs. 11 to 13."
SIZE = Choice(
    "size", "Solutions in Fig. 13", "200", {size: size for size in ("10", "60", "140", "200")}, buttons=True
)
TRY = Whole("try", "Try", 0)
SCALABLE = "C01"
TABLE_1 = [
    ["Penalty, or π", "O(l)", "O(l) to score, then O(l log l) to sort"],
    ["Feasibility rules", "O(l(l − 1)/2)", "O(l log l), by the key (ϑ, f) or by a comparator"],
    ["ε level", "O(l(l − 1)/2)", "O(l log l), by the key (max(ϑ, ε), f)"],
    ["Stochastic ranking", "O(t̄ · l)", "The same: t̄ sweeps, at most l"],
]


def view(page: Page) -> list[Node | None]:
    table = nodes.table("Table 1", ["Table 1: ordering l solutions", "The paper", "As built here"], TABLE_1)
    if page.is_recorded:
        return [table, nodes.prose(ELSEWHERE)]
    chosen, size = choose_problem(page, "G07"), int(page[SIZE])
    key = (chosen.code, size, page[TRY])
    count = len(SIZES) + len(DIMENSIONS)
    job, status = page.live_job(key, lambda: _measure(chosen.problem, size), count, "timings")
    by_size, by_dim = job.items[: len(SIZES)], job.items[len(SIZES) :]
    sorting = {way: [getattr(timing, way) for timing in by_size] for way in WAYS}
    whole = {way: [getattr(timing, way) + timing.evaluating for timing in by_dim] for way in WAYS}
    sizes = [timing.size for timing in by_size]
    dims = [timing.dim for timing in by_dim]
    figures = (
        timing_chart("Figs. 11, 12: sorting", "solutions l", sizes, sorting),
        timing_chart(f"Fig. 13: evaluating {SCALABLE}, then sorting", "variables D", dims, whole),
    )
    again = nodes.Button("Measure again", {TRY.name: page[TRY] + 1})
    return [
        nodes.box("toolbar", *chosen.controls, page.control(SIZE), status or again),
        nodes.box("pair", *map(ChartView, figures)),
        nodes.plain(
            "Timed on this server, now. All three use Python's own sort, and the score pays a fixed cost for"
            " computing π. Sorting does not depend on D: only the evaluating grows with it.",
            "small",
        ),
        table,
    ]


def _measure(problem: Problem, size: int) -> Iterator[Timing]:
    yield from timings(problem)
    for dim in DIMENSIONS:
        yield from timings(get_problem(SCALABLE, dim), [size])
