"""Run the paper's DE/rand/1/exp for many seeds in one array.

The engine is quick only once it is compiled. Here twenty short runs cost little more than one, with NumPy
alone, so a page can redo them while a slider moves. Its draws, and so its runs, are not the engine's.
"""

from collections.abc import Iterator, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from chtcore.handlers.base import Handler, can_look_ahead, verdicts_of
from chtcore.handlers.criterion import RankCriterion
from chtcore.handlers.names import handler_named
from chtcore.handlers.pi import FLAT, Pi
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import CONSTRAINTS, Bools, Floats, Ints
from chtcore.support.checks import InputError, check_number, check_whole

MEMBERS, SCALE, CROSSOVER_RATE = 40, 0.7, 0.9
MOST_NUMBERS = 20_000_000  # in each array of a Runs


@dataclass(frozen=True, eq=False)
class Runs:
    """`members` and `trials` are indexed by generation, seed and member, and then hold x, cost and violation.

    Generation 0 has the first members, who are their own trials. `handlers` has each seed's, as it ended.
    It is empty where one handler judged several seeds together. `run_with_handlers` gives those.
    """

    problem: Problem
    states: Sequence["_State"]
    handlers: Sequence[Handler]

    @cached_property
    def members(self) -> Floats:
        return _joined(self.problem, [(each.x, each.values) for each in self.states])

    @cached_property
    def trials(self) -> Floats:
        return _joined(self.problem, [(each.tried, each.found) for each in self.states])


class _State(NamedTuple):
    """The members after a generation, and the trials that they met."""

    x: Floats
    values: Evaluation
    tried: Floats
    found: Evaluation


class Goal(NamedTuple):
    """A run has reached its goal once so many `members` are feasible, with at most this `cost`."""

    cost: float
    members: int


def evolve(
    problem: Problem, method: str | Handler, seeds: Sequence[int], generations: int, goal: Goal | None = None
) -> Runs:
    """A seed's run does not depend on the seeds beside it, and a given handler is left as it is.

    Points that a handler samples first cost no generation. An open side is searched as far as a map shows it.
    The runs end early once all have reached the `goal`.
    """
    handlers = _handlers(problem, method, seeds, generations)
    states, has_reached = [], np.zeros(len(seeds), bool)
    for state in _states(problem, handlers, seeds, generations):
        states.append(state)
        if goal and (has_reached := has_reached | _is_at(goal, state.values)).all():
            break
    if len(handlers) < len(seeds):
        handlers = [] if handlers[0]._judges_runs_together else handlers * len(seeds)
    return Runs(problem, states, handlers)


def run_with_handlers(
    problem: Problem, handler: Handler, seed: int, generations: int, last: int | None = None
) -> tuple[Runs, list[Handler]]:
    """Make one seed's run as far as `last`. Also return its handler as it stood in each generation."""
    handlers, states, copies = _handlers(problem, handler, [seed], generations), [], []
    for state in islice(_states(problem, handlers, [seed], generations), (last or generations) + 1):
        states.append(state)
        copies.append(copy(handlers[0]))
    return Runs(problem, states, handlers), copies[1:2] + copies[1:]


def tally(
    problem: Problem,
    method: str | Handler,
    target: float,
    generations: int = 100,
    seeds: Sequence[int] = range(1, 21),
    members: int = 1,
) -> Floats:
    """Make many short runs of the paper's DE at once, and find how soon each reaches a target.

    Parameters
    ----------
    problem : Problem
    method : str or Handler
        A technique, such as "pi", "ranks" or "alpha=3; beta=5; cuts=duels".
    target : float
        A feasible member with this f, or a better one, has reached the target.
    generations : int, default 100
    seeds : sequence of int, default 1 to 20
    members : int, default 1
        How many of a run's 40 members must have reached it.

    Returns
    -------
    ndarray
        For each seed, the first generation at which enough members had, or infinity.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> ring = get_problem("ring")
    >>> [int((tally(ring, name, ring.best_f + 1e-4) <= 100).sum()) for name in ("rules", "ranks")]
    [0, 20]
    """
    seeds = [check_whole("A seed", seed, 0, 2**63 - 1) for seed in seeds]
    generations = check_whole("generations", generations, 1, MOST_NUMBERS)
    members = check_whole("members", members, 1, MEMBERS)
    cost = check_number("target", target) * (-1 if problem.maximize else 1)
    firsts = np.full(len(seeds), np.inf)
    states = _states(problem, _handlers(problem, method, seeds, generations), seeds, generations)
    for t, (_, values, _, _) in enumerate(states):
        firsts[_is_at(Goal(cost, members), values) & (firsts > t)] = t
        if firsts.max() < np.inf:
            break
    return firsts


def _is_at(goal: Goal, values: Evaluation) -> Bools:
    is_good = (values.violation == 0) & (values.cost <= goal.cost)
    return is_good.reshape(-1, MEMBERS).sum(axis=1) >= goal.members


def judges_runs_together(handler: Handler) -> bool:
    """Return whether many seeds cost little more than one."""
    return type(handler) is Pi or handler._judges_runs_together or _follows_progress_alone(handler)


def _follows_progress_alone(handler: Handler) -> bool:
    follows_schedule = can_look_ahead(handler) and handler.parameters_ahead(np.zeros(1)) is not None
    return follows_schedule and not (handler.samples or handler.is_random or handler.is_pairwise)


def _states(
    problem: Problem, handlers: list[Handler], seeds: Sequence[int], generations: int
) -> Iterator[_State]:
    donors, is_kept, fresh = _draws(tuple(seeds), generations, problem.dim)
    # Whole arrays of bounds, since NumPy takes longer to broadcast them than to compare.
    low, high = (np.full(fresh.shape[1:], each, float) for each in problem.box.window())
    fresh = low + fresh * (high - low)
    is_together = handlers[0]._judges_runs_together and len(seeds) > 1
    x, values = fresh[0], problem._evaluate(fresh[0])
    yield _State(x, values, x, values)
    for t in range(1, generations + 1):
        picked = x.take(donors[t], axis=0)
        tried = picked[0] + SCALE * (picked[1] - picked[2])
        np.copyto(tried, fresh[t], where=(tried < low) | (tried > high))
        np.copyto(tried, x, where=is_kept[t])
        with np.errstate(all="ignore"):  # an undefined point's values are infinite
            found = problem._evaluate(tried)
            if is_together:
                wins = _duels_of_all_seeds(handlers[0], found, values, t / generations)
            else:
                wins = _winning_trials(handlers, found, values, t / generations)
        x = np.where(wins[:, None], tried, x)
        values = values.with_table(np.where(wins, found.table, values.table))
        yield _State(x, values, tried, found)


def _handlers(
    problem: Problem, method: str | Handler, seeds: Sequence[int], generations: int
) -> list[Handler]:
    handler = method if isinstance(method, Handler) else handler_named(method)
    if problem.objectives > 1:
        raise InputError("This problem has several objectives. Give it to pareto_front.")
    if not seeds:
        raise InputError("There is no seed. Give at least one.")
    if (generations + 1) * len(seeds) * MEMBERS * (problem.dim + CONSTRAINTS) > MOST_NUMBERS:
        raise InputError("These runs are too large to keep whole. Ask for fewer seeds or generations.")
    if len(seeds) > 1 and type(handler) is Pi and handler.f_range is None:
        handler = _PiOfSeveralRuns(0, 1, schedule=handler.schedule, samples=handler.samples)
    if len(seeds) > 1 and handler._judges_runs_together:
        return [_shared_handler(problem, handler, seeds)]
    return _own_handlers(problem, handler, seeds)


class _PiOfSeveralRuns(RankCriterion):
    """`Pi` with a slope for each run. It borrows the way in which a grid keeps each run's scales."""

    _judges_runs_together = True

    def _fix_cuts(self, progress: float) -> None:
        f_range, v_max = self._scales
        self.slope = self.schedule.at(progress) * (v_max / f_range)

    def _verdicts(self, f: Floats, violation: Floats) -> Floats:
        tier, score = np.sign(violation) + (violation == np.inf), f + violation / self.slope
        if np.any(is_flat := self.slope < FLAT):
            tier, score = np.where(is_flat, violation, tier), np.where(is_flat, f, score)
        return 1.0 * np.where(tier[0] == tier[1], score[0] > score[1], tier[0] > tier[1])


def first_donors(seed: int, dim: int) -> Ints:
    """Return for the first generation each mutant's base, and the two whose difference is added to it."""
    return _draws((seed,), 1, dim)[0][1]


def _own_handlers(problem: Problem, handler: Handler, seeds: Sequence[int]) -> list[Handler]:
    """Return a copy for each seed, or one for them all if nothing but the progress changes its verdicts."""
    if _follows_progress_alone(handler):
        seeds = seeds[:1]
    copies = [deepcopy(handler) for _ in seeds]
    for own, seed in zip(copies, seeds, strict=True):
        own.reset(rng := np.random.default_rng([seed, 1]))
        if own.samples:
            values = problem._evaluate(problem.box.sample(own.samples, rng))
            own.calibrate(values.cost, values.violation)
    return copies


def _shared_handler(problem: Problem, handler: Handler, seeds: Sequence[int]) -> Handler:
    """Return one copy that keeps the state of every seed, along a last axis."""
    shared = deepcopy(handler)
    shared.reset(np.random.default_rng(0))
    if shared.samples:
        points = [problem.box.sample(shared.samples, np.random.default_rng([seed, 1])) for seed in seeds]
        table = problem._evaluate(np.vstack(points)).table[:CONSTRAINTS]
        shared.calibrate(*table.reshape(CONSTRAINTS, len(seeds), -1).swapaxes(1, 2))
    return shared


def _duels_of_all_seeds(handler: Handler, trials: Evaluation, members: Evaluation, progress: float) -> Bools:
    both = np.array([trials.table[:CONSTRAINTS], members.table[:CONSTRAINTS]])
    f, violation = np.ascontiguousarray(both.reshape(2, 2, -1, MEMBERS).transpose(1, 0, 3, 2))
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


def _joined(problem: Problem, generations: list[tuple[Floats, Evaluation]]) -> Floats:
    # Each column is kept whole, which makes the copying and most reading several times quicker.
    joined = np.empty((problem.dim + CONSTRAINTS, len(generations), len(generations[0][0])))
    for t, (points, values) in enumerate(generations):
        joined[: problem.dim, t], joined[problem.dim :, t] = points.T, values.table[:CONSTRAINTS]
    columns = joined[: problem.dim].reshape(problem.dim, -1)
    columns[:] = problem.box.snap(columns.T).T
    return np.moveaxis(joined.reshape(len(joined), len(generations), -1, MEMBERS), 0, -1)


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
