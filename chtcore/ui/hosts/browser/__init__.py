"""The static site, where the pages' Python runs in the reader's browser.

Read build.py for what the site holds, then browser/main.js for what happens when a page opens.
"""
