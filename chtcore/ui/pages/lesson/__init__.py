"""The lesson's words are Markdown in data/lesson/, and its figures are built here.

Read text.py, scene.py, then cabin_steps.py and steps.py.
"""
