"""Phrases, terms and screens."""
