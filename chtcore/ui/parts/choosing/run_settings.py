"""Read a run's settings, and build the optimisers that they describe."""

from dataclasses import replace

from chtcore.figures.schedules import SCHEDULE_NAMES
from chtcore.handlers import TECHNIQUES, Handler, Pi, RisingPenalty
from chtcore.handlers.names import OURS, from_method
from chtcore.method import Schedule
from chtcore.method.schedule import SCHEDULE_FORMULAS
from chtcore.problems import Problem
from chtcore.search import CmaEs, DifferentialEvolution, Optimiser, ParticleSwarm, SimulatedAnnealing
from chtcore.search.presets import PRESETS, paper
from chtcore.search.presets.paper import authors_pi_for_any
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number, Whole
from chtcore.ui.parts.choosing.techniques import LABELS, RANKS, Techniques, setting_of
from chtcore.ui.parts.words.glossary import meaning

MAX_BUDGET = 2_000_000
RESTARTS = ("frame", "duel", "stage")  # settings that name a place in one run, and so mean nothing in another

_OTHERS = {name: f"{name}: {PRESETS[name].summary}" for name in (*OURS, *PRESETS) if name not in LABELS}
_FIRST = ("pi", "rules", "ranks", "critical", "rising", "epsilon")
METHODS = Techniques(
    "methods",
    "Techniques",
    ("pi", "rules"),
    LABELS | _OTHERS | RANKS,
    most=4,
    groups=[
        ("More techniques", [name for name in (*LABELS, *OURS) if name not in _FIRST]),
        (
            "With an optimiser of their own",
            [name for name in _OTHERS if name not in (*OURS, *paper.PRESETS)],
        ),
        ("The paper's methods", list(paper.PRESETS)),
    ],
    help="A technique runs on the optimiser that is set below. The last two groups bring their own.",
    clears=(*RESTARTS, "focus"),
)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same run.", clears=RESTARTS)
BUDGET = Whole(
    "budget",
    "Budget",
    10_000,
    100,
    MAX_BUDGET,
    help=f"Evaluations a run, up to {MAX_BUDGET:,}.",
    clears=RESTARTS,
)

OPTIMISER = Choice(
    "optimiser",
    "Optimiser",
    "de",
    {
        "de": "Differential evolution",
        "swarm": "Particle swarm",
        "annealing": "Simulated annealing",
        "cma": "CMA-ES",
    },
    clears=RESTARTS,
)
_OTHER_OPTIMISERS = {"swarm": ParticleSwarm, "annealing": SimulatedAnnealing, "cma": CmaEs}
POPULATION = Whole("n", "Population N", 40, 4, 200, slider=True, help=meaning("N"), clears=RESTARTS)
SCALE = Number("f", "Scale factor F", 0.7, 0.05, 1.5, 0.05, help=meaning("F"))
CROSSOVER_RATE = Number("cr", "Crossover CR", 0.9, 0, 1, 0.05, help=meaning("CR"))
MUTATION = Choice("mutation", "Mutation", "rand", {"rand": "rand/1", "randrl": "randrl/1"})
CROSSOVER = Choice("crossover", "Crossover", "exp", {"exp": "Exponential", "bin": "Binomial"})

KIND = Choice(
    "schedule",
    "Schedule",
    "decay",
    {kind: name[0].upper() + name[1:] for kind, name in SCHEDULE_NAMES.items()},
    help="; ".join(f"{SCHEDULE_NAMES[kind]}: {formula}" for kind, formula in SCHEDULE_FORMULAS.items()),
)
XI_MAX = Number("ximax", "Start at ξ̄", 0.5, 1e-6, 1, log=True, help=meaning("ξ̄"))
XI_MIN = Number("ximin", "End at ξ̲", 0, 0, 1, 0.01, help=meaning("ξ̲"))
POWER = Number("p", "Power p", 5, 0.1, 20, 0.1, help=meaning("p"))
SCALES = Choice(
    "scales",
    "Scales Δf and ϑ̄",
    "population",
    {
        "population": "From the population",
        "samples": "From 1,000 samples",
        "authors": "The authors'",
        "given": "Typed in",
    },
    help="Where π gets the range of f and the largest violation. The authors give them for the paper's"
    " problems only. On any other, 1,000 samples stand in.",
)
F_RANGE = Number("frange", "Objective range Δf", 1, 1e-30, 1e30, help=meaning("Δf"))
V_MAX = Number("vmax", "Largest violation ϑ̄", 1, 1e-30, 1e30, help=meaning("ϑ̄"))
RUN_PARAMETERS = {
    name: setting_of(technique.parameter)
    for name, technique in TECHNIQUES.items()
    if technique.parameter and not technique.sets_itself
}


def read_schedule(page: Page, xi_max: Number = XI_MAX) -> Schedule:
    first, last = page[xi_max], page[XI_MIN]
    if last > first:
        page.notice(f"The last tolerance ξ̲ is above the first, so {first:g} stands for both. Lower it.")
    return Schedule(page[KIND], first, min(first, last), page[POWER])


def read_pi(page: Page, problem: Problem, schedule: Schedule, scales: Choice = SCALES) -> Pi:
    source = page[scales]
    if source == "authors":
        return replace(authors_pi_for_any(problem), schedule=schedule)
    if source == "given":
        return Pi(schedule, page[F_RANGE], page[V_MAX])
    return Pi(schedule, samples=1000 if source == "samples" else 0)


def scales_controls(page: Page, scales: Choice = SCALES) -> list[Node]:
    return [
        page.control(each) for each in ((scales, F_RANGE, V_MAX) if page[scales] == "given" else (scales,))
    ]


def read_method(page: Page, name: str, problem: Problem) -> str | Optimiser:
    """Return a technique on the chosen optimiser, or any other preset's name as it is."""
    handler: Handler
    if name in OURS:
        handler = OURS[name]()
    elif typed := from_method(name):
        handler = typed
    elif name == "pi":
        handler = read_pi(page, problem, read_schedule(page))
    elif name == "rising":
        pi = read_pi(page, problem, read_schedule(page))
        handler = RisingPenalty(pi.schedule, pi.f_range, pi.v_max, pi.samples)
    elif name in TECHNIQUES:
        handler = TECHNIQUES[name].for_run(page[RUN_PARAMETERS[name]] if name in RUN_PARAMETERS else None)
    else:
        return name
    if page[OPTIMISER] == "de":
        variation = page[SCALE], page[CROSSOVER_RATE], page[MUTATION], page[CROSSOVER]
        return DifferentialEvolution(handler, page[POPULATION], *variation)
    return _OTHER_OPTIMISERS[page[OPTIMISER]](handler, page[POPULATION])


def expert_folds(page: Page) -> list[Node]:
    variation = (SCALE, CROSSOVER_RATE, MUTATION, CROSSOVER) if page[OPTIMISER] == "de" else ()
    schedule = [*page.each(KIND, XI_MAX, XI_MIN, POWER), *scales_controls(page)]
    shared = (
        nodes.plain("The rising penalty follows these too.", "small") if "rising" in page[METHODS] else None
    )
    return [
        page.fold("Optimiser", page.controls(OPTIMISER, POPULATION, *variation)),
        page.fold("π's schedule and scales", nodes.box("controls", *schedule), shared),
        page.fold("Other techniques' settings", page.controls(*RUN_PARAMETERS.values())),
    ]
