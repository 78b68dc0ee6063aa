"""Measure each method's hypervolume on every problem, and write data/results/fronts.csv.

It takes about an hour of one core, most of it in the peers. With --keep, a finished run is not made again.
"""

import argparse
import json
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import moocore
import numpy as np
import pandas as pd
from scipy import stats

from benchmarks.fronts.peers import PEERS, archived, peer_run
from benchmarks.fronts.problems import EQUALITIES, INEQUALITIES, named
from benchmarks.fronts.reference import swept_front
from chtcore.support.arrays import Floats
from chtcore.support.blas import one_blas_thread
from chtcore.support.paths import DATA_FOLDER

BUDGET, SEEDS, LEVEL = 30_000, range(1, 12), 0.05
OURS, REFERENCE = ("auto", "pi", "rules", "epsilon", "rules-repair"), "SLSQP"
CORNER = 1.1  # of the hypervolume, where the reference front spans 0 to 1 in each objective
RESULTS, REFERENCES = (DATA_FOLDER / "results" / name for name in ("fronts.csv", "front-references.json"))


class Reference(NamedTuple):
    corner: list[float]
    volume: float


def front_of(folder: Path, task: tuple[str, str, int]) -> Floats:
    method, name, seed = task
    if not (file := folder / f"{method} {name} {seed}.npy").exists():
        with one_blas_thread():
            if method in OURS:
                from chtcore import pareto_front

                found = pareto_front(named(name), method, BUDGET, seed).f
            elif method in PEERS:
                found = archived(peer_run(method, named(name), BUDGET, seed))
            else:
                found = swept_front(named(name))
        np.save(file, found)
    return np.load(file)


def reference_of(fronts: list[Floats], swept: Floats | None) -> Reference:
    """Return the corner and the hypervolume of the reference front, which no run's point dominates."""
    best = moocore.filter_dominated(np.vstack(fronts if swept is None else [*fronts, swept]))
    ends = best if swept is None else swept  # a far, barely undominated point must not stretch the scale
    corner = ends.min(axis=0) + CORNER * np.ptp(ends, axis=0)
    return Reference(corner.tolist(), moocore.hypervolume(best, ref=corner))


def share_of(reference: Reference, front: Floats) -> float:
    return moocore.hypervolume(front, ref=reference.corner) / reference.volume if len(front) else 0.0


def shares(fronts: list[Floats], swept: Floats | None) -> list[float]:
    reference = reference_of(fronts, swept)
    return [share_of(reference, each) for each in fronts]


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """Give the medians, and mark with * where one of ours is significantly worse than NSGA-II."""
    rows = {}
    for name, runs in table.groupby("problem", sort=False):
        each = dict(list(runs.groupby("method", sort=False)["hypervolume"]))
        rows[name] = {
            method: f"{found.median():.3f}"
            + "*"
            * bool(
                method in OURS
                and stats.mannwhitneyu(found, each[PEERS[0]], alternative="less").pvalue < LEVEL
            )
            for method, found in each.items()
        }
    return pd.DataFrame(rows).T.fillna("")


def methods_for(name: str) -> list[str]:
    return [*(OURS if name in EQUALITIES else OURS[:2]), *PEERS]


def measure(folder: Path, workers: int | None, only_ours: bool) -> pd.DataFrame:
    names = [*INEQUALITIES, *EQUALITIES]
    runs = [run for name in names for run in product(methods_for(name), [name], SEEDS)]
    sweeps = list(product([REFERENCE], EQUALITIES, [1]))
    tasks = [run for run in runs if run[0] in OURS] if only_ours else runs + sweeps
    with ProcessPoolExecutor(workers) as pool:
        fronts = dict(zip(tasks, pool.map(partial(front_of, folder), tasks), strict=True))
    found = {}
    if only_ours:
        found = pd.read_csv(RESULTS).set_index(["method", "problem", "seed"])["hypervolume"].to_dict()
        references = {name: Reference(*each) for name, each in json.loads(REFERENCES.read_text()).items()}
    else:
        references = {
            name: reference_of(
                [fronts[run] for run in runs if run[1] == name], fronts.get((REFERENCE, name, 1))
            )
            for name in names
        }
        REFERENCES.write_text(json.dumps(references))
    found |= {run: round(share_of(references[run[1]], fronts[run]), 5) for run in runs if run in fronts}
    rows = [(name, method, seed, found[method, name, seed]) for method, name, seed in runs]
    return pd.DataFrame(rows, columns=["problem", "method", "seed", "hypervolume"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep each run's front here")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--ours", action="store_true", help="run no peer, and keep the recorded references")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (kept := arguments.keep or Path(scratch)).mkdir(exist_ok=True)
        measured = measure(kept, arguments.workers, arguments.ours)
    measured.to_csv(RESULTS, index=False)
    print(summary(measured).to_string())
