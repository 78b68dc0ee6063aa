import json

import pytest

from chtcore import get_problem, minimize
from chtcore.cli import main

FILE = 'title = "A mix"\nmaximize = "a + 5*b"\nconstraints = ["a + b <= 5", "a <= 9"]\n'
FILE += "[variables]\na = [0, 5]\nb = { min = 0, max = 3, integer = true }\n"


@pytest.fixture
def solve(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(name, *options, text=None):
        if text is not None:
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["solve", name, "--method", "CHT2", "--max-evals", "6e3", *options])
        return status, *capsys.readouterr()

    return run


def test_json_holds_the_run_that_the_library_gives(solve):
    status, out, _ = solve("g06", "--json", "--seed", "3")
    printed, result = json.loads(out), minimize(get_problem("G06"), "CHT2", 6000, seed=3)
    assert (status, printed["name"], printed["method"], printed["seed"]) == (0, "G06", "CHT2", 3)
    assert printed.items() >= result.to_dict().items()


@pytest.mark.parametrize("name", ["mix.toml", "mix"])
def test_a_file_is_answered_in_its_own_words(solve, name):
    status, out, _ = solve(name, text=FILE)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (status, lines[0]) == (0, "mix: A mix")
    assert lines[1].startswith("Feasible: f = 17 ")
    assert "b = 3 (at its upper bound)" in lines and "slack margin 7 a <= 9" in lines
    assert lines[-2].startswith("active") and lines[-2].endswith("a + b <= 5")
    assert "Loosening a + b <= 5 by 1 gains about 1." in lines


def test_an_example_is_found_by_name_and_stops_at_the_target(solve):
    printed = json.loads(solve("Spring", "--target", "0.02", "--json")[1])
    assert printed["stopped"] == "target" and printed["f"] <= 0.02
    assert [row["name"] for row in printed["variables"]] == ["d", "D", "N"]


def test_no_feasible_point_is_said_plainly(solve):
    out = solve("a.toml", text=FILE.replace("a <= 9", "a >= 9"))[1]
    assert "No feasible point found" in out and "violated" in out


def test_json_stays_valid_when_every_point_is_undefined(solve):
    out = solve("a.toml", "--json", text=FILE.replace("a + 5*b", "log(-1 - a)"))[1]
    printed = json.loads(out, parse_constant=pytest.fail)
    assert (printed["f"], printed["feasible"], printed["variables"]) == (None, False, [])


def test_a_guessed_encoding_is_noted_apart_from_the_json(solve):
    _, out, err = solve("a.toml", "--json", text=FILE.replace("A mix", "Café").encode("cp1252"))
    assert json.loads(out)["title"] == "Café" and "Windows-1252" in err


def test_a_title_cannot_steer_the_terminal(solve):
    assert "\x1b" not in solve("a.toml", text=FILE.replace("A mix", r"\u001b[2J"))[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["G6"], "Unknown problem 'G6'"),
        (["sprung"], "one of spring"),
        (["x" * 5000], "Unknown problem"),
        (["missing.toml"], "Cannot read 'missing.toml'"),
        (["G06", "--method", "CHT22"], "Did you mean CHT2"),
        (["G06", "--dim", "3"], "always has 2 variables"),
        (["spring", "--dim", "2"], "always has 3 variables"),
        (["G06", "--max-evals", "0"], "max_evals must be a whole number from 1"),
        (["G06", "--seed", "-1"], "seed must be"),
        (["G06", "--target", "nan"], "target must be a finite number"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_arguments_get_a_clear_message(solve, arguments, message):
    status, out, err = solve(*arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_a_fault_in_a_file_is_pointed_at(solve):
    status, _, err = solve("a.toml", text=FILE.replace("5*b", "b 5"))
    assert status == 2
    assert err.splitlines() == [
        "cht: a.toml, line 2, position 19: A sign is missing. Did you mean b*5 or b^5?",
        'maximize = "a + b 5"',
        "                  ^",
    ]


@pytest.mark.parametrize(("start", "x"), [("1.5,2", [1.5, 2]), ("b=3", [2.5, 3]), ("[0, 1]", [0, 1])])
def test_a_start_is_given_in_order_or_by_name(solve, start, x):
    assert json.loads(solve("a.toml", "--json", "--x0", start, "--max-evals", "1", text=FILE)[1])["x"] == x


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("1", "needs 2 numbers"),
        ("1,5,2", "needs 2"),
        ("c=1", "no variable"),
        ("a=1,a=2", "twice"),
        ("9,1", "outside"),
    ],
)
def test_a_bad_start_is_refused(solve, start, message):
    status, _, err = solve("a.toml", "--x0", start, text=FILE)
    assert status == 2 and message in err


def test_a_random_seed_is_reported_and_repeats_the_run(solve):
    first = json.loads(solve("G06", "--json", "--seed", "random")[1])
    assert json.loads(solve("G06", "--json", "--seed", str(first["seed"]))[1]) == first


def test_a_time_limit_and_a_checkpoint(solve, tmp_path):
    assert (
        json.loads(solve("G06", "--json", "--max-time", "1e-9", "--checkpoint", "c")[1])["stopped"] == "time"
    )
    assert solve("G06", "--checkpoint", "c") == solve("G06")
    assert len((tmp_path / "c").read_text().splitlines()) == 1 + 6000


def test_progress_goes_to_standard_error_unless_quiet(solve, monkeypatch):
    monkeypatch.setattr("chtcore.cli.progress.IN_LOG", 0.0)
    _, out, err = solve("G06", "--json")
    assert json.loads(out)["feasible"] and "6,000 evaluations, best f = " in err.splitlines()[-1]
    assert solve("G06", "--json", "--quiet")[1:] == (out, "")
