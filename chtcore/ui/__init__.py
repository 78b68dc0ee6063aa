"""This is the app. It is internal: nothing here is a public interface.

Imports point one way: a script in pages/ → its own folder here → views/ → figures/, hosts/ → kit/.
Data flows one way too: link → settings → Python → a tree of nodes → the browser, which draws it.
"""
