"""Type a technique, see how it judges, and race it."""

from chtcore.handlers.names import method_name
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.technique.checklist import checklist
from chtcore.ui.pages.technique.export import exports
from chtcore.ui.pages.technique.form import read_form
from chtcore.ui.pages.technique.moment import moment_of
from chtcore.ui.pages.technique.planes import MOMENT, SEEN_ON, planes
from chtcore.ui.pages.technique.standings import standings
from chtcore.ui.parts.choosing.techniques import carry_techniques
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.terms import TECHNIQUE

with open_page("technique", has_draft=True) as page:
    page.introduce(
        "Your technique",
        f"Invent a {TECHNIQUE}. **Change the score**, see which duels it now decides differently from π, and"
        " then how it fares in a race.",
    )
    typed, form = read_form(page)
    parts: list[nodes.Node | None] = [form]
    page.add(nodes.Panel(parts, "technique-layout"))  # first, so that the form stands even if the rest fails
    if typed:
        method, moment = method_name(typed), moment_of(typed, page[SEEN_ON], page[MOMENT])
        parts += [planes(page, moment), checklist(moment)]
        if page.params:
            carry_techniques(page, ["pi", method])
        watch = link("run", problem="cabin_exact", methods=f"pi,{method}", follow=0, frame=0)
        page.add(nodes.box("row", nodes.anchor(watch, "Watch it run beside π", "button")))
        page.add(standings(page, method), exports(page, typed))
