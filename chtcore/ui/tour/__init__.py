"""The tour's nine stops. Their words are in data/tour/tour.toml. Read screen.py, then choosing.py."""
