"""What format 2 adds to files and forms: values, steps, binaries, starts, open bounds, names and
tolerances.
"""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import load_problem, minimize
from chtcore.problems.typed import (
    ProblemError,
    TypedProblem,
    Variable,
    from_fields,
    from_toml,
    to_fields,
    to_latex,
    to_python,
    to_toml,
)

STORED = Path(__file__).parent / "stored"
TEXT = (STORED / "format_2.toml").read_text()
INF = math.inf


def test_a_file_stored_in_format_2_opens_whole():
    read = from_toml(TEXT)
    assert read.variables == [
        ("width", 38, 63, False), ("height", 75, 300, False), ("braced", 0, 1, True),
        ("gap", 0, INF, False), ("shift", -INF, INF, False), ("n", 1, INF, True),
    ]  # fmt: skip
    assert (read.values, read.steps) == ({"width": [38, 47, 63]}, {"height": 25})
    assert read.starts == {"width": 63, "gap": 1}
    assert read.constraints[1] == "gap rule: gap * shift == -6 within 1e-08"
    problem = load_problem(STORED / "format_2.toml")
    assert problem.evaluate([47, 175, 0, 3, -2, 1]).tolerance.tolist() == [[1e-8]]
    assert minimize(problem, max_evals=1).x[[0, 3]].tolist() == [63, 1]


@pytest.mark.parametrize(
    ("variables", "constraints", "number"),
    [
        ("x in [0, 1e20]", "x < 1", 1),
        ("x binary", "", 1),
        ("x >= 0", "", 2),
        ("x in {1, 2}", "", 2),
        ("x in [0, 1] step 0.5", "", 2),
        ("x in [0, 1] start 1", "", 2),
        ("x in [0, 1]", "cap: x <= 1", 2),
        ("x in [0, 1]", "x == 1 within 0", 2),
    ],
)
def test_a_file_is_written_in_the_oldest_format_that_holds_it(variables, constraints, number):
    text = to_toml(from_fields(objective="x", variables=variables, constraints=constraints))
    assert text.startswith(f"format = {number}\n")


@pytest.mark.parametrize(
    ("line", "variable"),
    [
        ("x free", ("x", -INF, INF, False)),
        ("x free integer", ("x", -INF, INF, True)),
        ("x in [0, ∞)", ("x", 0, INF, False)),
        ("x in (-inf, 2]", ("x", -INF, 2, False)),
        ("x ≤ -2", ("x", -INF, -2, False)),
        ("3 < x, integer", ("x", 4, INF, True)),
        ("1 < x < 5 integer", ("x", 2, 4, True)),
        ("x: {3, 2*pi, 1}, start = 3", ("x", 1, 2 * math.pi, False)),
        ("start in [0, 1] start 0.5", ("start", 0, 1, False)),
        ("step binary", ("step", 0, 1, True)),
        ("0 <= free <= 1", ("free", 0, 1, False)),
        ("0 <= step <= 1 step 0.5", ("step", 0, 1, False)),
    ],
)
def test_a_variables_line(line, variable):
    assert from_fields(objective="1", variables=line).variables == [Variable(*variable)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("x in {}", "no values"),
        ("x in {1,5, 2,5}", "part of a number"),
        ("x in {1, inf}", "finite number"),
        ("x in {1, 2} step 1", "not both"),
        ("x in {1.5, 2} integer", "not all its values are whole"),
        ("x in {1, 2} start 1.5", "cannot start at 1.5"),
        ("x in [0, 1] start 2", "nearest value is 1"),
        ("x in [0, 1] step 0", "above 0"),
        ("x in [0, 1] step 5", "longer than the range"),
        ("x in [0, 1] step 0.1 step 0.2", "twice"),
        ("x in [0, 1] step 0,1", "decimal points"),
        ("x in [0, 9] integer step 0.5", "not whole"),
        ("x in [0, 5] binary", "no other bounds"),
        ("0 < x <= 1 step 0.1", "Write <="),
    ],
)
def test_a_doubtful_line_is_refused(line, message):
    with pytest.raises(ProblemError, match=message):
        from_fields(objective="1", variables=line)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("values = [38, 47, 63]", "values = 38", 10, "list of numbers"),
        ("values = [38, 47, 63]", "values = [38, true]", 10, "must be a number"),
        ("values = [38, 47, 63]", "min = 1, values = [63]", 10, "only one of"),
        ("step = 25", "stpe = 25", 11, "Did you mean step"),
        ("binary = true", 'binary = "yes"', 12, "true or false"),
        ("start = 1 }", "start = nan }", 13, "finite number"),
        ("1e-08", "-1", 7, "at least 0"),
        ("rule = ", "rul = ", 7, "Did you mean rule"),
        ("gap * shift", "gap * shfit", 7, "Did you mean shift"),
    ],
)
def test_a_fault_in_a_new_key_is_pointed_at(old, new, line, message):
    with pytest.raises(ProblemError, match=message) as caught:
        from_toml(TEXT.replace(old, new))
    assert caught.value.line == line


NUMBERS = st.integers(-400, 400).map(lambda n: n / 20)
DOMAINS = st.one_of(
    st.lists(NUMBERS, min_size=1, max_size=12).map(lambda v: f"in {{{', '.join(map(str, v))}}} start {v[0]}"),
    st.tuples(NUMBERS, st.sampled_from(["0.1", "2.5"])).map(lambda d: f">= {d[0]} step {d[1]}"),
    NUMBERS.map(lambda high: f"<= {high} start {high}"),
    st.sampled_from(["free", "binary", "free integer", "in [-1e20, 1e20]", "in [1e-9, 1]"]),
)
RULES = st.tuples(
    st.sampled_from(["", "a: ", "b 2: ", "within: "]),
    st.sampled_from(["x * y", "lid", "0.1*x + y/3", "(x - y)^2", "sqrt(abs(x)) - 1e-6"]),
    st.sampled_from([" < ", " >= ", " == "]),
    st.sampled_from(["0", "1e-5", "y", "3"]),
    st.sampled_from(["", " within 1e-07", " ± 0.5"]),
).map("".join)


@settings(max_examples=80)
@given(DOMAINS, DOMAINS, st.lists(RULES, max_size=3))
@pytest.mark.slow
def test_every_export_means_the_same(x, y, rules):
    typed = from_fields(
        objective="x", variables=f"x {x}\ny {y}", constraints="\n".join(rules), definitions="lid = x*y - 1e-3"
    )
    assert from_toml(to_toml(typed)) == typed == from_fields(**to_fields(typed))
    assert "inf" not in to_latex(typed).replace(r"\infty", "")
    problem, script = TypedProblem(typed), {}
    exec(to_python(typed), script)
    points = problem.box.sample(20, np.random.default_rng(1))
    ours, theirs = problem.evaluate(points), script["problem"].evaluate(points)
    for name in ("f", "g", "h", "tolerance", "violation"):
        np.testing.assert_allclose(getattr(theirs, name), getattr(ours, name), rtol=1e-12)
