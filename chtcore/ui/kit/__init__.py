"""The kit draws pages. It is plain Python, and knows nothing of optimisation or of its host.

Read exchange.py, page.py, settings.py and nodes.py, then browser/page.js.
"""
