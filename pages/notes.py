"""Show the paper's fine print, the symbols and the citation."""

from chtcore.ui.kit import nodes
from chtcore.ui.pages.notes.fine_print import CREDITS, INTRODUCTION, LEMMAS_INTRODUCTION, Note, notes
from chtcore.ui.parts.plane.lemmas import LEMMAS, link_to
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.glossary import GLOSSARY


def entry(place: int, note: Note) -> nodes.Node:
    shown = f" [See it]({note.demonstration})" if note.demonstration else ""
    return nodes.box("note", nodes.heading(f"{place}. {note.title}", 3), nodes.prose(note.text + shown))


with open_page("notes") as page:
    page.introduce("Notes", "Where the paper is wrong or silent, what each symbol means, and whom to cite.")
    points = [entry(place, note) for place, note in enumerate(notes(), start=1)]
    symbols: list[list[nodes.Cell]] = [
        [
            nodes.prose(symbol.replace("*", "\\*"), "hue"),
            nodes.prose(f"**{name[0].upper() + name[1:] if name.isascii() else name}.** {text}"),
        ]
        for symbol, (name, text) in GLOSSARY.items()
    ]
    citation = nodes.box("section", nodes.heading("Citation"), nodes.prose(CREDITS))
    claims = "\n".join(f"- [{each.title}]({link_to(name)}). {each.text}" for name, each in LEMMAS.items())
    points.append(
        nodes.box("section", nodes.heading("The lemmas"), nodes.prose(f"{LEMMAS_INTRODUCTION}\n{claims}"))
    )
    left = nodes.box("stack", nodes.heading("The fine print"), nodes.prose(INTRODUCTION), *points, citation)
    table = nodes.table("Symbols", ["Symbol", "Meaning"], symbols)
    page.add(nodes.box("reference", left, nodes.box("stack", nodes.heading("Symbols"), table)))
