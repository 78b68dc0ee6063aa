"""One Streamlit component draws a page's whole tree of nodes, and reports back."""

from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v2 import component

from chtcore.ui.hosts.streamlit.private import PLOTLY_FOLDER, serve_folder

BROWSER_FOLDER = Path(__file__).parents[2] / "kit" / "browser"
PLOTLY_NAME = f"plotly-{plotly.__version__}"

LOADER = """
export default async function (component) {
  const { show } = await import(new URL(component.data.folders.browser + "main.js", location.href));
  show(component);
}
"""


def last_request(page: str) -> dict[str, Any] | None:
    """Return what the browser last sent, or None if the page has just been opened."""
    state = st.session_state.get(f"page-{page}")
    request = state.get("request") if state else None
    return request if isinstance(request, dict) else None


def show(page: str, reply: dict[str, Any]) -> None:
    # Plotly comes from its wheel, and never from another host.
    folders = {
        "browser": serve_folder("browser", BROWSER_FOLDER),
        "plotly": serve_folder(PLOTLY_NAME, PLOTLY_FOLDER),
    }
    # The reply is nested under one key, since Streamlit would take a top-level list for a table.
    content = {"folders": folders, "view": {"page": page, **reply}}
    mount = component("cht_page", js=LOADER, isolate_styles=False)
    mount(key=f"page-{page}", data=content, on_request_change=lambda: None)
