"""A typed problem as a file, a form, LaTeX or a Python script."""
