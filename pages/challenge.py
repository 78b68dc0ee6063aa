"""Show one level of the challenge."""

from chtcore.ui.challenge import view
from chtcore.ui.views.site import open_page

with open_page("challenge") as page:
    view.draw(page)
