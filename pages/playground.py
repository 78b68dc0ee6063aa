"""Drag a problem, shape a technique, and watch twenty searches, on one screen."""

from chtcore.ui.pages.playground.view import draw
from chtcore.ui.parts.site import open_page

with open_page("playground", has_draft=True) as page:
    draw(page)
