"""Runs that a page sets up, records and plays."""
