"""`Plan`: what a study runs. The ready plans are the paper's experiments, and ours."""

from collections.abc import Sequence
from dataclasses import dataclass

from chtcore.problems.cec2006 import PAPER_PROBLEMS
from chtcore.problems.cec2017 import CEC2017
from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.support.checks import InputError, check_whole

MAX_RUNS, MAX_LABEL = 1_000_000, 60
SUCCESS_MARGIN = 1e-4  # a run succeeds with a feasible f this close to the best known


@dataclass(frozen=True)
class Plan:
    """A plan runs every method on every problem, once for each seed.

    Parameters
    ----------
    problems : sequence of str
        Names of built-in problems, or paths of problem files.
    methods : sequence of str
        Names of methods, as for `minimize`. "mine:MyRule" runs the paper's DE with your own `Handler` class,
        which is imported from mine.py.
    runs, first_seed : int, default 25 and 1
        How many seeds, and the first of them.
    dim : int, default 10
        The number of variables of CEC 2017's problems.
    max_evals : int, optional
        The budget of a run. The default is the paper's: 20,000·D for CEC 2017, and 500,000 for the rest.
    stop_at_success : bool, default True
        If True, a run ends within 0.0001 of the best known f, where one is known.
    labels : sequence of str, optional
        What reports call each method, in up to 60 characters. They can change when a study is resumed.

    Examples
    --------
    >>> Plan(["G06", "G11"], ["CHT1", "CHT2"], runs=5).seeds
    range(1, 6)
    """

    problems: Sequence[str]
    methods: Sequence[str]
    runs: int = 25
    first_seed: int = 1
    dim: int = 10
    max_evals: int | None = None
    stop_at_success: bool = True
    labels: Sequence[str] = ()

    def __post_init__(self) -> None:
        for field in ("problems", "methods"):
            given = getattr(self, field)
            names = (given,) if isinstance(given, str) else tuple(map(str, given))
            if not names:
                raise InputError(f"A study needs {field}. Name at least one, or choose a ready plan.")
            object.__setattr__(self, field, names)
        object.__setattr__(self, "labels", _checked_labels(self.labels, len(self.methods)))
        most = MAX_RUNS // (len(self.problems) * len(self.methods))
        object.__setattr__(self, "runs", check_whole("runs", self.runs, 1, most))
        object.__setattr__(self, "first_seed", check_whole("first_seed", self.first_seed, 0, 2**62))
        if self.max_evals is not None:
            object.__setattr__(self, "max_evals", check_whole("max_evals", self.max_evals, 1, 10**10))

    @property
    def seeds(self) -> range:
        return range(self.first_seed, self.first_seed + self.runs)


def _checked_labels(given: Sequence[str], count: int) -> tuple[str, ...]:
    labels = tuple(" ".join(str(label).split()) for label in ([given] if isinstance(given, str) else given))
    if labels and not len(labels) == len({label.lower() for label in labels}) == count:
        raise InputError(f"Give each method a different label: {count} in all, in the methods' order.")
    if not all(label.isprintable() and 0 < len(label) <= MAX_LABEL for label in labels):
        raise InputError(f"A label must have 1 to {MAX_LABEL} printable characters. Change it.")
    return labels


CHT_METHODS = ("CHT1", "CHT2", "CHT3", "CHT4", "CHT5")
A_METHODS = ("A1", "A2", "A3", "A4")
AUTHORS_METHODS = ("A1-authors", "A1-elites")
A1_VERSIONS = {"A1-authors": "tuned", "A1-elites": "tuned, 3 elites", "A1": "untuned"}
FIG14_METHODS = tuple(f"A1-xi-{xi:g}" for xi in (1, 0.1, 0.01, 0.001, 0.0001, 0.00001))
OUR_METHODS = ("auto", "adaptive")
ABLATION_METHODS = (
    "auto-rules", "auto-no-learning", "auto-no-restart", "auto-no-fallback", "auto-no-relaxation",
    "auto-no-scans", "auto-no-local", "auto-no-fallback-no-local", "auto-rules-no-local",
)  # fmt: skip
LEAGUE_METHODS = (
    "pi", "rules", "penalty", "epsilon", "stochastic", "rising", "death", "dynamic", "apm", "self-adaptive",
    "lagrangian", "critical-penalty",
)  # fmt: skip
_SUITE_2017 = tuple(CEC2017)

# name: what it answers, and the plan
READY_PLANS = {
    "cec2006": ("Tables 3 and 4, Figs. S1–S24", Plan(PAPER_PROBLEMS, CHT_METHODS)),
    "cec2006-printed": ("π with the settings in the paper's text", Plan(PAPER_PROBLEMS, ["printed"])),
    "cec2017-d10": ("Tables 5 and S1–S4", Plan(_SUITE_2017, A_METHODS, dim=10)),
    "cec2017-d30": ("Tables 6 and S5–S8", Plan(_SUITE_2017, A_METHODS, dim=30)),
    "cec2017-d50": ("Tables 7 and S9–S12", Plan(_SUITE_2017, A_METHODS, dim=50)),
    "cec2017-d100": ("Tables 8 and S13–S16", Plan(_SUITE_2017, A_METHODS, dim=100)),
    **{
        f"cec2017-authors-d{dim}": (
            f"A1 with the authors' settings, for Table {number}",
            Plan(_SUITE_2017, AUTHORS_METHODS, dim=dim),
        )
        for number, dim in enumerate(DIMENSIONS, start=5)
    },
    "fig14": ("Fig. 14: A1 on C08 with six values of ξ̄", Plan(["C08"], FIG14_METHODS)),
    "no-tuning": ("adaptive and auto on CEC 2006", Plan(PAPER_PROBLEMS, OUR_METHODS)),
    "no-tuning-cec2017": ("adaptive and auto on CEC 2017 at D = 10", Plan(_SUITE_2017, OUR_METHODS)),
    "auto-d30": ("auto on CEC 2017 at D = 30", Plan(_SUITE_2017, ["auto"], dim=30)),
    "critical": ("critical on CEC 2006", Plan(PAPER_PROBLEMS, ["critical", "critical-one-weight"])),
    **{
        f"critical-d{dim}": (f"critical in A1's DE at D = {dim}", Plan(_SUITE_2017, ["A1-critical"], dim=dim))
        for dim in (10, 30)
    },
    "techniques": ("every technique on the paper's DE, on CEC 2006", Plan(PAPER_PROBLEMS, LEAGUE_METHODS)),
    "critical-penalty-d10": (
        "critical-penalty in A1's DE at D = 10",
        Plan(_SUITE_2017, ["A1-critical-penalty"]),
    ),
    "ranks": ("ranks on CEC 2006", Plan(PAPER_PROBLEMS, ["ranks"])),
    "ranks-d10": ("ranks on CEC 2017 at D = 10", Plan(_SUITE_2017, ["ranks"])),
    "ablation": ("auto without each of its parts", Plan(PAPER_PROBLEMS, ABLATION_METHODS)),
    "g20-g22": (
        "the two problems that the paper leaves out",
        Plan(["G20", "G22"], [*OUR_METHODS, "CHT2", "CHT5"]),
    ),
}


def plans_at(dim: int) -> tuple[str, str]:
    """Return the ready plans that together answer the paper's CEC 2017 tables at this size."""
    return f"cec2017-d{dim}", f"cec2017-authors-d{dim}"
