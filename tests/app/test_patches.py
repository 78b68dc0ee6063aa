"""A reply has only what has changed, and the browser's copy of the tree stays whole."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.light_reader import patched
from chtcore.ui.kit import nodes
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.kit.jobs import Job
from chtcore.ui.kit.patches import patch
from chtcore.ui.parts.site import SITE

WORDS = st.sampled_from("ab")
TREES = st.recursive(
    st.builds(nodes.Plain, WORDS, WORDS) | st.builds(nodes.Prose, WORDS),
    lambda inner: st.builds(nodes.Panel, st.lists(st.none() | inner, max_size=4), WORDS),
)


@given(TREES, TREES)
def test_a_patch_turns_one_tree_into_another(old, new):
    assert patched(old.data(), patch(old.data(), new.data())) == new.data()


def sent(page, params, reader, **held):
    request = {"id": 1, "params": params, "held": held, "event": {}}
    return json.loads(json.dumps(answer(SITE.script(page), request, reader)))


@pytest.mark.parametrize(
    ("page", "before", "after"),
    [
        ("schedule", {"xi_max": "0.5"}, {"xi_max": "0.6"}),
        ("tour", {"stop": "2"}, {"stop": "3"}),
        ("lesson", {}, {"step": "nowhere"}),
    ],
)
def test_only_a_browser_that_holds_the_last_tree_gets_a_patch(page, before, after):
    reader, whole = Reader(Job), sent(page, after, Reader(Job))["tree"]
    first = sent(page, before, reader, tree="")
    second = sent(page, after, reader, tree=first["tree_id"])
    assert "kind" not in second["tree"] and len(str(second["tree"])) < len(str(whole))
    assert patched(first["tree"], second["tree"]) == whole
    # The second reply was lost, so the browser asks again with the first tree.
    assert sent(page, after, reader, tree=first["tree_id"])["tree"] == whole
