"""The uses of what Streamlit and Plotly do not document are here, and in browser/private.js.

pyproject.toml holds both packages to the minor version that these were tried with. Before you raise it, check
these files, and kit/browser/private.js, and run the browser tests.
"""

import socket
from contextlib import suppress
from pathlib import Path
from typing import Any

import plotly
from streamlit.components.v1 import declare_component

PLOTLY_FOLDER = Path(plotly.__file__).with_name("package_data")  # it holds plotly.min.js
STREAMLITS_OWN_PATHS = ("_stcore", "static", "component", "media", "app", "auth")


def serve_folder(name: str, folder: Path) -> str:
    """Have Streamlit serve a folder, by declaring it as an old-style component. Return its address."""
    return f"component/{declare_component(name, path=folder).name}/"


def send_without_delay(receive: Any) -> None:
    """Switch Nagle's algorithm off, which Streamlit's socket leaves on. It holds a reply's body for 40 ms.

    Only uvicorn's own `receive` leads to the socket.
    """
    with suppress(AttributeError, OSError):
        receive.__self__.transport.get_extra_info("socket").setsockopt(
            socket.IPPROTO_TCP, socket.TCP_NODELAY, 1
        )
