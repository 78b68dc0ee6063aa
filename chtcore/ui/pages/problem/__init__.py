"""The page Your problem has a form, and solves what is typed into it."""
