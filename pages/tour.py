"""Show the tour, one stop at a time."""

from chtcore.ui.pages.tour import choosing, cliff, limits, ranking, rising, searching, summary
from chtcore.ui.pages.tour.visit import STOP, Visit
from chtcore.ui.parts.site import open_page

STOPS = [
    choosing.you_are_the_judge,
    searching.your_judge_goes_to_work,
    searching.too_cheap_too_dear,
    cliff.the_right_price,
    rising.when_nobody_knows_it,
    ranking.a_judge_with_no_price,
    limits.legal_comes_first,
    limits.two_constraints,
    summary.what_you_now_know,
]

with open_page("tour") as page:
    visit = Visit(page, page[STOP])
    page.add(*visit.layout(STOPS[visit.stop - 1](visit)))
