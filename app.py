"""`streamlit run app.py` starts here. Streamlit imports this file for its server, and runs it for Home."""

from chtcore.ui.pages.home import view
from chtcore.ui.parts.site import SITE, open_page

if __name__ == "__main__":
    with open_page("") as page:
        view.draw(page)
else:  # Streamlit looks in this file's text for a call of st.App, so the host's folder cannot make it
    import streamlit as st

    from chtcore.ui.hosts.streamlit import server

    app = st.App(__file__, middleware=server.middleware(SITE), lifespan=server.lifespan(SITE))
