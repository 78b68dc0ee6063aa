"""Run a study."""

import os
import sys
import warnings
from pathlib import Path

from tqdm import tqdm

from chtcore.study.plan import Plan
from chtcore.study.store import Study, load_study, writing
from chtcore.study.tasks import expand
from chtcore.study.workers import on_cluster, on_this_machine
from chtcore.support.checks import InputError, check_whole
from chtcore.support.processes import all_cores


def run_study(
    plan: Plan,
    folder: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    command: str = "",
) -> Study:
    """Run a study into a folder. If the folder holds part of it already, only the rest is run.

    In a script, call this under `if __name__ == "__main__":`, since the workers import your script.

    Parameters
    ----------
    plan : Plan
        The problems, methods and seeds.
    folder : str or path
        Where study.json and runs.csv go.
    workers : int, optional
        The number of processes. The default is all cores.
    scheduler : str, optional
        The address of a Dask scheduler, to run on a cluster instead.
    progress : bool, default False
        If True, a bar shows the time left, and a typed technique's faults are printed. Otherwise they warn.
    command : str, optional
        It is stored, to say how the study was made.

    Returns
    -------
    Study
        Its `runs` is a pandas DataFrame with a row for each run.

    Examples
    --------
    >>> study = run_study(Plan(["ring"], ["pi", "rules"], runs=2, max_evals=400), "mine", workers=1)
    >>> len(study.runs)
    4
    """
    if not isinstance(plan, Plan):
        raise InputError('plan must be a Plan, such as Plan(["G06"], ["CHT1", "CHT2"]).')
    cores = all_cores() if workers is None else check_whole("workers", workers, 1, 1024)
    tasks, settings = expand(plan)
    with writing(Path(folder), settings, command, plan.labels) as writer:
        left = [task for task in tasks if task.key not in writer.done]
        records = on_cluster(left, scheduler) if scheduler and left else on_this_machine(left, cores)
        done = len(tasks) - len(left)
        bar = tqdm(records, total=len(tasks), initial=done, unit="run", smoothing=0, disable=not progress)
        faults: dict[str, str] = {}  # the first of each method
        for record, found in bar:
            writer.add(record)
            if found and record.method not in faults:
                faults[record.method] = f"{record.method} on {record.problem}, seed {record.seed}: {found[0]}"
        writer.sort()
    for fault in faults.values():
        if progress:
            print(f"Warning: {fault}", file=sys.stderr)
        else:
            warnings.warn(fault, stacklevel=2)
    return load_study(folder)
