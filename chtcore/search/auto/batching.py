"""Run several local steps side by side, so that their points come in batches that keep workers busy.

One step alone often asks for a single point. The order of the points never depends on the number of workers.
"""

from collections.abc import Callable, Iterator
from typing import Generic

import numpy as np

from chtcore.search.optimiser import Outcome, Steps
from chtcore.support.arrays import Floats

FIRST_BLOCK, LATER_BLOCK = 4, 16  # a batch is a multiple of this many points, where there are enough
FIRST_STEPS = 4  # until this many have ended, little is spent beside the oldest


class _Running(Generic[Outcome]):
    def __init__(self, steps: Steps[Outcome]) -> None:
        self.steps, self.tables = steps, list[Floats]()
        self.waiting = next(steps)


def side_by_side(
    tasks: Iterator[Steps[Outcome]],
    is_enough: Callable[[Outcome], bool],
    lacking: Callable[[Floats], list[int]],
    one_at_a_time: bool = False,
) -> Steps[None]:
    """Give the oldest task all that it asks for, and fill the batch from the others.

    End when `is_enough` of an outcome. Only the `lacking` points of a request take up room.
    """
    running: list[_Running[Outcome]] = []
    ended = 0
    try:
        while True:
            block, taken, filled = FIRST_BLOCK if ended < FIRST_STEPS else LATER_BLOCK, list[int](), 0
            block = 1 if one_at_a_time else block
            while not taken or filled % block:
                if len(taken) == len(running):
                    if len(running) >= block or (task := next(tasks, None)) is None:
                        break
                    running.append(_Running(task))
                waiting = running[len(taken)].waiting
                new, room = lacking(waiting), -filled % block if taken else len(waiting)
                taken.append(new[room] if len(new) > room else len(waiting))
                filled += min(len(new), room)
            if not taken:
                return
            batch = [each.waiting[:count] for each, count in zip(running, taken, strict=False)]
            values = yield np.vstack(batch)
            parts = np.split(values.table, np.cumsum(taken)[:-1], axis=1)
            for each, table in list(zip(running, parts, strict=False)):
                each.tables.append(table)
                each.waiting = each.waiting[table.shape[1] :]
                if len(each.waiting):
                    continue
                try:
                    each.waiting, each.tables = each.steps.send(values.with_table(np.hstack(each.tables))), []
                except StopIteration as end:
                    running.remove(each)
                    ended += 1
                    if is_enough(end.value):
                        return
    finally:
        for each in running:
            each.steps.close()
