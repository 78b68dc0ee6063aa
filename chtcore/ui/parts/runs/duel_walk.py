"""Walk through one duel, from its parent and donors to the verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from chtcore.figures.chart import Trace, arrow, dots, lines, plain, tagged, words
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import number, signed
from chtcore.figures.palette import colour
from chtcore.handlers.technique import Duel
from chtcore.problems import Problem
from chtcore.search.population import Duels
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.generations import Generation
from chtcore.ui.parts.words import verdicts

STAGES = {
    "parent": "The parent",
    "donors": "Three donors",
    "mutant": "The mutant",
    "trial": "The trial",
    "dot": "Their dot on the plane",
    "verdict": "The verdict",
}


DONORS = ("base", "to", "from")  # the mutant is base + F·(to − from)
LABEL_ROOM = 0.07  # the share of the map that a label needs between its point and the edge
LABEL_SIZE = np.array([0.16, 0.06])  # in shares of a small map
# Where a label's middle lies from its point, in label sizes.
LABEL_PLACES = {
    "top center": (0, 1), "bottom center": (0, -1), "middle right": (0.7, 0), "middle left": (-0.7, 0),
    "top right": (0.7, 1), "bottom left": (-0.7, -1), "top left": (-0.7, 1), "bottom right": (0.7, -1),
}  # fmt: skip


def stages_of(generation: Generation) -> list[str]:
    return [name for name in STAGES if generation.donors is not None or name not in ("donors", "mutant")]


def clearest_duel(generation: Generation, whole: Landscape) -> int:
    """Choose a duel whose points lie well apart and inside the map.

    If possible its trial mixes the mutant with the parent, and there is a trade-off to judge.
    """
    duels = generation.duels
    is_traded = (
        (duels.trial_violation > 0)
        & (duels.parent_violation > 0)
        & np.isfinite(duels.trial_cost + duels.parent_cost)
    )
    spread, is_overruled = np.ptp(generation.parents, axis=0) + 1e-300, generation.plane.duels.overruled

    def clarity(member: int) -> float:
        points = [generation.parents[member], generation.trials[member]]
        if generation.donors is not None:
            points += list(generation.parents[generation.donors[member]])
            points.append(generation.mutant(member))
        shares = (np.array(points) - whole.low) / np.maximum(whole.high - whole.low, 1e-300)
        room = float(np.clip(np.minimum(shares, 1 - shares).min(), -1, LABEL_ROOM))
        gaps = [float(np.hypot.reduce((a - b) / spread)) for a, b in combinations(points, 2)]
        gap, is_mixed = min(each for each in [*gaps, 1.0] if each > 1e-9), min(gaps) > 1e-9
        lessons = 0.2 * is_mixed + 0.1 * is_traded[member] + 0.05 * is_overruled[member]
        return 2 * (room >= 0) + 3 * max(room, 0) + 2 * min(gap, 0.2) + lessons

    return max(range(len(generation.parents)), key=clarity)


def _label_positions(shares: Mapping[str, Floats]) -> dict[str, str]:
    """Put each label on the first side of its point where it covers the least."""
    points = {label: share / LABEL_SIZE for label, share in shares.items()}
    positions, taken = {}, list[Floats]()

    def covered(middle: Floats) -> float:
        labels = sum(np.maximum(1 - np.abs(middle - other), 0).prod() for other in taken)
        marks = sum(np.maximum(0.7 - np.abs(middle - point), 0).prod() for point in points.values())
        outside = np.maximum(np.abs(middle - 0.5 / LABEL_SIZE) + 0.5 - 0.5 / LABEL_SIZE, 0).sum()
        return round(float(labels + marks + outside), 6)

    for label, point in points.items():
        middles = {position: point + shift for position, shift in LABEL_PLACES.items()}
        positions[label] = min(middles, key=lambda position: covered(middles[position]))
        taken.append(middles[positions[label]])
    return positions


@dataclass(frozen=True, eq=False)
class DuelWalk:
    """`member` counts from 0, and `stage` is a key of STAGES."""

    problem: Problem
    generation: Generation
    member: int
    stage: str

    def has_reached(self, stage: str) -> bool:
        return list(STAGES).index(self.stage) >= list(STAGES).index(stage)

    @cached_property
    def points(self) -> dict[str, Floats]:
        """These are the duel's points, by their labels."""
        generation, i = self.generation, self.member
        found = {"parent": generation.parents[i], "trial": generation.trials[i]}
        if generation.donors is not None:
            found |= dict(zip(DONORS, generation.parents[generation.donors[i]], strict=True))
            found["mutant"] = generation.mutant(i)
        return found

    def window(self, whole: Landscape) -> Landscape:
        """Return the whole map, or a window around the duel if its points would crowd together there."""
        points, box = np.array(list(self.points.values())), whole.high - whole.low
        # Any closer, and the window would hold too few floating-point numbers to draw a map.
        least = 1e-13 * float((np.abs(points).max(axis=0) / box).max())
        share = max(1.6 * float((np.ptp(points, axis=0) / box).max()), least, 1e-100)
        if share > 0.5:
            return whole
        low = np.clip(
            (points.min(axis=0) + points.max(axis=0) - share * box) / 2, whole.low, whole.high - share * box
        )
        return replace(whole, low=low, high=low + share * box)

    def map_marks(self, window: Landscape | None = None) -> list[Trace]:
        """Mark the duel on a map of `window`, or of the whole problem."""
        window = window or Landscape.whole(self.problem)
        at = {label: (point.item(0), point.item(1)) for label, point in self.points.items()}
        shares = {
            label: (point - window.low) / (window.high - window.low) for label, point in self.points.items()
        }
        positions = _label_positions(shares)

        def mark(label: str, hue: str, symbol: str, size: float, name: str) -> list[Trace]:
            a, b = at[label]
            return [
                tagged(dots([a], [b], colour(hue), symbol, size), name) | {"cliponaxis": True},
                words([(a, b, label)], colour(hue), 15, positions[label], gap=size + 2, outlined=True)
                | {"cliponaxis": label == "mutant"},
            ]

        across, up = plain(self.generation.parents.T)
        marks = [dots(across, up, colour("muted", 0.35), size=6) | {"cliponaxis": True}]
        if "mutant" in at and self.has_reached("donors"):
            if self.has_reached("mutant"):
                marks += [
                    tagged(arrow(at["from"], at["to"], colour("muted")), "difference"),
                    tagged(arrow(at["base"], at["mutant"], colour("pi")), "mutant"),
                ]
                marks += mark("mutant", "pi", "circle-open", 20, "mutant")
            marks += [trace for label in DONORS for trace in mark(label, "ink", "square", 9, "donors")]
        if self.has_reached("trial"):
            marks.append(lines([[at["parent"], at["trial"]]], colour("ink", 0.6), 1.2, "dot"))
            marks += mark("trial", "first", "circle", 13, "first")
        return marks + mark("parent", "second", "circle", 13, "second")

    def plane_marks(self) -> list[Trace]:
        plane = self.generation.plane
        own = plane.chosen(self.member, "this duel") if self.has_reached("dot") else []
        return plane.marks(rings=True) + own

    @property
    def duel(self) -> Duel:
        return self._own(self.generation.duels)

    def _own(self, duels: Duels) -> Duel:
        columns = duels.trial_cost, duels.trial_violation, duels.parent_cost, duels.parent_violation
        return Duel(*(column.item(self.member) for column in columns))

    def text(self) -> str:
        """Say in Markdown what happens at this stage."""
        return {
            "parent": self._parent, "donors": self._donors, "mutant": self._mutant, "trial": self._trial,
            "dot": self._dot, "verdict": self._verdict,
        }[self.stage]()  # fmt: skip

    def _values(self, cost: float, violation: float) -> str:
        if np.isinf(violation):
            return "no value, since the problem is undefined there"
        f = -cost if self.problem.maximize else cost
        kind = "weighted " if self.generation.is_weighted else ""
        return f"objective {number(f, 4)} and {kind}violation {number(violation)}"

    def _parent(self) -> str:
        text = (
            "In each generation, every member must defend its place once. This one, the"
            f" [parent]{{second}}, has {self._values(*self.duel[2:])}."
        )
        if self.generation.is_weighted:
            text += " This method gives each constraint a weight before it adds them up."
        return text

    def _donors(self) -> str:
        return (
            "To build a challenger, the optimiser draws three other members at random: the"
            " [donors]{ink:donors}. Two of them give a step, *from* one *to* the other. The third is the"
            " *base*."
        )

    def _mutant(self) -> str:
        return (
            f"It scales [that step]{{muted:difference}} by a fixed setting, here"
            f" {number(self.generation.scale)},"
            " and adds it to the base. Where it lands is the [mutant]{pi:mutant}. As the members gather,"
            " such steps shrink by themselves."
        )

    def _trial(self) -> str:
        values = f"It has {self._values(*self.duel[:2])}."
        if "mutant" not in self.points:
            return f"The optimiser proposes a new point, the [trial]{{first}}. {values}"
        parent, trial, mutant = (self.points[label] for label in ("parent", "trial", "mutant"))
        is_mutants, is_parents = np.isclose(trial, mutant, rtol=1e-12, atol=0), trial == parent
        here = (
            "Here, both come from the mutant." if is_mutants.all()
            else "Here, it has one from each." if (is_mutants | is_parents).all()
            else "One that leaves the box is drawn again, and a whole number is rounded, as happened here."
        )  # fmt: skip
        return (
            f"The [trial]{{first}} takes each coordinate from either the mutant or the parent, by"
            f" chance. {here} {values} A dotted line joins it to its rival."
        )

    def _dot(self) -> str:
        f1, v1, f2, v2 = self.duel
        if np.isinf(v1 + v2):
            return "One of the two is undefined, so they have no dot on the plane."
        up = (
            "up or down by which of the two is feasible"
            if (v1 == 0) != (v2 == 0)
            else f"up by the difference in violation, {signed(v1 - v2)}"
        )
        objective = "−f, since this problem maximises" if self.problem.maximize else "objective"
        return (
            f"The [trial]{{first}} minus the [parent]{{second}} is [one dot]{{ink:pair}}: across by the"
            f" difference in {objective}, {signed(f1 - f2)}, and {up}. Left and down favour the trial."
        )

    def _verdict(self) -> str:
        generation, won = self.generation, bool(self.generation.duels.trial_won[self.member])
        outcome = (
            "The [trial]{first} wins, and takes its parent's place."
            if won
            else "The [parent]{second} stays, and the trial is forgotten."
        )
        judged = self._own(generation.judged)
        notes = [f"**{outcome}**", verdicts.reason(generation.handler, judged)]
        if not generation.handler.is_random:
            verdict = generation.handler.compare(*judged)
            if won and verdict == 0:
                notes.append("A tie goes to the trial.")
            if won != (verdict <= 0):
                notes.append("This optimiser does not always follow the verdict.")
        if self.problem.maximize:
            notes.append("The numbers are for −f, since this problem maximises.")
        if generation.plane.duels.overruled[self.member]:
            notes.append("[The feasibility rules would have decided otherwise.]{differs}")
        return " ".join(notes)
