"""The Compare page judges one pair, or many solutions, by every technique."""
