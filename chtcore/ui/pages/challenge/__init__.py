"""The challenge's six levels. Their words are in data/tour/challenge.toml."""
