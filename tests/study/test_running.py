import errno
import json
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from distributed import Client, LocalCluster

from chtcore import get_problem, minimize
from chtcore.cli import main
from chtcore.study import Plan, load_study, run_study, store, summarise, workers
from chtcore.study.reports import report
from chtcore.support.checks import InputError

PLAN = Plan(["G06", "G05", "C01"], ["CHT1", "CHT5", "auto"], runs=8, max_evals=1000)
OPTIONS = ["--problems", *PLAN.problems, "--methods", *PLAN.methods, "--runs", "8", "--max-evals", "1000"]
SMALL = Plan(["G06"], ["CHT2"], runs=3, max_evals=400)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one_worker")
    run_study(PLAN, folder, workers=1)
    return (folder / "runs.csv").read_bytes()


def wait_for_runs(folder, count):
    deadline = time.monotonic() + 120
    while not (folder / "runs.csv").exists() or (folder / "runs.csv").read_bytes().count(b"\n") <= count:
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.mark.slow
def test_two_workers_give_the_same_file_and_pandas_reads_it(expected, tmp_path):
    study = run_study(PLAN, tmp_path, workers=2)
    assert (tmp_path / "runs.csv").read_bytes() == expected
    assert study.missing == 0 and {"chtcore", "numba"} <= study.versions[0].keys()
    row = (
        pd.read_csv(tmp_path / "runs.csv")
        .query("problem == 'C01' and method == 'CHT1' and seed == 2")
        .iloc[0]
    )
    assert row["f"] == pytest.approx(minimize(get_problem("C01"), "CHT1", 1000, seed=2).f, rel=1e-12)
    assert row["instance"] == "generated"


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.slow
def test_a_killed_study_resumes_with_nothing_lost_or_doubled(expected, tmp_path, blow):
    command = ["study", "run", *OPTIONS, "--workers", "2", "--out", str(tmp_path)]
    with subprocess.Popen([sys.executable, "-m", "chtcore", *command], stderr=subprocess.PIPE) as process:
        wait_for_runs(tmp_path, 5)
        process.send_signal(blow)
        assert b"Traceback" not in process.communicate(timeout=60)[1]  # ends only once the workers have too
    assert 0 < load_study(tmp_path).missing <= 72 - 5
    with (tmp_path / "runs.csv").open("ab") as file:
        file.write(b"G05,4,,False,CHT1,8,60")  # half a line
    run_study(PLAN, tmp_path, workers=1)
    assert (tmp_path / "runs.csv").read_bytes() == expected


@pytest.mark.slow
def test_a_full_disk_gets_a_message_and_the_study_resumes(expected, tmp_path, monkeypatch):
    really_open = Path.open

    def open_until_full(path, mode="r", *arguments, **options):
        if mode == "ab" and path.stat().st_size > 1000:
            with really_open(path, mode) as file:
                file.write(b"G06,2,,Fa")
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return really_open(path, mode, *arguments, **options)

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"No space left.*same command"):
        patch.setattr(Path, "open", open_until_full)
        run_study(PLAN, tmp_path, workers=1)
    left, performed, run = load_study(tmp_path).missing, [], workers.run_with_warnings
    monkeypatch.setattr(workers, "run_with_warnings", lambda task: performed.append(task) or run(task))
    run_study(PLAN, tmp_path, workers=1)
    assert len(performed) == left < 72
    assert (tmp_path / "runs.csv").read_bytes() == expected


@pytest.mark.slow
def test_dask_gives_the_same_file_though_a_worker_dies(expected, tmp_path):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        victim, left_at_death = next(iter(client.run(os.getpid).values())), []

        def kill_one():
            wait_for_runs(tmp_path, 5)
            os.kill(victim, signal.SIGKILL)
            left_at_death.append(load_study(tmp_path).missing)

        killer = threading.Thread(target=kill_one)
        killer.start()
        assert (
            main(["study", "run", *OPTIONS, "--scheduler", cluster.scheduler_address, "--out", str(tmp_path)])
            == 0
        )
        killer.join()
    assert left_at_death[0] > 0
    assert (tmp_path / "runs.csv").read_bytes() == expected


def test_other_settings_on_the_same_folder_are_refused(tmp_path):
    run_study(Plan(["C01"], ["A2"], runs=1, max_evals=100), tmp_path)
    with pytest.raises(InputError, match="max_evals was 100, and is now 200"):
        run_study(Plan(["c01"], ["a2"], runs=1, max_evals=200), tmp_path)


@pytest.mark.official_data
def test_other_data_on_the_same_folder_is_refused(tmp_path, request):
    run_study(Plan(["C01"], ["A2"], runs=1, max_evals=100), tmp_path)
    request.getfixturevalue("official_data")
    with pytest.raises(InputError, match=r"C01 was 'generated .*is now 'official"):
        run_study(Plan(["C01"], ["A2"], runs=1, max_evals=100), tmp_path)


def test_two_studies_cannot_write_to_one_folder(tmp_path):
    with (
        store.writing(tmp_path, {"problems": {}, "methods": [], "runs": 1}, ""),
        pytest.raises(InputError, match="Another study"),
    ):
        run_study(SMALL, tmp_path)


def test_a_problem_file_is_stored_with_its_study_and_keeps_its_sign(tmp_path, capsys):
    (tmp_path / "=NA.toml").write_text('maximize = "x"\n[variables]\nx = [0, 2]\n')
    out = str(tmp_path / "out")
    options = ["--methods", "CHT2", "--runs", "3", "--max-evals", "80", "--workers", "1", "--out", out]
    assert main(["study", "run", "--problems", str(tmp_path / "=NA.toml"), *options]) == 0
    assert 'maximize = "x"' in load_study(out).settings["problems"]["=NA"]
    capsys.readouterr()
    main(["study", "report", out, "--format", "csv"])
    header, row = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert row[0] == "'=NA" and float(row[header.index("best")]) > float(row[header.index("worst")])


@pytest.mark.parametrize(
    ("file", "change", "message"),
    [
        ("study.json", lambda text: json.dumps(json.loads(text) | {"format": 2}), "needs a newer chtcore"),
        ("study.json", lambda text: text[:40], "damaged"),
        ("study.json", lambda text: "[]", "damaged"),
        ("runs.csv", lambda text: text.replace("400", "many"), "damaged"),
        ("runs.csv", lambda text: text + text.splitlines(True)[1], "repeated runs"),
    ],
)
def test_a_damaged_folder_gets_a_message(tmp_path, file, change, message):
    run_study(SMALL, tmp_path, workers=1)
    (tmp_path / file).write_text(change((tmp_path / file).read_text()))
    with pytest.raises(InputError, match=message):
        load_study(tmp_path)


def test_a_study_stored_in_format_1_opens_whole():
    study = load_study(Path(__file__).with_name("stored") / "format_1")
    assert (len(study.runs), study.missing, study.settings["methods"]) == (8, 0, ["CHT1", "A2"])
    assert study.runs["success"].isna().tolist() == [False] * 4 + [True] * 4
    assert study.runs["instance"].tolist() == [""] * 4 + ["generated"] * 4


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run"], "Name a plan"),
        (["run", "cec2016"], "Did you mean cec2006?"),
        (["run", "cec2006", "--methods", "CHT1", "cht1"], "twice"),
        (["run", "cec2006", "--runs", "0"], "runs must be"),
        (["run", "cec2017-d10", "--dim", "20"], "10, 30, 50 or 100"),
        (["run", "fig14", "--scheduler", "nonsense://127.0.0.1"], "No Dask scheduler"),
        (["report", "nowhere"], "holds no study.json"),
        (["table", "9"], "3 to 8, S1 to S16"),
    ],
)
def test_bad_commands_get_a_message(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["study", *words]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.slow
def test_a_run_that_goes_on_after_success_keeps_its_evaluations_to_success(tmp_path):
    plan = Plan(["G06", "G11"], ["CHT1", "auto"], runs=2, max_evals=12_000)
    stopping = run_study(plan, tmp_path / "stopping", workers=1).runs
    going_on = run_study(replace(plan, stop_at_success=False), tmp_path / "going_on", workers=1).runs
    assert (going_on["evaluations"] > stopping["evaluations"]).all()
    for name in ("overview", "run-lengths", "tests"):
        pd.testing.assert_frame_equal(report(going_on, name), report(stopping, name))


def test_such_runs_stored_without_that_figure_open_and_do_not_make_it_up(tmp_path, capsys):
    run_study(
        Plan(["G06"], ["CHT1", "CHT2"], runs=3, max_evals=30_000, stop_at_success=False), tmp_path, workers=1
    )
    stored = pd.read_csv(tmp_path / "runs.csv", dtype=str).drop(
        columns="evaluations_to_success", errors="ignore"
    )
    stored.to_csv(tmp_path / "runs.csv", index=False)
    assert summarise(load_study(tmp_path).runs)["evaluations"].isna().all()
    for name in ("overview", "summary", "intervals", "counts", "tests", "run-lengths"):
        assert main(["study", "report", str(tmp_path), "--table", name]) == (
            2 if name == "run-lengths" else 0
        )
        assert "run the study again" in capsys.readouterr().err


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    def refuse(count, *_):
        raise OverflowError(count)

    monkeypatch.setattr(workers, "ProcessPoolExecutor", refuse)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(OverflowError, match=r"^61$"):
        next(workers.on_this_machine([None] * 200, 128))


def test_the_command_that_is_suggested_on_windows_has_double_quotes(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("chtcore.support.shell.sys", SimpleNamespace(platform="win32"))
    options = ["--problems", "G06", "--methods", "CHT2", "--runs", "1", "--max-evals", "80"]
    assert main(["study", "run", *options, "--out", str(tmp_path / "my study")]) == 0
    assert capsys.readouterr().out.endswith('my study"\n')


def test_a_study_of_named_constraints_stored_as_problem_format_1_resumes(tmp_path):
    source = (
        'format = 1\nminimize = "x"\nconstraints = [\n    "floor: x >= 1",\n]\n\n[variables]\nx = [0, 2]\n'
    )
    (tmp_path / "own.toml").write_text(source)
    plan = Plan([str(tmp_path / "own.toml")], ["CHT2"], runs=1, max_evals=80)
    run_study(plan, tmp_path / "study", workers=1)
    about = json.loads((path := tmp_path / "study" / "study.json").read_text())
    about["settings"]["problems"]["own"] = source
    path.write_text(json.dumps(about))
    assert len(run_study(plan, tmp_path / "study", workers=1).runs) == 1
