"""Your technique: a typed score, shown on the plane, tested for its properties, and raced."""
