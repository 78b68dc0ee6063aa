"""Set the playground's star beside the end of `auto`'s run, on seeded random drawings."""

from collections import Counter

import numpy as np

from chtcore import minimize
from chtcore.support.arrays import Floats
from chtcore.ui.pages.playground.drawing import BLANK, Drawing, read_drawing
from chtcore.ui.pages.playground.optimum import find_best

SHEET = read_drawing(BLANK).sheet
SEEDS, BUDGET = range(1000, 1200), 6000


def random_drawing(seed: int) -> Drawing:
    """Return a slope, a bowl or a wavy objective, with one to six lines, circles and waves."""
    rng = np.random.default_rng(seed)

    def place() -> Floats:
        return rng.uniform(-2.5, 2.5, 2)

    wavy = SHEET.moved("sin(2*x)*cos(2*y) + 0.1*(x^2 + y^2)", place())
    objective = rng.choice([SHEET.linear_text(rng.normal(size=2)), SHEET.bowl_text(place()), wavy])
    rows, inside = list[str](), place()
    for _ in range(rng.integers(1, 7)):
        shapes = [
            SHEET.line_text(rng.normal(size=2), place(), "<="),
            SHEET.circle_text(place(), rng.uniform(0.3, 2.5), "<="),
            SHEET.moved("y <= 0.75*sin(2*x)", place(), rng.uniform(0.6, 1.5)),
        ]
        row = str(rng.choice(shapes))
        # Most keep one point feasible, or nearly every drawing would be empty.
        is_met = read_drawing(BLANK | {"constraints": row}).problem.evaluate(inside).violation[0] == 0
        sign = rng.choice(["<=" if is_met else ">=", "==", ">=" if is_met else "<="], p=[0.8, 0.12, 0.08])
        rows.append(row.replace("<=", sign))
    return read_drawing(BLANK | {"objective": str(objective), "constraints": "\n".join(rows)})


def beside_auto(seed: int, budget: int = BUDGET) -> str:
    """Two answers agree if both find nothing, or if they differ by less than a run may."""
    drawing = random_drawing(seed)
    best, result = find_best(drawing.landscape), minimize(drawing.problem, "auto", budget, seed)
    if not len(best.places):
        return "finds nothing, unlike auto" if result.feasible else "empty"
    if result.feasible and abs(result.f - best.cost) <= best.tolerance:
        return "agrees"
    if not result.feasible or best.cost < result.f:
        return "is better than auto"
    return "is wrongly called the optimum" if best.is_certain else "is worse, and called the best found"


if __name__ == "__main__":
    for outcome, count in Counter(map(beside_auto, SEEDS)).most_common():
        print(f"{outcome}: {count} of {len(SEEDS)}")
