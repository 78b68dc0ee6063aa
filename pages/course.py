"""Show a teacher's own course, or else the 45-minute one, a step at a time."""

from chtcore.ui.pages.course.view import draw
from chtcore.ui.parts.site import open_page

with open_page("course") as page:
    draw(page)
