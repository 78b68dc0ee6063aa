"""The views of the Compare page: one pair, and many solutions at once."""
