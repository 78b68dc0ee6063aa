"""Figures: data in, a Plotly figure out."""
