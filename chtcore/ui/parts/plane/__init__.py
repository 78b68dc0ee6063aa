"""The (y, z) plane: its cells, lines and duels."""
