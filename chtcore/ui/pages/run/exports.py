"""Export a run: its answers, its history as CSV, and Python that repeats it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chtcore import handlers, method, search
from chtcore.search import Optimiser
from chtcore.search.history import HistoryRow
from chtcore.solutions import to_csv
from chtcore.ui.kit import nodes
from chtcore.ui.kit.page import Page, file_stem
from chtcore.ui.pages.run.playback import Playback
from chtcore.ui.parts.choosing.problems import Chosen


def exports_fold(
    page: Page, chosen: Chosen, methods: Mapping[str, str | Optimiser], playback: Playback
) -> nodes.Node:
    """`methods` are by the names that links use, in the order of the playback's runs."""
    contest = playback.contest
    answers = playback.moments[-1].answers if playback.moments else ()
    if page.action == "csv" and playback.is_done:
        page.offer(f"{file_stem(chosen.problem.name)}-history.csv", history_csv(playback, list(methods)))
    elif page.action == "csv":
        page.ask_again("csv")  # the file holds whole runs, so finish them first
    return nodes.fold(
        "Answers, history and Python",
        nodes.table("Final answers", ["Technique", "Result", "Best point"], answers) if answers else None,
        nodes.box("row", nodes.Button("Download the history as CSV", action="csv")),
        nodes.Code(
            python_script(chosen.code, methods, contest.budget, contest.seed),
            "Copy Python that repeats the run",
        ),
    )


def history_csv(playback: Playback, names: Sequence[str]) -> str:
    """Write a row for each technique at each moment that the player shows."""
    columns: dict[str, list[Any]] = defaultdict(list)
    median = "median_f" if playback.contest.problem.best_f is None else "median_error"
    for name, (label, result) in zip(names, playback.results.items(), strict=True):
        found = playback.quantities(label)
        # A run that ends before the others stands still for the rest of the moments.
        evaluations, rows = np.unique(found["evaluations"].astype(int), return_index=True)
        columns["technique"] += [name] * len(rows)
        columns["evaluations"] += evaluations.tolist()
        for heading in HistoryRow._fields[1:]:
            columns[heading] += found[heading][rows].tolist()
        if result.note:
            columns["note"] += [result.note] * len(rows)
        columns[median] += found["median"][rows].tolist()
        columns["median_violation"] += found["median_violation"][rows].tolist()
    return to_csv(columns)


def python_script(problem_code: str, methods: Mapping[str, str | Optimiser], budget: int, seed: int) -> str:
    """`problem_code` imports `minimize` and defines `problem`, and `x0` if it has a start.

    An optimiser's repr builds it.
    """
    entries = "".join(f"    {name!r}: {each!r},\n" for name, each in methods.items())
    called = set(re.findall(r"(\w+)\(", entries))
    imports = [
        f"from {module.__name__} import {', '.join(names)}\n"
        for module in (handlers, method, search)
        if (names := sorted(called & set(module.__all__)))
    ]
    start = ", x0=x0" if "\nx0 = " in problem_code else ""
    return (
        f"{''.join(imports)}{problem_code.strip()}\n\n"
        f"methods = {{\n{entries}}}\n"
        "for name, method in methods.items():\n"
        f"    result = minimize(problem, method, max_evals={budget}, seed={seed}{start})\n"
        "    print(name, result.message, result.x)\n"
    )
