"""The tour's nine stops. Their words are in data/tour/tour.toml. Read visit.py, then choosing.py."""
