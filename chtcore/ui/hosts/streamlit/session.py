"""Streamlit runs a page's script in a reader's session, and one component draws the reply."""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import plotly
import streamlit as st
from streamlit.components.v2 import component

from chtcore.ui.hosts.streamlit.jobs import WorkerJob
from chtcore.ui.hosts.streamlit.private import PLOTLY_FOLDER, serve_folder
from chtcore.ui.kit.exchange import Exchange, Reader
from chtcore.ui.kit.site import BROWSER_FOLDER, Site

PLOTLY_NAME = f"plotly-{plotly.__version__}"
# Plotly comes from its wheel, and never from another host.
FOLDERS = {"browser": BROWSER_FOLDER, "host": Path(__file__).with_name("browser"), "plotly": PLOTLY_FOLDER}
LOADER = """
export default async function (component) {
  const load = (folder, file) => import(new URL(component.data.folders[folder] + file, location.href));
  const [{ show }, kit] = await Promise.all([load("host", "main.js"), load("browser", "page.js")]);
  show(component, kit);
}
"""


@dataclass(eq=False)
class Session(Reader):
    """It lives as long as Streamlit's session does. Only the reader's browser is told the `token`."""

    token: str = field(default_factory=secrets.token_urlsafe)
    through_streamlit: object = None  # the id of the last request that came that way


sessions: WeakValueDictionary[str, Session] = WeakValueDictionary()


class StreamlitExchange(Exchange):
    reader: Session

    def __init__(self, site: Site, page: str) -> None:
        st.set_page_config(page_title=site.title(page), page_icon=site.icon.read_text("utf-8"), layout="wide")
        if "reader" not in st.session_state:
            st.session_state["reader"] = new = Session(WorkerJob)
            sessions[new.token] = new
        super().__init__(reader := st.session_state["reader"], _request(page, reader))

    def send(self, reply: dict[str, Any]) -> None:
        names = {"plotly": PLOTLY_NAME}
        folders = {name: serve_folder(names.get(name, name), path) for name, path in FOLDERS.items()}
        # The reply is nested under one key, since Streamlit would take a top-level list for a table.
        content = {"folders": folders, "view": reply | {"token": self.reader.token}}
        mount = component("cht_page", js=LOADER, isolate_styles=False)
        mount(key=f"page-{reply['page']}", data=content, on_request_change=lambda: None)


def _request(page: str, known: Session) -> dict[str, Any]:
    """If Streamlit has run the page for reasons of its own, a direct request may be the newer one."""
    request = (st.session_state.get(f"page-{page}") or {}).get("request")
    request = request if isinstance(request, dict) else {}
    before, known.through_streamlit = known.through_streamlit, request.get("id")
    if request.get("id") == before and known.latest and known.latest[0] == page and "id" in known.latest[1]:
        return known.latest[1]
    return request or {"params": st.query_params.to_dict()}
