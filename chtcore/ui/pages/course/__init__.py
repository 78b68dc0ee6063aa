"""A teacher's own steps, each with any of the app's views."""
