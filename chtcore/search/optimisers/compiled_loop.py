"""Run many generations of differential evolution in one compiled call.

On a built-in problem, half of a generation's time goes to Python and to entering four kernels. Where the
handler knows its parameter ahead, this loop calls the same four in the same order, so the run does not
change. Only de.py uses it.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from chtcore.search.evaluation.best import keep_best
from chtcore.search.optimisers.random_numbers import RandomState
from chtcore.search.optimisers.variation import vary
from chtcore.search.population import MEMBER, SCORE, TIER
from chtcore.support.arrays import COST, VIOLATION, Bools, Floats, Ints
from chtcore.support.jit import kernel

MIN_GENERATIONS = 64  # fewer would not repay the cost of the call
MAX_GENERATIONS = 4096  # more would keep Ctrl-C waiting


@contextmanager
def ctrl_c_deferred() -> Iterator[None]:
    """Make Ctrl-C wait for the block's end.

    Numba would turn it into a TypeError while it passes a pointer.
    """
    previous, pressed = signal.getsignal(signal.SIGINT), []
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        if pressed:
            signal.raise_signal(signal.SIGINT)


@cache
def compiled_loop() -> Callable[..., int]:
    from numba.types import Array, FunctionType, bool_, float64, int64, uint64, void

    row, table, stack = (Array(float64, axes, "C") for axes in (1, 2, 3))
    # The problem and the selection arrive as function pointers, so one compiled loop serves them all.
    fill = FunctionType(void(table, table, stack))
    select = FunctionType(void(float64, table, stack, table, table, bool_[::1]))
    evaluator, selection = (fill, stack, table, row, float64), (select, stack, table, bool_[::1])
    variation = table, uint64[::1], float64, float64, bool_, int64[:, ::1], bool_
    dispatcher: Any = kernel(_generations)
    return dispatcher.compile((*evaluator, *selection, *variation, table, row, table))


def _generations(
    fill: Callable[[Floats, Floats, Floats], None],
    constants: Floats,
    table: Floats,
    best: Floats,
    stop_at: float,
    select: Callable[..., None],
    values: Floats,
    x: Floats,
    won: Bools,
    bounds: Floats,
    state: RandomState,
    scale: float,
    crossover_rate: float,
    exponential: bool,
    chosen: Ints,
    best_base: bool,
    trials: Floats,
    parameters: Floats,
    log: Floats,
) -> int:
    """Return how many generations ran. Each logs the best cost and violation, and the infeasible members."""
    tier, score = values[TIER, MEMBER], values[SCORE, MEMBER]
    for generation in range(len(parameters)):
        fill(trials, table, constants)
        reached = keep_best(trials, table, best) <= stop_at
        select(parameters[generation], table, values, trials, x, won)
        if best_base:
            vary(bounds, state, scale, crossover_rate, exponential, chosen, x, trials, tier, score)
        else:
            vary(bounds, state, scale, crossover_rate, exponential, chosen, x, trials, None, None)
        infeasible = 0
        for i in range(len(x)):
            infeasible += values[VIOLATION, MEMBER, i] != 0
        log[generation, 0], log[generation, 1], log[generation, 2] = best[COST], best[VIOLATION], infeasible
        if reached:
            return generation + 1
    return len(parameters)
