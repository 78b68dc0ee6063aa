"""Gather the licences of everything that the site holds."""

from importlib.metadata import distribution
from pathlib import Path

from chtcore.ui.hosts.browser.archives import PLAIN
from chtcore.ui.hosts.browser.folder import Files

NOTICES = Path(__file__).with_name("notices.txt")  # for the parts that come without their licence's text


def licences(numpy_wheel: Files) -> bytes:
    texts = {
        f"numpy: {path.partition('/licenses/')[2]}": text
        for path, text in numpy_wheel.items()
        if "-info/licenses/" in path
    }
    for name in ("chtcore", "plotly", *PLAIN.values()):
        for file in distribution(name).files or []:
            if file.parts[0].endswith("-info") and file.name.upper().startswith(
                ("LICEN", "NOTICE", "COPYING")
            ):
                texts[f"{name}: {file.name}"] = file.read_binary()
    parts = (f"\n\n{'=' * 78}\n{name}\n{'=' * 78}\n\n".encode() + text for name, text in texts.items())
    return (
        b"\xef\xbb\xbf" + NOTICES.read_bytes() + b"".join(parts)
    )  # a static host may not say that it is UTF-8
