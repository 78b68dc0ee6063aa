"""The browser component: one element that draws a page's tree of nodes and reports back."""

from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2 import component

from chtcore.figures.palette import PALETTE

BROWSER_FOLDER = Path(__file__).with_name("browser")
PLOTLY_FOLDER = Path(plotly.__file__).with_name("package_data")
PLOTLY_NAME = f"plotly-{plotly.__version__}"

LOADER = """
export default async function (component) {
  const { show } = await import(new URL(component.data.folders.browser + "stage.js", location.href));
  show(component);
}
"""


def last_request(page: str) -> dict[str, Any] | None:
    """What the browser last sent, or None if the page has just been opened."""
    state = st.session_state.get(f"stage-{page}")
    request = state.get("request") if state else None
    return request if isinstance(request, dict) else None


def show(page: str, data: dict[str, Any]) -> None:
    # Declaring a folder is how Streamlit is told to serve it. Plotly comes from its wheel, never a CDN.
    served = {"browser": ("browser", BROWSER_FOLDER), "plotly": (PLOTLY_NAME, PLOTLY_FOLDER)}
    folders = {
        key: f"component/{declare_component(name, path=folder).name}/"
        for key, (name, folder) in served.items()
    }
    # Nested under one key, since Streamlit would take a top-level list for a table.
    content = {"folders": folders, "view": {"page": page, "palette": PALETTE, **data}}
    stage = component("cht_stage", js=LOADER, isolate_styles=False)
    stage(key=f"stage-{page}", data=content, on_request_change=lambda: None)
