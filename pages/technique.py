"""Type a technique, see how it judges, and race it."""

from chtcore.ui.kit import nodes
from chtcore.ui.pages.technique.checklist import checklist
from chtcore.ui.pages.technique.export import exports
from chtcore.ui.pages.technique.form import read_form
from chtcore.ui.pages.technique.planes import planes
from chtcore.ui.pages.technique.standings import standings
from chtcore.ui.parts.site import open_page

with open_page("technique", has_draft=True) as page:
    page.introduce(
        "Your technique",
        "Invent a judge. **Change the score**, see which duels it now decides differently from π, and then"
        " how it fares in a race.",
    )
    typed, form = read_form(page)
    parts: list[nodes.Node | None] = [form]
    page.add(nodes.Box(parts, "technique-layout"))  # first, so that the form stands even if the rest fails
    if typed:
        parts += [planes(page, typed), checklist(typed)]
        page.add(standings(page, typed), exports(page, typed))
