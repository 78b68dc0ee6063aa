"""The site takes its fonts and Plotly.js from the installed Streamlit and Plotly.

So both hosts look alike, and nothing more is fetched. Neither package documents where these files are.
"""

import re

from chtcore.ui.hosts.browser.archives import package_folder

# Source Sans draws ϑ like a 9, so that letter comes from KaTeX's font.
THETA = "font-family:Source Sans;font-weight:100 900;size-adjust:104%;unicode-range:U+3D1"


def type_files() -> dict[str, bytes]:
    """Return the fonts, and `type.css`, which declares them."""
    static = package_folder("streamlit") / "static" / "static"
    (sheet,), (maths,) = static.glob("css/index.*.css"), static.glob("media/KaTeX_Math-Italic.*.woff2")
    faces = re.findall(r"@font-face\{(font-family:Source[^}]*)\}", sheet.read_text("utf-8"))
    faces.append(f"{THETA};src:url(../media/{maths.name})")
    css = "".join(f"@font-face{{font-display:swap;{face}}}" for face in faces)
    names = re.findall(r"\.\./media/([^)]+)\)", css)
    fonts = {name: (static / "media" / name).read_bytes() for name in names}
    return fonts | {"type.css": css.replace("../media/", "").encode()}


def whole_plotly() -> bytes:
    return (package_folder("plotly") / "package_data" / "plotly.min.js").read_bytes()
