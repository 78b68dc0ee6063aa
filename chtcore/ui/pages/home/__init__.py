"""The home page is a race between two judges."""
