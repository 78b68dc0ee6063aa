"""Trade-offs opens on recorded searches. `python -m chtcore.ui.pages.front.opening` records them again."""

from typing import Any

import numpy as np

from chtcore.ui.pages.front.searches import FrontSnapshot, Search, joined, searching
from chtcore.ui.pages.front.settings import BUDGET, CABIN, METHODS, SEED, examples
from chtcore.ui.parts.choosing.problems import typed_in
from chtcore.ui.parts.runs.recordings import Recording


def _searches() -> tuple[str, Any]:
    chosen, settings = typed_in(examples()[CABIN]), (METHODS[False], BUDGET.default, SEED.default)
    return repr((chosen.code, *settings)), joined(searching(chosen.problem, *settings))


def _read_searches(rows: Any) -> list[Search]:
    return [Search([_read_moment(*each) for each in moments], *said) for moments, *said in rows]


def _read_moment(evaluations: int, members: Any, front: Any) -> FrontSnapshot:
    return FrontSnapshot(evaluations, np.array(members), np.reshape(front, (-1, len(members[0]))))


SEARCHES = Recording("front", _searches, _read_searches)

if __name__ == "__main__":
    SEARCHES.record()
