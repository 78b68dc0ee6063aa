"""The proof for a problem with few enough points: evaluate them all."""

import numpy as np

from chtcore.search.auto.context import Context
from chtcore.search.optimiser import Steps

MOST_POINTS, BATCH = 20_000, 240


def point_count(context: Context) -> float:
    box = context.box
    counts = np.where(box.discrete, box.places(box.upper) - box.places(box.lower) + 1, np.inf)
    with np.errstate(over="ignore"):
        return float(np.prod(np.where(box.upper > box.lower, counts, 1.0)))


def try_every_point(context: Context) -> Steps[None]:
    box = context.box
    first = box.places(box.lower)
    counts = np.rint(box.places(box.upper) - first).astype(int) + 1
    numbers = context.rng.permutation(counts.prod())
    strides = np.cumprod(counts) // counts
    for start in range(0, len(numbers), BATCH):
        yield box.from_places(first + numbers[start : start + BATCH, None] // strides % counts)
    context.assessment.is_proven = True
    evidence = f"all {len(numbers):,} possible points were evaluated"
    context.assessment.evidence = evidence if len(numbers) > 1 else "there is only one point"
