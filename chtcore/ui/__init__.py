"""The app's frame, controls and browser component. Internal: nothing here is a public interface.

Data flows one way: link → settings → Python → a tree of nodes → the browser, which draws it and reports
changed settings. Read page.py, settings.py and nodes.py, then browser/stage.js.
"""
