"""The kit draws pages and knows nothing of optimisation. It is the only part that touches Streamlit.

Read page.py, settings.py and nodes.py, then browser/main.js.
"""
