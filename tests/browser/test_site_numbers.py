"""For settings that were never recorded, the browser's Python gives what the server's does."""

import base64
import json
import re
from functools import partial
from urllib.parse import parse_qsl

import numpy as np
import pytest

from chtcore import minimize
from chtcore.cli.site_contents import CONTENTS
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.lesson.steps import OTHER_STEPS
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.site import SITE

ASK = """async ([page, request]) => {
  const beside = document.querySelector("link[href$='/frame.css']").href;
  const { python } = await import(new URL("../host/early.js", beside));
  return JSON.stringify(await python.answer(page, request));
}"""
FIELDS = {"objective": "x * x + 3 * y", "variables": "x in [0, 4]\ny in [0, 4]", "constraints": "x * y >= 2"}
OWN = own_settings(from_fields(**FIELDS))
LINKS = [
    "?seed=7",
    "tour?stop=3&price=7",
    "tour?stop=5&first=0.4&last=700",
    "challenge?level=4&seed=12&price=3&limit=40&run=1",
    "plane?xi=0.37&alpha=3",
    "compare?view=population&seed=9",
    "landscape?problem=G06&seed=4&budget=800",
    "run?problem=G24&seed=5&budget=800&methods=pi,epsilon,critical",
    link("run", **OWN, seed=3, budget=400, methods="rules"),
    "schedule?problem=G11&seeds=2&budget=600&sweep=cliff",
    "technique?score=f*(1%2Bv)%2Bv/v_max&t=0.1&runs=5&budget=400&rivals=apm",
    "front?problem=pond&budget=4000&seed=4",
    # The other steps are all drawn as the cabin's two are.
    *(f"lesson?step={name}&answer=shown" for name in (*OTHER_STEPS, "sum", "critical-slope")),
]


def nodes_of(node):
    return [node, *(each for child in node.get("children", []) for each in nodes_of(child))] if node else []


def final_view(ask, address):
    """Ask until all work is done. Return the nodes, with all of a player's frames, and how often it took."""
    page, _, query = address.partition("?")
    request, frames = {"params": dict(parse_qsl(query)), "held": {"look": True}}, []
    for count in range(1, 9999):
        reply = ask(page, request | {"id": f"{address} {count}"})
        found = [dict(each, children=None) for each in nodes_of(reply["tree"])]
        players = [each for each in found if each["kind"] == "player"]
        for player in players:
            frames[player["first"] :] = [
                json.loads(each) if isinstance(each, str) else each for each in player["frames"]
            ]
            request["held"]["player"] = [player["id"], len(frames)]
            player.update(first=0, frames=frames, poster=None)
        request["params"] = reply["params"]
        if "again" not in reply and all(each["total"] == len(frames) for each in players):
            return found, count
    raise AssertionError(f"{address} never ends")


def differences(ours, theirs, place=""):
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        if "bdata" in ours:  # a lattice of shades, which may round the other way
            a, b = (np.frombuffer(base64.b64decode(each["bdata"]), each["dtype"]) for each in (ours, theirs))
            return [] if np.allclose(a.astype(float), b, 1e-6, 1 if a.dtype.kind == "u" else 0) else [place]
        return [each for name in ours for each in differences(ours[name], theirs[name], f"{place}.{name}")]
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs) and ours != theirs:
        return [
            each
            for i, pair in enumerate(zip(ours, theirs, strict=True))
            for each in differences(*pair, f"{place}[{i}]")
        ]
    is_same = ours == theirs or (
        isinstance(ours, float) and theirs == pytest.approx(ours, rel=1e-6, abs=1e-9)
    )
    return [] if is_same else [f"{place}: {str(ours)[:200]} != {str(theirs)[:200]}"]


def on_server(reader, page, request):
    return json.loads(json.dumps(answer(SITE.script(page), request, reader)))


@pytest.fixture(scope="module")
def hosts(kept_site_tab):
    """Both hosts have one reader throughout, since a reader's own problem stays on offer."""
    tab, _ = kept_site_tab
    both = lambda page, request: json.loads(tab.evaluate(ASK, [page, request])), partial(on_server, Reader())
    for ask in both:
        ask("problem", {"params": FIELDS})
    return both


@pytest.mark.parametrize("address", LINKS, ids=lambda address: address[:40])
def test_a_live_page_has_the_servers_numbers(hosts, address):
    (site, _), (server, _) = (final_view(ask, address) for ask in hosts)
    assert differences(site, server)[:5] == []
    assert not [each for each in site if each.get("style") == "notice"]


def test_your_problem_is_solved_as_auto_solves_it_and_has_its_critical_slope(hosts):
    solved, _ = final_view(
        hosts[0], link("problem", **FIELDS, sense="minimize", solve=1, budget=4000, seed=3)
    )
    text = " ".join(each.get("text") or each.get("html", "") for each in solved)
    expected = minimize(TypedProblem(from_fields(**FIELDS)), "auto", 4000, seed=3)
    assert float(re.search(r"f = ([\d.]+\d)", text)[1]) == pytest.approx(expected.f, rel=1e-7)
    assert "saves about 2.08" in text and "The installed app" in text  # the multiplier is 3/x, with x³ = 3


def test_a_proof_by_trying_every_point_takes_no_point_for_another(hosts):
    """A browser's hashes have 32 bits, and 720 of these points share theirs with another."""
    fields = {
        "objective": "(a - 5)^2 + b^2 + c^2",
        "variables": "a, b, c in [1, 20] integer",
        "constraints": "a < b",
    }
    solved, _ = final_view(hosts[0], link("problem", **fields, solve=1))
    assert "after 8,000 evaluations. Proven: all 8,000" in " ".join(each.get("text", "") for each in solved)


def test_a_readers_own_problem_gets_its_critical_slope(hosts):
    (found, _), (expected, _) = (final_view(ask, link("landscape", **OWN, budget=400)) for ask in hosts)
    slopes = [re.findall(r">0\.481?\d*<", json.dumps(each)) for each in (found, expected)]  # x/3, with x³ = 3
    assert slopes[0] == slopes[1] != []


@pytest.mark.parametrize("address", CONTENTS.slow)
def test_a_chart_of_many_runs_is_there_at_once(hosts, address):
    found, requests = final_view(hosts[0], address)
    assert requests == 1 and "chart" in [each["kind"] for each in found]


@pytest.mark.parametrize(
    "address",
    ["run?methods=pi,auto", "run?problem=C01", "landscape?problem=C01", "schedule?problem=C08&de=2017"],
)
def test_what_a_browser_cannot_run_names_the_command_that_can(hosts, address):
    found, _ = final_view(hosts[0], address)
    (notice,) = [each["text"] for each in found if each.get("style") == "notice"]
    assert re.search("cannot run in a browser.*run: cht$", notice) and "select" in [
        each["kind"] for each in found
    ]


@pytest.mark.parametrize(
    "address",
    [
        "notes",
        "results?view=spread&problem=G07&statistic=intervals",
        "results?view=ours&part=suites&suite=hs&dim=30",
    ],
)
def test_a_recorded_page_has_the_servers_numbers(kept_site_tab, address):
    page, _, query = address.partition("?")
    request = {"params": dict(parse_qsl(query))}
    recorded = kept_site_tab[0].evaluate(
        """async ([page, request]) => {
          const beside = document.querySelector("link[href$='/frame.css']").href;
          const { Recorded } = await import(new URL("../host/recorded.js", beside));
          return JSON.stringify((await (await Recorded.of(page)).reply(request)).tree);
        }""",
        [page, request],
    )
    assert differences(json.loads(recorded), on_server(Reader(), page, request)["tree"]) == []
