"""What the server keeps for one reader lives as long as their Streamlit session does."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st


@dataclass(eq=False)
class Reader:
    """Only the reader's browser is told the `token`.

    `latest` is the last request and the page that it was for.
    """

    token: str = field(default_factory=secrets.token_urlsafe)
    kept: dict[str, Any] = field(default_factory=dict)
    latest: tuple[str, dict[str, Any]] | None = None
    through_streamlit: object = None  # the id of the last request that came that way
    turn: "threading.RLock" = field(default_factory=threading.RLock)  # held while a page is drawn


_readers: WeakValueDictionary[str, Reader] = WeakValueDictionary()


def of_session() -> Reader:
    if "reader" not in st.session_state:
        st.session_state["reader"] = reader = Reader()
        _readers[reader.token] = reader
    return st.session_state["reader"]


def with_token(token: str) -> Reader | None:
    return _readers.get(token)
