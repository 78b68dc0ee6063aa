"""Drop what a book or a slide prints before and after a line, such as `s.t.` and `(2)`.

What cannot be arithmetic is dropped. So is a number that a wide gap sets apart, or that counts the lines from
1. Any other that may be a factor is asked about. Read lines.py, clues.py, before.py, then after.py.
"""

from chtcore.problems.typed.labels.lines import Labels

__all__ = ["Labels"]
