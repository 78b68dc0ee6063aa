import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, OptimizeWarning, minimize

from chtcore import scipy_method

pytestmark = pytest.mark.filterwarnings("error")

SHORT = {"maxfev": 400}
# Hock and Schittkowski's problem 71
HS71 = {
    "fun": lambda x, weight: x[0] * x[3] * x[:3].sum() + weight * x[2],
    "x0": [1, 5, 5, 1],
    "args": (1,),
    "bounds": Bounds(1, 5),
    "constraints": [
        {"type": "ineq", "fun": lambda x, least: x.prod() - least, "args": (25,)},
        {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x},
    ],
}
PLANE = {
    "fun": lambda x: (x @ x, 2 * x),
    "x0": [9, -4],
    "jac": True,
    "constraints": LinearConstraint([1, 2], 5, 5),
}
OUTSIDE = {"fun": lambda x: (x[0] + 1) ** 2, "x0": -7, "bounds": [(0, None)]}


@pytest.mark.parametrize("call", [HS71, PLANE, OUTSIDE])
def test_one_argument_changes_and_the_answer_is_slsqps(call):
    theirs = minimize(**call, method="SLSQP", options={"ftol": 1e-12})
    ours = minimize(**call, method=scipy_method, options={"ftol": 1e-12, "maxiter": 50, **SHORT})
    assert isinstance(ours, OptimizeResult) and ours.x == pytest.approx(theirs.x, abs=1e-5)
    assert ours.fun == pytest.approx(theirs.fun, rel=1e-6) and ours.maxcv <= 1e-6


@pytest.mark.slow
def test_success_means_feasible_and_finished():
    assert minimize(**OUTSIDE, method=scipy_method).success
    short = minimize(**OUTSIDE, method=scipy_method, options=SHORT)
    assert (short.success, short.status, short.nfev) == (False, 1, 400)
    impossible = minimize(
        **OUTSIDE, constraints=LinearConstraint([1], ub=-1), method=scipy_method, options=SHORT
    )
    assert (impossible.success, impossible.status, impossible.maxcv) == (False, 2, 1)


def test_both_kinds_of_callback():
    def stop(intermediate_result):
        if intermediate_result.nfev > 5:
            raise StopIteration

    points = []
    found = minimize(**PLANE, method=scipy_method, callback=points.append, options={"maxfev": 20})
    assert len(points) == found.nit and np.array_equal(points[-1], found.x)
    assert minimize(**PLANE, method=scipy_method, callback=stop).status == 99


def test_an_unknown_option_is_named():
    with pytest.warns(OptimizeWarning, match="maxevals"):
        minimize(**OUTSIDE, method=scipy_method, options={"maxevals": 5, "maxfev": 5})
