"""Draw three solutions, with an arrow from each winner to its loser."""

from collections.abc import Sequence

from chtcore.figures.chart import Chart, axis, dots, layout, plain, words
from chtcore.figures.palette import colour
from chtcore.support.arrays import Floats

NAMES = "ABC"


def cycle_chart(solutions: Floats, wins: Sequence[tuple[int, int]], is_cycle: bool) -> Chart:
    """`solutions` has a row (f, ϑ) for each of A, B and C, and `wins` lists (winner, loser)."""
    f, violation = plain(solutions.T)
    look = {"arrowcolor": colour("differs" if is_cycle else "muted"), "arrowwidth": 2, "arrowhead": 2}
    ends = {"axref": "x", "ayref": "y", "text": "", "standoff": 17, "startstandoff": 17}
    arrows = [look | ends | {"ax": f[a], "ay": violation[a], "x": f[b], "y": violation[b]} for a, b in wins]
    traces = [
        dots(f, violation, colour("ink"), size=28),
        words(zip(f, violation, (f"<b>{name}</b>" for name in NAMES), strict=True), colour("paper"), 16),
    ]
    duels = " ".join(f"{NAMES[winner]} beats {NAMES[loser]}." for winner, loser in wins)
    description = f"Three solutions by objective and violation. {duels}"
    axes = axis("objective f", (0, 1), nticks=3), axis("violation ϑ", (0, 1), nticks=3)
    return Chart("An arrow means “beats”", description, traces, layout(*axes, t=26) | {"annotations": arrows})
