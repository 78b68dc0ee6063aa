import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import CriticalPi
from chtcore.problems import Evaluation
from chtcore.search import Auto, CmaEs, DifferentialEvolution, LShade44, ParticleSwarm, SimulatedAnnealing
from chtcore.search.run.loop import Run

pytestmark = pytest.mark.filterwarnings("error")
SIZES = st.floats(-6, 6).map(lambda power: 10**power)


@settings(max_examples=25, deadline=None)
@given(SIZES, SIZES, SIZES, st.sampled_from([-1, 1]))
def test_the_estimate_is_one_over_the_largest_multiplier_in_any_units(unit, g_unit, h_unit, sign):
    """With f = −3g + 2h in plain units, the multipliers are 3 and −2."""
    rng, handler = np.random.default_rng(1), CriticalPi()

    def drawn():
        g, h = rng.normal(size=(2, 40, 1))
        return Evaluation.of(unit * (2 * sign * h - 3 * g)[:, 0], g_unit * g, h_unit * h, tolerance=0)

    for _ in range(5):
        handler.weigh(drawn(), drawn())
    assert handler.estimate == pytest.approx(1 / (unit * max(3 / g_unit, 2 / h_unit)), rel=0.01)
    assert 0.3 < handler.slope / handler.estimate < 0.9


def test_an_inequality_that_costs_nothing_to_keep_has_no_multiplier_and_is_charged_all_the_same():
    rng, handler = np.random.default_rng(1), CriticalPi()
    draws = [Evaluation.of(g[:, 0], g, np.empty((40, 0))) for g in rng.normal(size=(2, 40, 1))]
    handler.weigh(*draws)
    assert handler.estimate == np.inf and 0 < handler.slope < np.inf


@pytest.mark.parametrize(
    ("name", "true"), [("ring", 0.8), ("G05", 0.183), ("G11", 1), ("G14", 0.0657), ("G15", 0.817)]
)
def test_a_run_holds_its_slope_in_the_good_window(name, true):
    problem = get_problem(name)
    history = minimize(problem, "critical", 100_000, target=problem.best_f + 1e-4).history
    assert history.evaluations[-1] < 100_000
    assert 0.3 < np.median(history.slope[len(history) // 2 :]) / true < 0.95


def test_a_product_far_outside_does_not_lure_the_population():
    problem = get_problem("G03")
    assert minimize(problem, "critical", 150_000, target=problem.best_f + 1e-4).stopped == "target"


@pytest.mark.parametrize(
    "kind", [DifferentialEvolution, ParticleSwarm, SimulatedAnnealing, LShade44, CmaEs, Auto]
)
def test_each_optimiser_keeps_its_members_values_with_their_points(kind):
    problem, handler = get_problem("G24"), CriticalPi(one_weight=True)
    run = Run(problem, kind(handler, **({"local_steps": False} if kind is Auto else {})), 2000, 1)
    run.advance(600)
    members = run.optimiser.members
    assert members.violation == pytest.approx(problem.evaluate(members.x).violation)
    assert handler.slope > 0


@pytest.mark.parametrize(
    "problem",
    [
        Problem(lambda x: x[0] ** 2, [(-1, 1)]),
        Problem(lambda x: 0.0, [(-1, 1)], lambda x: x[0]),
        Problem(lambda x: 1e300 * x[0] ** 2, [(-1, 1)], lambda x: 1e-300 * x[0]),
        Problem(lambda x: np.sqrt(x[0]), [(-1, 1)], lambda x: 0.0, lambda x: x[0] ** 2),
    ],
)
def test_awkward_values_leave_a_feasible_answer(problem):
    result = minimize(problem, "critical", 3000)
    assert result.feasible and not np.isnan(result.history.slope).any()
