"""Draw what `critical` takes the critical slope to be, beside the true one, and say how that went."""

import math

from chtcore.figures.numbers import number
from chtcore.figures.progress import Series, estimate_chart
from chtcore.handlers import Pi
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.pages.run.playback import Playback

NEED = (
    "The slope says how much violation a better f may buy. Too steep, and breaking a constraint pays. Far too"
    " flat, and the population hardly moves. The steepest that still works is the"
    f" [critical slope]({link('lesson', chapter='slope')}) e\\*, which nobody knows beforehand.\n\n"
    "The technique **critical** estimates it from its own duels, and uses a slope safely below that. Play"
    " the run, and watch its estimate look for the true one."
)
SCHEDULED = " The paper's π sets its slope by a schedule instead, and slows down if that makes it too flat."


def slope_panels(playback: Playback) -> tuple[Node, Node]:
    """Return the chart and its words. The contest must have a handler that is `estimating`."""
    contest = playback.contest
    label = contest.focus if contest.is_focus_estimating else contest.estimating[0]
    optimum = playback.moments[-1].optimum if playback.moments else None
    true = optimum.critical.slope if optimum and optimum.critical else None

    def series(name: str, quantity: str) -> Series:
        columns = playback.quantities(name)
        return Series(name, contest.styles[name], columns["evaluations"], columns[quantity])

    estimate, used = series(label, "estimate"), series(label, "slope")
    others = [series(name, "slope") for name in contest.optimisers if name != label]
    outcome = (
        "The true e\\* is drawn when the run ends." if optimum is None
        else optimum.fault if true is None
        else _outcome(estimate.values.item(-1), used.values.item(-1), true)
    )  # fmt: skip
    has_schedule = any(type(each.handler) is Pi for each in contest.optimisers.values())
    words = nodes.prose(f"{NEED}{SCHEDULED if has_schedule else ''}\n\n{outcome}")
    chart = estimate_chart(estimate, used, others, true, contest.budget)
    return ChartView(chart, painted=True, role="curve"), nodes.readout(words, style="slope")


def _outcome(estimate: float, used: float, true: float) -> str:
    if true == math.inf:
        return "**Here every slope works,** since no constraint holds the optimum back."
    if not estimate < math.inf:
        return f"The true e\\* is {number(true)}. **This run has seen no constraint hold f back.**"
    side = "on the safe side" if used < true else "too steep at the optimum"
    return (
        f"The true e\\* is {number(true)}, and the last estimate was {number(estimate)}. **The run ended with"
        f" a slope of {number(used)}, which is {side}.**"
    )
