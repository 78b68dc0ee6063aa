"""Split a plan into single runs, each of which carries all that a worker on another machine needs."""

from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from chtcore.handlers.typed import undefined_warnings
from chtcore.problems import Problem, get_problem
from chtcore.problems.catalogue import check_problem_name
from chtcore.problems.cec2017 import CEC2017, Cec2017Problem, find_instance
from chtcore.problems.cec2017.instances import Instance
from chtcore.problems.typed import TypedProblem, from_toml, to_toml
from chtcore.problems.typed.formats.fields import MAX_SIZE
from chtcore.study.own_handler import fingerprint, is_import_path, own_handler
from chtcore.study.plan import SUCCESS_MARGIN, Plan
from chtcore.support.checks import InputError
from chtcore.support.text import printable, read_file

if TYPE_CHECKING:
    from chtcore.search.run.loop import Run

BUDGET, BUDGET_PER_VARIABLE = 500_000, 20_000


@dataclass(frozen=True)
class Case:
    """A case is a problem as plain data: a name, with a CEC 2017 instance or a problem file's text."""

    name: str
    instance: Instance | None = None
    source: str | None = None

    @classmethod
    def of(cls, entry: str, dim: int) -> "Case":
        path = Path(entry)
        if path.suffix:
            formulation = from_toml(read_file(path, MAX_SIZE), path.name)
            if formulation.more_objectives:
                raise InputError(
                    f"{printable(path.name)} has several objectives, and a study compares runs by one. Use"
                    " cht solve, or pareto_front."
                )
            return cls(printable(path.stem), source=to_toml(formulation))
        name = check_problem_name(entry)
        return cls(name, find_instance(name, dim) if name in CEC2017 else None)

    def problem(self) -> Problem:
        if self.instance is not None:
            return Cec2017Problem(self.name, self.instance)
        # A file keeps the default name, so that one called G06.toml does not get G06's presets.
        return get_problem(self.name) if self.source is None else TypedProblem(from_toml(self.source))

    def identity(self) -> str:
        """Return what must be the same for two runs to be on the same problem."""
        if self.instance is not None:
            return f"{self.instance.kind} {self.instance.fingerprint}"
        return self.source or "built in"


class RunRecord(NamedTuple):
    """A record is one finished run, and a row of runs.csv. `success` is None where the best f is unknown."""

    problem: str
    dim: int
    instance: str  # "official" or "generated" for CEC 2017, else empty
    maximize: bool
    method: str
    seed: int
    max_evals: int
    evaluations: int
    f: float
    violation: float
    feasible: bool
    success: bool | None
    stopped: str
    evaluations_to_success: int | None = None  # stored only where runs go on after success

    @property
    def key(self) -> tuple[str, str, int]:
        return self.problem, self.method, self.seed


@dataclass(frozen=True)
class Task:
    case: Case
    method: str
    seed: int
    max_evals: int
    stop_at_success: bool

    @property
    def key(self) -> tuple[str, str, int]:
        return self.case.name, self.method, self.seed

    def start(self, problem: Problem) -> "Run":
        from chtcore.search.optimisers.de import DifferentialEvolution
        from chtcore.search.run.loop import Run

        goal = success_level(problem)
        own = DifferentialEvolution(own_handler(self.method)) if is_import_path(self.method) else None
        return Run(
            problem, own or self.method, self.max_evals, self.seed, goal, stop_at_target=self.stop_at_success
        )


def run_with_warnings(task: Task) -> tuple[RunRecord, list[str]]:
    """A record has no place for what went wrong with a typed technique, so that comes beside it."""
    run = task.start(task.case.problem())
    with closing(run.optimiser):
        run.advance(task.max_evals)
    return record(task, run), undefined_warnings(run.optimiser.handler)


def success_level(problem: Problem) -> float | None:
    return None if problem.best_f is None else problem.best_f + SUCCESS_MARGIN


def record(task: Task, run: "Run") -> RunRecord:
    problem, result = run.problem, run.result()
    case, goal = task.case, success_level(problem)
    success = None if goal is None else result.feasible and result.f <= goal
    return RunRecord(
        case.name, problem.dim, case.instance.kind if case.instance else "", problem.maximize, task.method,
        task.seed, task.max_evals, result.evaluations, result.f, result.violation, result.feasible, success,
        result.stopped, run.reached_after,
    )  # fmt: skip


def expand(plan: Plan) -> tuple[list[Task], dict[str, Any]]:
    """Return the tasks and the settings that identify them.

    They go seed after seed, so that a partial study is balanced.
    """
    from chtcore.search.presets import check_method

    cases = [Case.of(entry, plan.dim) for entry in plan.problems]
    methods = [name.strip() if is_import_path(name) else check_method(name) for name in plan.methods]
    for names in ([case.name for case in cases], methods):
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(f"{repeated[0]} is in the study twice. Name each problem and method once.")
    tasks = [
        Task(case, method, seed, plan.max_evals or _paper_budget(case), plan.stop_at_success)
        for seed in plan.seeds
        for case in cases
        for method in methods
    ]
    settings = vars(plan) | {"problems": {case.name: case.identity() for case in cases}, "methods": methods}
    del settings["labels"]  # they change no run
    if sources := {name: fingerprint(name) for name in methods if is_import_path(name)}:
        settings["handlers"] = sources
    return tasks, settings


def _paper_budget(case: Case) -> int:
    return BUDGET_PER_VARIABLE * len(case.instance.shift) if case.instance else BUDGET
