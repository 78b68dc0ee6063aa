"""Draw a price that changes during a run, with a handle at each end."""

import math
from collections.abc import Sequence

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, rectangle, tagged, words
from chtcore.figures.numbers import two_digits
from chtcore.figures.palette import colour
from chtcore.ui.parts.map.bare import bare_axis
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import ROUNDS
from chtcore.ui.parts.words.phrases import Words, plain_number

MARGIN = 0.35  # powers of ten beyond the lowest and the highest price, where a handle still fits
TIME = (-0.07 * ROUNDS, 1.07 * ROUNDS)


def schedule_chart(
    say: Words, judge: Judge, prices: tuple[float, float], cliff: float | None = None
) -> Chart:
    low, high = map(math.log10, prices)
    span = low - MARGIN, high + MARGIN
    ends = [(0.0, math.log10(judge.first)), (float(ROUNDS), math.log10(judge.price_at(1)))]
    traces = [polygons([rectangle(*TIME, *span)], colour("muted", 0.07))]
    labels = []
    if cliff is not None:
        edge = math.log10(cliff)
        traces += [
            tagged(polygons([rectangle(*TIME, span[0], edge)], colour("violation", 0.1)), "violation"),
            lines([[(TIME[0], edge), (TIME[1], edge)]], colour("violation"), 1.5, "dash"),
        ]
        # Beneath the axis, these are clear of the line and its handles at any price.
        tolerant, strict = (plain_number(two_digits(10**-height)) for _, height in ends)
        labels = [
            ((TIME[0], span[0], say("xi_at_start", xi=tolerant)), "pi", "bottom right", 8),
            ((TIME[1], span[0], say("xi_at_end", xi=strict)), "pi", "bottom left", 8),
            ((0.85 * ROUNDS, edge, say("cliff_at", price=say.euros(cliff))), "violation", "bottom left", 8),
        ]
    traces.append(tagged(lines([ends], colour("pi"), 3), "pi"))
    traces += [words([at], colour(hue), 14, side, gap, True) for at, hue, side, gap in labels]
    amounts = {float(power): say.euros(10.0**power) for power in range(math.ceil(low), int(high) + 1, 2)}
    time = bare_axis("", TIME, None if labels else {0: say("start"), ROUNDS: say("end")})
    frame = layout(time, bare_axis(say("price"), span, amounts), l=76, b=22, r=1, t=1)
    return Chart(
        "", say("schedule", first=say.euros(judge.first), last=say.euros(judge.price_at(1))), traces, frame
    )


def moment_marks(judge: Judge, rounds: int) -> Sequence[Trace]:
    price = math.log10(judge.price_at(rounds / ROUNDS))
    return [dots([rounds], [round(price, 3)], colour("pi"), size=13)]
