"""Set the challenge as homework, and mark it. `cht mark` uses the same code."""
