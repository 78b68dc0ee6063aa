"""Carry the reader's own problem in a link."""

import base64
import zlib

from chtcore.problems.typed import Formulation, from_toml, to_toml
from chtcore.problems.typed.formats.fields import MAX_SIZE
from chtcore.support.checks import InputError
from chtcore.ui.kit.page import Page

OWN, SOURCE = "own", "src"


def own_settings(formulation: Formulation) -> dict[str, str]:
    """Return the settings that choose this problem."""
    packed = base64.urlsafe_b64encode(zlib.compress(to_toml(formulation).encode(), 9)).decode().rstrip("=")
    return {"problem": OWN, SOURCE: packed}


def own_problem(page: Page) -> Formulation | None:
    if packed := page.params.get(SOURCE):
        try:
            inflater = zlib.decompressobj()
            content = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_SIZE + 1)
            if not inflater.eof:  # cut off, which may leave a valid problem that lacks a part, or too large
                raise zlib.error
            page.keep(OWN, formulation := from_toml(content, "The link's problem"))
            for note in formulation.notes:
                page.notice(note)
        except InputError as error:
            page.notice(f"{str(error).splitlines()[0]} Ask for the link again, or for the problem's file.")
        except (ValueError, zlib.error):
            page.notice(
                "The problem in this link is damaged. Ask for the link again, or for the problem's file."
            )
    return page.kept(OWN)
