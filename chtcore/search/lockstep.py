"""Run the paper's DE/rand/1/exp for many seeds in one array.

The engine is quick only once it is compiled. Here twenty short runs cost little more than one, with NumPy
alone, so a page can redo them while a slider moves. Its draws, and so its runs, are not the engine's.
"""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chtcore.handlers.base import Handler, can_look_ahead, verdicts_of
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import CONSTRAINTS, Bools, Floats, Ints
from chtcore.support.checks import InputError

MEMBERS, SCALE, CROSSOVER_RATE = 40, 0.7, 0.9
MOST_NUMBERS = 20_000_000  # in each array of a Runs


@dataclass(frozen=True, eq=False)
class Runs:
    """Both arrays are indexed by generation, seed and member, and then hold x, the cost and the violation.

    Generation 0 has the first members, who are their own trials. `handlers` has each seed's, as it ended.
    It is empty where one rule on pairs judged several seeds together. `handlers_along` gives those.
    """

    members: Floats
    trials: Floats
    handlers: Sequence[Handler]


def evolve(
    problem: Problem,
    handler: Handler,
    seeds: Sequence[int],
    generations: int,
    watch: Callable[[list[Handler]], None] | None = None,
) -> Runs:
    """A seed's run does not depend on the seeds beside it, and `handler` itself is left as it is.

    Points that a handler samples first cost no generation. An open side is searched as far as a map shows it.
    `watch` gets the handlers after each generation's duels.
    """
    if problem.objectives > 1:
        raise InputError("This problem has several objectives. Give it to pareto_front.")
    if (generations + 1) * len(seeds) * MEMBERS * (problem.dim + CONSTRAINTS) > MOST_NUMBERS:
        raise InputError("These runs are too large to keep whole. Ask for fewer seeds or generations.")
    is_together = handler._judges_runs_together and len(seeds) > 1
    handlers = (
        [_shared_handler(problem, handler, seeds)] if is_together else _own_handlers(problem, handler, seeds)
    )
    donors, is_kept, fresh = _draws(tuple(seeds), generations, problem.dim)
    # Whole arrays of bounds, since NumPy takes longer to broadcast them than to compare.
    low, high = (np.full(fresh.shape[1:], each, float) for each in problem.box.window())
    fresh = low + fresh * (high - low)
    x, values = fresh[0], problem._evaluate(fresh[0])
    members, trials = [(x, values.table)], [(x, values.table)]
    with np.errstate(over="ignore", invalid="ignore"):  # an undefined point's values are infinite
        for t in range(1, generations + 1):
            picked = x.take(donors[t], axis=0)
            tried = picked[0] + SCALE * (picked[1] - picked[2])
            np.copyto(tried, fresh[t], where=(tried < low) | (tried > high))
            np.copyto(tried, x, where=is_kept[t])
            found = problem._evaluate(tried)
            if is_together:
                wins = _duels_of_all_seeds(handlers[0], found, values, t / generations)
            else:
                wins = _winning_trials(handlers, found, values, t / generations)
            x = np.where(wins[:, None], tried, x)
            values = values.with_table(np.where(wins, found.table, values.table))
            members.append((x, values.table))
            trials.append((tried, found.table))
            if watch:
                watch(handlers)
    if len(handlers) < len(seeds):
        handlers = [] if is_together else handlers * len(seeds)
    return Runs(_joined(problem, members), _joined(problem, trials), handlers)


def handlers_along(problem: Problem, handler: Handler, seed: int, generations: int) -> list[Handler]:
    """Return one seed's handler as it stood in each generation's duels. Generation 0 repeats 1's."""
    copies: list[Handler] = []
    evolve(problem, handler, [seed], generations, lambda handlers: copies.append(deepcopy(handlers[0])))
    return copies[:1] + copies


def first_donors(seed: int, dim: int) -> Ints:
    """Return for the first generation each mutant's base, and the two whose difference is added to it."""
    return _draws((seed,), 1, dim)[0][1]


def _own_handlers(problem: Problem, handler: Handler, seeds: Sequence[int]) -> list[Handler]:
    """Return a copy for each seed, or one for them all if nothing but the progress changes its verdicts."""
    follows_schedule = can_look_ahead(handler) and handler.parameters_ahead(np.zeros(1)) is not None
    if follows_schedule and not (handler.samples or handler.is_random or handler.is_pairwise):
        seeds = seeds[:1]
    copies = [deepcopy(handler) for _ in seeds]
    for copy, seed in zip(copies, seeds, strict=True):
        copy.reset(rng := np.random.default_rng([seed, 1]))
        if copy.samples:
            values = problem._evaluate(problem.box.sample(copy.samples, rng))
            copy.calibrate(values.cost, values.violation)
    return copies


def _shared_handler(problem: Problem, handler: Handler, seeds: Sequence[int]) -> Handler:
    """Return one copy that keeps the state of every seed, along a last axis."""
    copy = deepcopy(handler)
    copy.reset(np.random.default_rng(0))
    if copy.samples:
        points = [problem.box.sample(copy.samples, np.random.default_rng([seed, 1])) for seed in seeds]
        copy.calibrate(*np.stack([problem._evaluate(each).table[:CONSTRAINTS] for each in points], axis=-1))
    return copy


def _duels_of_all_seeds(handler: Handler, trials: Evaluation, members: Evaluation, progress: float) -> Bools:
    both = np.array([[trials.cost, members.cost], [trials.violation, members.violation]])
    f, violation = both.reshape(2, 2, -1, MEMBERS).swapaxes(2, 3)
    handler.update(f[1], violation[1], progress)
    handler.see_duels(f, violation)
    return handler._verdicts(f, violation).T.ravel() <= 0


def _winning_trials(
    handlers: list[Handler], trials: Evaluation, members: Evaluation, progress: float
) -> Bools:
    if len(handlers) == 1:
        return _duels(handlers[0], trials, members, progress)
    new, old = (map(each.with_table, np.hsplit(each.table, len(handlers))) for each in (trials, members))
    return np.concatenate([_duels(*each, progress) for each in zip(handlers, new, old, strict=True)])


def _duels(handler: Handler, trials: Evaluation, members: Evaluation, progress: float) -> Bools:
    """A trial wins unless the handler finds it worse than its parent."""
    handler.update(members.cost, members.violation, progress)
    f, violation = np.array([trials.cost, members.cost]), np.array(handler.weigh(trials, members))
    if handler.is_pairwise:
        handler.see_duels(f, violation)
        return verdicts_of(handler, f, violation) <= 0
    tier, score = handler.keys(f, violation)
    return np.where(tier[0] == tier[1], score[0] <= score[1], tier[0] < tier[1])


def _joined(problem: Problem, generations: list[tuple[Floats, Floats]]) -> Floats:
    points, tables = map(np.array, zip(*generations, strict=True))
    joined = np.concatenate([problem.box.snap(points), tables[:, :CONSTRAINTS].transpose(0, 2, 1)], axis=2)
    return joined.reshape(len(generations), -1, MEMBERS, joined.shape[-1])


@lru_cache(8)
def _draws(seeds: tuple[int, ...], generations: int, dim: int) -> tuple[Ints, Bools, Floats]:
    """Return for each generation the donors, the coordinates that stay the parent's, and random places."""
    shape = generations + 1, MEMBERS, 5 + dim
    draws = np.hstack([np.random.default_rng(seed).random(shape) for seed in seeds])
    # Each donor is drawn from the places that are left, and then moved past the taken ones.
    a, b, c = (draws[..., :3] * (MEMBERS - np.arange(1, 4))).astype(int).transpose(2, 0, 1)
    c += c >= b
    b += b >= a
    c += c >= a
    run, member = np.divmod(np.arange(draws.shape[1]), MEMBERS)
    donors = np.stack([each + (each >= member) + run * MEMBERS for each in (a, b, c)], axis=1)
    # Exponential crossover takes the kth coordinate after a random one from the mutant with a chance of CRᵏ.
    after_first = (np.arange(dim) + 1 + (draws[..., 4:5] * dim).astype(int)) % dim
    return donors, draws[..., 3:4] >= CROSSOVER_RATE**after_first, draws[..., 5:]
