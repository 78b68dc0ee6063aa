"""Draw the home page, on which two judges run the same search from the same start. It has no symbol."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.language import spoken
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.pages.home.opening import RACE
from chtcore.ui.parts.map.bare import map_chart
from chtcore.ui.parts.map.magnifier import reach_to_show
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.outcome import SEEDS, typical
from chtcore.ui.parts.runs.tracks import Track, run_player, tally
from chtcore.ui.parts.words.phrases import Words

CROP = 0.3  # of the map, whose cheap corner no design stays in
EARLIER_PAIR = {"wa": "7.5", "ra": "8", "wb": "18", "rb": "6", "tolerance": "0.8"}
HUES = {"rules": "rules", "critical": "pi"}


def typical_seed() -> int:
    """Return the seed of the winner's middle run by speed, among those where the loser is plain to see."""
    rules, critical = RACE.found.values()
    pairs = zip(critical, rules, strict=True)
    return typical([run for run, other in pairs if not reach_to_show(CABIN, other.places[-1])]).seed


def draw(page: Page) -> None:
    """Links of earlier releases give Home a pair, which now opens on the page that explains it."""
    if page.params.keys() & {"xi", "y", "z"}:
        page.redirect(link("plane", **page.params))
    elif page.params.keys() & EARLIER_PAIR.keys():
        given = {
            "xi" if name == "tolerance" else name: page.params.get(name, default)
            for name, default in EARLIER_PAIR.items()
        }
        page.redirect(link("lesson", step="exchange", **given))
    else:
        credit = nodes.prose(Words.read("tour.toml", "home")("credit", link=link("notes")), "small credit")
        page.add(
            _race(page),
            nodes.box("row spread", credit, nodes.Languages(page.site.languages(), spoken.get().code)),
        )


def _race(page: Page) -> Node:
    words = Words.read("tour.toml", "home")
    setting = Whole("seed", "seed", typical_seed(), SEEDS[0], SEEDS[-1])
    seed = page[setting]
    shown = {judge: runs[SEEDS.index(seed)] for judge, runs in RACE.found.items()}

    tracks = [Track(CABIN, run, words, judge, HUES[judge], crop=CROP) for judge, run in shown.items()]

    def lane(track: Track) -> Node:
        view = track.view(map_chart(CABIN, words, "cabin_map", ("walls", "roof"), crop=CROP))
        title = nodes.heading(words(track.role), 2)
        return nodes.box(f"lane hue-{track.hue}", title, view, tally(words, RACE.found[track.role]))

    alike = sum(
        all(run.is_won == own.is_won for run, own in zip(pair, shown.values(), strict=True))
        for pair in zip(*RACE.found.values(), strict=True)
    )
    another = nodes.Button(words("another"), {setting.name: seed % len(SEEDS) + 1}, style="bare")
    return nodes.box(
        "race",
        nodes.box("lead", nodes.heading(words("title"), 1), nodes.prose(words("lead"))),
        nodes.box("two lanes", *map(lane, tracks)),
        nodes.box(
            "start",
            nodes.anchor(link("tour"), words("start"), "button primary onward"),
            nodes.anchor(link("playground"), words("to_playground"), "button bare"),
        ),
        nodes.box(
            "under",
            run_player(page, words, seed, tracks, loops=True),
            nodes.box("row small", nodes.plain(words("how_typical", alike=alike, runs=len(SEEDS))), another),
        ),
    )
