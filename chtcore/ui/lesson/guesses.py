"""Guessed scales, L̂, and the price of a wrong guess."""

from dataclasses import replace

from chtcore.figures.numbers import percent
from chtcore.method import GuessedScales
from chtcore.ui import nodes
from chtcore.ui.lesson.ranks import GRID
from chtcore.ui.lesson.scene import Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import F_GUESS, V_GUESS, live_plane, point_settings, read_pair, wedge

ASKED = GuessedScales(GRID, 3 * GRID.f_range, GRID.v_max)
F_WRONG = replace(F_GUESS, default=ASKED.f_range)
IN_THE_WEDGE = (-0.85, 0.34)

TEXT = """
π needs Δf and ϑ̄, and for a real problem nobody knows them. So we guess: **f̂** for Δf, and **ϑ̂** for ϑ̄.

π then follows a line of its own, [L̂]{differs}, with slope **ê** = ξϑ̂/f̂. Pairs between the two lines are
judged wrongly. Their share of the plane is the **error rate μ** ("mu").
"""


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    guesses = (page[F_WRONG], page[V_GUESS]) if revealed else (1, 1)
    scales = GuessedScales(GRID, *guesses)
    pair = read_pair(page, scales, point_settings(GRID, *IN_THE_WEDGE))
    question = Question(
        "Suppose that f̂ is three times too large, and ϑ̂ is right. How does π change?",
        {"strict": "Stricter on violation", "lax": "More lenient", "same": "Not at all"},
        "strict" if ASKED.slope < GRID.slope else "lax" if ASKED.slope > GRID.slope else "same",
        f"L̂ is flatter than L, just as if ξ were smaller, and μ = {percent(ASKED.error_rate, 2)}. That is"
        " the safe side. Now make both guesses tiny: the lines agree again, but π starts to prefer"
        " infeasible solutions to feasible ones.",
        {F_GUESS.name: ASKED.f_range, V_GUESS.name: None},
    )
    controls = (
        [page.control(F_WRONG), page.control(V_GUESS), nodes.prose(wedge(scales), "wide")] if revealed else []
    )
    return Scene(TEXT, [live_plane(pair, "disagree" if revealed else "verdict")], controls, question)
