"""Show one level of the challenge."""

from chtcore.ui.pages.challenge import view
from chtcore.ui.parts.site import open_page

with open_page("challenge") as page:
    view.draw(page)
