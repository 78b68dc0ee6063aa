"""What students are set, and how it is scored: levels, pairs to rank by hand, and hand-ins."""
