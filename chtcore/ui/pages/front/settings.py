"""The settings of Trade-offs."""

from functools import cache

from chtcore.problems.typed import Formulation, from_toml
from chtcore.problems.typed.problem import front_files
from chtcore.ui.kit.settings import Toggle, Whole
from chtcore.ui.pages.front.searches import MOMENTS
from chtcore.ui.parts.choosing.front_design import POINT

CABIN = "cabin_space"
FRAME = Whole("frame", "Frame", MOMENTS, 0, MOMENTS)  # the default is the end
RESTARTS = (FRAME.name, POINT)
SEED = Whole("seed", "Seed", 1, help="The same seed gives the same runs.", clears=RESTARTS)
BUDGET = Whole(
    "budget", "Budget", 20_000, 1000, 200_000, help="Evaluations a run, up to 200,000.", clears=RESTARTS
)
REPAIR = Toggle(
    "repair",
    "Add repair",
    False,
    help="Both searches then push infeasible designs onto the constraints, along estimated gradients. Those"
    " evaluations count too.",
    clears=RESTARTS,
)
METHODS = {False: ["pi", "rules"], True: ["auto", "rules-repair"]}  # without repair, and with it


@cache
def examples() -> dict[str, Formulation]:
    return {name: from_toml(path.read_bytes()) for name, path in front_files().items()}
