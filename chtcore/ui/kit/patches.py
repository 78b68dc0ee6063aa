"""Most of a page stays as it is during a drag, so a reply has only what differs from the reply before it.

A patch is a node without its `kind`, and with only the fields that have changed. browser/page.js applies it.
"""

from itertools import chain, repeat
from typing import Any

Data = dict[str, Any]


def patch(old: Data | None, new: Data | None) -> Data | None:
    """Return a patch that turns one node's data into another's, or the whole `new` if their kinds differ."""
    if old is None or new is None or old["kind"] != new["kind"] or old.keys() != new.keys():
        return new
    if old == new:
        return {}
    changed = {name: value for name, value in new.items() if name != "children" and value != old[name]}
    if "children" in new:
        changed["children"] = list(map(patch, chain(old["children"], repeat(None)), new["children"]))
    return changed
