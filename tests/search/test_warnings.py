"""A result names the slips and the traps that make it doubtful, and says nothing against a sound problem."""

import functools

import numpy as np
import pytest
import scipy.optimize
from scipy.optimize import NonlinearConstraint

from chtcore import Problem, minimize, scipy_method
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.search import Auto
from chtcore.support.checks import InputError

pytestmark = pytest.mark.filterwarnings("error")

FLOORS = [1.0, 2.0, 3.0]


def solved(objective, variables, constraints="", **options):
    fields = {"objective": objective, "variables": variables, "constraints": constraints}
    problem = TypedProblem(from_fields(**{name: text.replace(";", "\n") for name, text in fields.items()}))
    return minimize(problem, **options)


@pytest.mark.parametrize(
    "bounds",
    [
        ([0, 0], [100, 100]), [(0, 0), (9, 9)], [[0, 0], [5, 9]], ((0, 0), (5, 9)), ([0, 1], [10, 20]),
        [np.array([0, 1]), np.array([10, 20])], np.array([[0, 0], [5, 9]]), ([0, 0], [5, np.inf]),
    ],
)  # fmt: skip
def test_bounds_that_may_be_lows_and_highs_say_how_they_were_read(bounds):
    result = minimize(Problem(sum, bounds), max_evals=50)
    assert "were read as a (low, high) pair" in result.warnings[0] and not result.proven
    with pytest.warns(UserWarning, match="zip"):
        Auto().start(bounds)


@pytest.mark.parametrize(
    "bounds",
    [
        [(0, 1), (10, 20)], ((0, 1), (10, 20)), [[0, 1], [10, 20]], np.array([[0, 1], [10, 20]]),
        [(0, 0), (5, 9)], ([0, 9], [0, 9]), ([-5, 5], [-1, 1]), [(0, None), (2, 2)], [(0, 0), (1, 1), (2, 2)],
    ],
)  # fmt: skip
def test_ordinary_bounds_draw_no_warning(bounds):
    assert minimize(Problem(sum, bounds), max_evals=50).warnings == ()


@pytest.mark.parametrize("bounds", [([0, 0, 0], [1, 1, 1]), ([0], [1]), (0, np.inf), ([5, 0], [9, 9])])
def test_lows_and_highs_that_cannot_be_pairs_name_the_fix(bounds):
    with pytest.raises(InputError, match=r"list\(zip\(lows, highs\)\)"):
        Problem(sum, bounds)


def logged(function):
    return functools.wraps(function)(lambda x: function(x))


def floor_of(i):
    return lambda x: FLOORS[i] - x[i]


def at_module_level():
    scope = {"FLOORS": FLOORS}
    exec("made = []\nfor i in range(3):\n    made.append(lambda x: FLOORS[i] - x[i])", scope)
    return scope["made"]


@pytest.mark.parametrize(
    "given",
    [
        {"inequalities": [lambda x: FLOORS[i] - x[i] for i in range(3)]},  # noqa: B023
        {"equalities": {f"floor {i}": lambda x: FLOORS[i] - x[i] for i in range(3)}},  # noqa: B023
        {"inequalities": [logged(lambda x: FLOORS[i] - x[i]) for i in range(3)]},  # noqa: B023
        {"inequalities": at_module_level()},
        {"constraints": [{"type": "ineq", "fun": lambda x: x[i] - FLOORS[i]} for i in range(3)]},  # noqa: B023
        {"constraints": [NonlinearConstraint(lambda x: x[i], FLOORS[i], 9) for i in range(3)]},  # noqa: B023
    ],
)
def test_constraints_that_share_a_loops_variable_are_named(given):
    (warning,) = minimize(Problem(sum, [(0, 9)] * 3, **given), max_evals=50).warnings
    assert "always have the same value" in warning and "i=i" in warning


@pytest.mark.parametrize(
    "given",
    [
        {"inequalities": [lambda x, i=i: FLOORS[i] - x[i] for i in range(3)]},
        {"inequalities": [floor_of(i) for i in range(3)]},
        {"inequalities": [logged(floor_of(i)) for i in range(3)]},
        {"inequalities": [functools.partial(lambda x, i: FLOORS[i] - x[i], i=i) for i in range(3)]},
        {
            "constraints": [
                {"type": "ineq", "fun": lambda x, i: x[i] - FLOORS[i], "args": (i,)} for i in range(3)
            ]
        },
        {"constraints": [NonlinearConstraint(f, -9, top) for f in [floor_of(0)] for top in (0, 5)]},
        {"constraints": [NonlinearConstraint(lambda x: np.sum(x), low, 20) for low in (1, 2)]},
    ],
)
def test_constraints_that_a_loop_made_well_draw_no_warning(given):
    assert minimize(Problem(sum, [(0, 9)] * 3, **given), max_evals=50).warnings == ()


@pytest.mark.parametrize("rule", ["(x + y - 1)^2", "(x + y - 10)^2", "(x - 1)^4", "(x - 1)^2 + (y - x)^2"])
@pytest.mark.slow
def test_an_equality_written_as_a_square(rule):
    result = solved("x^2 + y^2", "x in [-20, 20]; y in [-20, 20]", f"{rule} == 0", max_evals=1500)
    assert "without the square" in result.warnings[0]


@pytest.mark.parametrize("rule", ["abs(x + y - 0.1)", "x^2 + y^2 - 0.09", "x*y", "(x - 1)^2 - 0.04"])
@pytest.mark.slow
def test_equalities_that_only_look_like_squares(rule):
    result = solved("(x - 2)^2 + (y - 1)^2", "x in [-3, 3]; y in [-3, 3]", f"{rule} == 0", max_evals=1000)
    assert result.feasible and result.warnings == ()


@pytest.mark.parametrize("method", ["auto", "pi"])
def test_a_large_undefined_part_is_located(method):
    result = minimize(Problem(lambda x: 2 * x[0] - 3 * np.power(x[0], 2 / 3), [(-1, 2)]), method, 200)
    assert "all with x1 <= -0." in result.undefined and result.undefined in result.message
    assert "such as x = " in solved("sqrt(x*y)", "x in [-1, 1]; y in [-1, 1]", max_evals=100).undefined


@pytest.mark.parametrize(("objective", "rule"), [("sqrt(x)", "x >= 1"), ("1/x", ""), ("sqrt(x + 4.9)", "")])
def test_an_undefined_part_that_is_small_or_ruled_out_is_not_mentioned(objective, rule):
    assert "undefined" not in solved(objective, "x in [-5, 5]", rule, max_evals=100).message


@pytest.mark.parametrize(
    ("objective", "variables", "constraints", "way"),
    [
        ("-a", "a >= 0 integer; b >= 0 integer", "3*a - 7*b == 2", "a and b rise, along 3*a - 7*b == 2"),
        (
            "-abs(a)",
            "a >= 0; b free; c in [0, 1]",
            "a + b + c == 2",
            "a rises and b falls, along a + b + c == 2",
        ),
        ("-x", "x free; y free", "y == x^2 + 1", "x and y rise, along y == x^2 + 1"),
        ("-x", "x >= 0; y >= 0", "x*y == 1", "x rises, along x*y == 1"),
        ("x*y", "x >= 0; y free", "x^3 + y^3 == 16", "x rises and y falls, along x^3 + y^3 == 16"),
        ("-sqrt(a)", "a >= 0; b >= 0", "1 <= a - b <= 2", "a and b rise, along"),
        ("-log(x)", "x >= 1", "", "x rises"),
        ("log(x)", "x in [0, 1]", "", "x nears 0"),
        ("-exp(x)", "x free", "", "too large for a number"),
    ],
)
@pytest.mark.slow
def test_an_unbounded_problem_says_along_what(objective, variables, constraints, way):
    result = solved(objective, variables, constraints, max_evals=6000)
    assert "looks unbounded" in result.evidence and way in result.evidence
    assert result.warnings and not result.proven and "budget" not in result.message


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("-sqrt(a)", "a - b == 2; a + b <= 1e13"),
        ("(a/1e13 - 3)^2", "a >= 2*b"),
        ("-a", "a^2 <= 1e30 + b - b^2"),
    ],
)
@pytest.mark.slow
def test_a_far_optimum_is_not_taken_for_none(objective, constraints):
    result = solved(objective, "a >= 0; b >= 0", constraints, max_evals=3000)
    assert result.x[0] > 1e12 and "unbounded" not in result.message


@pytest.mark.parametrize(
    ("left", "variables", "x"),
    [
        ("exp(-1e12*k)", "k >= 0", [np.log(2) / 1e12]),
        ("exp(1e9*k)", "k in [-1, 0]", [-np.log(2) / 1e9]),
        ("1/(1 + 1e11*k)", "k in [0, 1]", [1e-11]),
        ("k^1e7", "k in [0, 1]", [0.5**1e-7]),
        ("exp(-1e6*k - 1e8*m)", "k in [0, 1]; m in [0, 1]", []),
    ],
)
@pytest.mark.slow
def test_a_variable_that_acts_only_near_one_end(left, variables, x):
    result = solved(f"(a*{left} - 50)^2 + (a - 100)^2", f"{variables}; a in [0, 200]", target=1e-9)
    assert result.stopped == "target" and result.x[: len(x)] == pytest.approx(x, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("objective", "rule", "f"),
    [("x^2*y", "x^2 + 2*y^2 == 6", -4), ("-exp(-x^2 - y^2)", "x + y == 1", -0.6065)],
)
@pytest.mark.slow
def test_a_textbook_exercise_stops_soon(objective, rule, f):
    result = solved(objective, "x free; y free", rule, max_evals=20_000)
    assert (result.stopped, result.f) == ("converged", pytest.approx(f, rel=1e-3))


def log_determinant(x):
    return x[..., 0] + x[..., 1] - 2 * np.log(np.linalg.cholesky(matrix(x))[..., [0, 1], [0, 1]]).sum(axis=-1)


def matrix(x):
    return np.ones((*x.shape[:-1], 2, 2)) + (x[..., None] - 1) * np.eye(2)


def definite(x):
    return 1.01 - x[..., 0] * x[..., 1]


@pytest.mark.parametrize("options", [{}, {"vectorized": True}])
def test_a_function_that_raises_outside_a_constraint(options):
    given = log_determinant, [(0, 5)] * 2, definite
    with pytest.raises(np.linalg.LinAlgError) as caught:
        minimize(Problem(*given, **options), x0=[3, 3])
    assert "undefined_on=LinAlgError" in caught.value.__notes__[0]
    result = minimize(
        Problem(*given, **options, undefined_on=np.linalg.LinAlgError), x0=[3, 3], max_evals=300
    )
    assert result.x == pytest.approx([(1 + 5**0.5) / 2] * 2, rel=1e-4) and result.warnings == ()


def test_undefined_on_serves_a_simulation_and_scipy_too():
    error, best = np.linalg.LinAlgError, pytest.approx([(1 + 5**0.5) / 2] * 2, rel=1e-4)
    problem = Problem.from_simulation(
        lambda x: (log_determinant(x), definite(x)), [(0, 5)] * 2, undefined_on=[error]
    )
    assert minimize(problem, max_evals=300, workers=2).x == best
    options = {"undefined_on": error, "maxfev": 300}
    found = scipy.optimize.minimize(
        log_determinant, [3, 3], method=scipy_method, bounds=[(0, 5)] * 2, options=options
    )
    assert found.x == best


def test_undefined_on_hides_no_other_error():
    with pytest.raises(InputError, match="undefined_on must be a class of exception"):
        Problem(sum, [(0, 1)], undefined_on="ValueError")
    with pytest.raises(InputError, match="returned None"):
        minimize(Problem(lambda x: None, [(0, 1)], vectorized=True, undefined_on=ValueError))
    with pytest.raises(KeyError) as caught:
        minimize(Problem(lambda x: {}["a"], [(0, 1)], undefined_on=ValueError))
    assert not hasattr(caught.value, "__notes__")
