"""The lesson's words are Markdown in data/lesson/, and its figures are built here.

Read parts/words/steps.py, scene.py, then cabin_steps.py and steps.py.
"""
