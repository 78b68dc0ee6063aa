"""Running a study."""

import os
from pathlib import Path

from tqdm import tqdm

from chtcore.checks import InputError, check_whole
from chtcore.study.plan import Plan
from chtcore.study.store import Study, load_study, writing
from chtcore.study.tasks import expand
from chtcore.study.workers import all_cores, on_cluster, on_this_machine


def run_study(
    plan: Plan,
    folder: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    command: str = "",
) -> Study:
    """Run what `folder` does not hold yet, on all cores, on `workers` of them, or on a Dask `scheduler`.

    `progress` shows a bar with the time left. `command` is stored, to say how the study was made.
    """
    if not isinstance(plan, Plan):
        raise InputError('plan must be a Plan, such as Plan(["G06"], ["CHT1", "CHT2"]).')
    cores = all_cores() if workers is None else check_whole("workers", workers, 1, 1024)
    tasks, settings = expand(plan)
    with writing(Path(folder), settings, command) as writer:
        left = [task for task in tasks if task.key not in writer.done]
        records = on_cluster(left, scheduler) if scheduler and left else on_this_machine(left, cores)
        done = len(tasks) - len(left)
        for record in tqdm(
            records, total=len(tasks), initial=done, unit="run", smoothing=0, disable=not progress
        ):
            writer.add(record)
        writer.sort()
    return load_study(folder)
