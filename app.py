"""`streamlit run app.py` starts here. Streamlit imports this file for its server, and runs it for Home."""

import streamlit as st

from chtcore.ui import home, server
from chtcore.ui.page import Page

if __name__ == "__main__":
    with Page("") as page:
        home.draw(page)
else:
    app = st.App(__file__, middleware=server.MIDDLEWARE, lifespan=server.lifespan)
