"""From text to tokens, to a tree, to NumPy calls."""
