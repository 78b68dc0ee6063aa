"""Moves of whole-number, listed and on-or-off variables."""
