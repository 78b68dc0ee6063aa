"""Put a front into a table, in its problem's own words."""

from typing import Any

import numpy as np

from chtcore.problems.problem import Problem
from chtcore.support.arrays import Ints
from chtcore.support.text import printable, text_table

SHOWN = 9  # rows of a short table


def front_columns(problem: Problem, front: Any) -> dict[str, list[float]]:
    """Return each objective and then each variable, by its heading."""
    names = problem.variable_names
    columns = {}
    for i, (name, values) in enumerate(zip(problem.objective_names, front.f.T.tolist(), strict=True), 1):
        columns[f"{name} (objective {i})" if name in names or name in columns else name] = values
    return columns | dict(zip(names, front.x.T.tolist(), strict=True))


def front_text(problem: Problem, front: Any) -> str:
    """Return the front's message, and a short table of its points."""
    paragraphs, rows = [printable(front.message)], _sample_rows(problem, front)
    if len(rows):
        senses = [" (max)" if each else " (min)" for each in problem.maximize] + [""] * problem.dim
        columns = [
            [printable(heading) + sense, *(f"{values[i]:.6g}" for i in rows)]
            for (heading, values), sense in zip(front_columns(problem, front).items(), senses, strict=True)
        ]
        paragraphs.append(text_table(columns))
    if len(rows) < len(front):
        paragraphs.append(
            f"These are {len(rows)} of the {len(front)} points. For all of them, give --csv or --json."
        )
    return "\n\n".join(paragraphs)


def _sample_rows(problem: Problem, front: Any) -> Ints:
    """Choose the best point in each objective, and then always the one that is farthest from those chosen."""
    if len(front) <= SHOWN:
        return np.arange(len(front))
    costs = np.where(problem.maximize, -front.f, front.f) / 2
    shares = (costs - costs.min(axis=0)) / np.maximum(np.ptp(costs, axis=0), 1e-300)
    chosen = set(costs.argmin(axis=0).tolist())
    for _ in range(SHOWN - len(chosen)):
        chosen.add(int(np.linalg.norm(shares[:, None] - shares[list(chosen)], axis=2).min(axis=1).argmax()))
    return np.array(sorted(chosen))
