"""Trade-offs: two searches for the front of a problem with several objectives."""
