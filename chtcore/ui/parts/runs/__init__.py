"""Runs, how they ended, their recordings and their players."""
