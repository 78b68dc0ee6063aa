"""Problems of the kinds that trip optimisers, solved with the defaults.

`benchmarks.hard_kinds` runs ten seeds.
"""

import math

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, rosen, rosen_der

from benchmarks.hard_kinds import FILES, FOLDER, bowl, portfolio
from chtcore import Problem, Values, get_problem, load_problem, minimize
from chtcore.problems.typed import TypedProblem, from_fields, from_toml
from chtcore.search import Auto, CmaEs, ParticleSwarm, SimulatedAnnealing

pytestmark = pytest.mark.filterwarnings("error")

MOST = {"lagrange_exercise": 20_000, "unbounded_linear": 100, "unbounded_on_a_line": 2000}  # evaluations


def typed(objective, variables, constraints=""):
    fields = {"objective": objective, "variables": variables, "constraints": constraints}
    return TypedProblem(from_fields(**{name: text.replace(";", "\n") for name, text in fields.items()}))


def test_every_file_has_its_answer():
    assert FILES.keys() == {path.stem for path in FOLDER.glob("*.toml")}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.slow
def test_problem_files(name):
    result = minimize(load_problem(FOLDER / f"{name}.toml"))
    assert (
        FILES[name].is_met_by(result)
        and result.stopped == "converged"
        and result.evaluations < MOST.get(name, 500_000)
    )


@pytest.mark.parametrize("name", ["assignment", "giant_item", "zero_or_lot"])
@pytest.mark.slow
def test_discrete_problems_whose_formulas_are_hidden(name):
    source = load_problem(FOLDER / f"{name}.toml")
    f, g, h = (lambda x, part=part: getattr(source.evaluate(x), part) for part in "fgh")
    bounds, whole = np.array([source.lower, source.upper]).T, source.box.integer.tolist()
    result = minimize(Problem(f, bounds, g, h, True, maximize=source.maximize, integer=whole), max_evals=3000)
    assert FILES[name].is_met_by(result) and not result.proven


def test_zero_or_a_lot_written_as_a_product():
    text = (FOLDER / "zero_or_lot.toml").read_text()
    for i in range(1, 11):
        text = text.replace(f'"q{i} >= ', f'"q{i}^2 >= ').replace(f"(q{i} > 0)", f"q{i}")
    assert minimize(TypedProblem(from_toml(text)), max_evals=6000, target=2146.501).f == pytest.approx(2146.5)


def test_a_pressure_vessel_from_stock_plates():
    problem = typed(
        "0.6224*a*r*l + 1.7781*b*r^2 + 3.1661*a^2*l + 19.84*a^2*r",
        "a in [0.0625, 6] step 0.0625; b in [0.0625, 6] step 0.0625; r in [10, 200]; l in [10, 200]",
        "a >= 0.0193*r; b >= 0.00954*r; pi*r^2*l + 4/3*pi*r^3 >= 1296000",
    )
    assert minimize(problem, target=6059.715).stopped == "target"


@pytest.mark.parametrize(
    ("problem", "x"),
    [
        (typed("2*x + 3*y", "x in [0, 1e12]; y in [0, 1e15]", "x*y >= 6"), [3, 2]),
        (typed("(x/3e7 - 1)^2 + (y/2e-6 + 1)^2 + 1", "x free; y free"), [3e7, -2e-6]),
        (typed("(log10(a) + 7)^2 + (log10(b) - 5)^2", "a in [1e-12, 1e12]; b in [1e-12, 1e12]"), [1e-7, 1e5]),
        (typed("(n/6.02e23 - 1)^2", "n >= 0"), [6.02e23]),
        (typed("(a - 12345.3)^2 + (b + 77.1)^2", "a >= 0 step 0.25; b free integer"), [12345.25, -77]),
        (Problem(lambda x: (x[0] - 50) ** 2 + x[1], [Values([1, 47, 1e6]), (3, None)]), [47, 3]),
    ],
)
@pytest.mark.slow
def test_open_and_wide_ranges(problem, x):
    result = minimize(problem, max_evals=2000)
    assert (result.x, result.warnings) == (pytest.approx(x, rel=1e-5), ())


@pytest.mark.parametrize("method", ["pi", "CHT5", "A4", CmaEs(), ParticleSwarm(), SimulatedAnnealing()])
def test_every_optimiser_takes_open_bounds(method):
    assert minimize(typed("2*x + 3*y", "x >= 0; y >= 0", "x*y >= 6"), method, 8000).f < 12.1


def test_an_unbounded_problem_says_so():
    result = minimize(typed("-x - y", "x >= 0; y >= 0", "x - y <= 1"), max_evals=2000)
    assert "may be unbounded" in result.message and not result.proven


def test_the_unit_of_a_constraint_does_not_change_the_duels():
    def run(unit):
        seen = []
        limits = [
            lambda x: x[:, 0] ** 2 + x[:, 1] ** 2 - 0.01,
            lambda x: unit * (0.05 - x[:, 0]),
            lambda x: x[:, 1],
        ]
        problem = Problem(
            lambda x: seen.append(x.copy()) or x.sum(axis=1), [(-9, 9)] * 2, limits, vectorized=True
        )
        minimize(problem, Auto(local_steps=False), 1200)
        return np.vstack(seen)

    assert np.array_equal(run(2.0**-40), run(2.0**40))


def test_the_readme_example_stops_when_its_starts_agree():
    problem = Problem(lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2, [(-5, 5)] * 2, lambda x: x[0] + x[1] - 2)
    result = minimize(problem)
    assert result.evaluations <= 5000 and "searches from starts all over" in result.message


def test_starts_on_a_plateau_are_no_evidence():
    well = Problem(lambda x: -np.exp(-((x - 3) ** 2).sum(axis=1) * 20), [(-20, 20)] * 2, vectorized=True)
    assert minimize(well, target=-0.999).stopped == "target"


@pytest.mark.parametrize("variables", ["k >= 0", "k in [0, 1]"])
def test_a_rate_that_acts_only_far_below_its_range(variables):
    result = minimize(typed("(exp(-k*1e11) - 0.3)^2", variables), target=1e-12)
    assert result.x == pytest.approx(-math.log(0.3) / 1e11, rel=1e-4, abs=0)


def test_an_objective_that_never_changes_draws_a_warning():
    assert "one value at every point" in minimize(Problem(lambda x: 1.0, [(0, 1)])).message


def test_starts_that_disagree_do_not_end_the_run():
    problem = get_problem("G01")
    assert minimize(problem, max_evals=12_000).stopped == "budget"


@pytest.mark.parametrize(("size", "has_jac", "budget"), [(150, False, 25_000), (210, True, 1500)])
@pytest.mark.slow
def test_portfolio_weights_that_sum_to_one(size, has_jac, budget):
    problem, by_slsqp = portfolio(size, has_jac)
    assert minimize(problem, max_evals=budget, target=by_slsqp + 1e-3 * abs(by_slsqp)).stopped == "target"


@pytest.mark.slow
def test_single_precision_costs_little_more():
    double, single = (minimize(bowl(kind)) for kind in (np.float64, np.float32))
    assert single.f == pytest.approx(double.f, rel=1e-6) and single.evaluations <= 5 * double.evaluations
    assert single.standard_error is None


@pytest.mark.parametrize(("noise", "budget"), [(1e-5, 1500), (0.1, 400), (0.1, 500_000)])
@pytest.mark.slow
def test_a_noisy_objective_gets_a_fresh_estimate(noise, budget):
    result = minimize(bowl(noise=noise), max_evals=budget)
    truth, best = bowl().evaluate(result.x).f[0], minimize(bowl(), max_evals=200).f
    assert abs(result.f - truth) <= 3 * result.standard_error < noise
    assert truth - best < 3 * noise and "noisy" in result.message and result.evaluations <= budget


def test_noise_among_whole_numbers_must_be_declared():
    rng = np.random.default_rng(1)
    problem = Problem(lambda x: ((x - 1) ** 2).sum() + rng.normal(0, 0.5), [(-5, 5)] * 2, integer=[True] * 2)
    result = minimize(problem, Auto(noisy=True))
    assert result.x.tolist() == [1, 1] and abs(result.f) < 3 * result.standard_error and not result.proven


def test_a_noisy_run_that_is_cut_short_says_that_f_is_lucky():
    assert "luckiest draw" in minimize(bowl(noise=0.1), callback=lambda r: r.evaluations > 200).message


def test_jac_saves_evaluations():
    def spent(**jac):
        ball = NonlinearConstraint(lambda x: x @ x, 0, 20, **{key: lambda x: 2 * x for key in jac})
        return minimize(Problem(rosen, [(-2, 2)] * 8, constraints=ball, **jac), x0=[0] * 8, target=1e-8)

    plain, helped = spent(), spent(jac=rosen_der)
    assert helped.stopped == "target" and 4 * helped.evaluations < plain.evaluations


def test_a_wrong_jac_is_named_and_left_out():
    problem = Problem(rosen, [(-2, 2)] * 2, jac=lambda x: -rosen_der(x))
    result = minimize(problem, x0=[0, 0], target=1e-8)
    assert result.stopped == "target" and "jac does not match" in result.message
